package moves

import (
	"cmp"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
)

// Remedy returns a pair whose adding or dropping may lessen a fault. The op may
// break sizes and need not be admissible.
func (g *Generator) Remedy(fault state.Fault) (op state.Op, ok bool) {
	site, s := fault.Site, g.state
	var members []int32
	sign := int32(0)
	if fault.Node >= 0 {
		var node int32
		node, sign = g.sourceOf(fault.Node)
		note := &s.Model.Graph.Notes[node]
		if site, members = note.Site, note.Members; note.Partner.Role >= 0 {
			return g.meetingRemedy(note.Site, note.Partner)
		}
		if read := s.ReadBy(node); len(read) > 0 {
			site, sign = read[g.random.Below(len(read))], 0
		}
	}
	if site.Role < 0 {
		return op, false
	}
	member := fault.Member
	if member < 0 {
		member = g.memberOf(site, members, sign)
	}
	if member < 0 {
		return op, false
	}
	if op = state.OpOn(site.Role, site.Owner, member, 1); s.Has(site.Role, site.Owner, member) {
		op.Sign = -1
	}
	return op, true
}

// memberOf returns one of the members that count, or of all if those are nil. It
// is mostly one that the site holds if sign is negative, and any if it is positive.
func (g *Generator) memberOf(site lift.Site, counted []int32, sign int32) int32 {
	// A swap can also raise a sum by dropping a light member, or lower it by adding one.
	const contrary = 4
	if sign == 0 || g.random.OneIn(contrary) {
		sign = 2*g.random.Below(2) - 1
	}
	r := &g.state.Roles[site.Role]
	if held := r.Members[site.Owner]; sign < 0 {
		if counted != nil {
			held = held[state.LowerBound(held, counted[0]):state.LowerBound(held, counted[len(counted)-1]+1)]
		}
		for i, first := 0, int(g.random.Below(len(held))); i < len(held); i++ {
			member := held[(first+i)%len(held)]
			if len(counted) == 0 || len(counted) == len(r.Block) || counted[state.LowerBound(counted, member)] == member {
				return member
			}
		}
	}
	if spare := g.spare[site.Role.Other()]; len(spare) > 0 && g.random.OneIn(2) {
		return g.random.Pick(spare)
	}
	if counted != nil {
		return g.random.Pick(counted)
	}
	if len(r.Block) == 0 {
		return -1
	}
	return g.random.Below(len(r.Block))
}

// meetingRemedy takes one of two sites' owners to a member of the other, or away from it.
func (g *Generator) meetingRemedy(a, b lift.Site) (state.Op, bool) {
	if g.random.OneIn(2) {
		a, b = b, a
	}
	member := g.pick(g.state.Roles[b.Role].Members[b.Owner])
	op := state.OpOn(a.Role, a.Owner, member, 1)
	if member >= 0 && g.state.Has(a.Role, a.Owner, member) {
		op.Sign = -1
	}
	return op, member >= 0
}

// sourceOf follows a node with a cost back to one that a kernel feeds. It also
// returns which way that one's input should go, or 0 if that cannot be told. At a
// maximum it follows the greater input, and elsewhere a random one that can go that way.
func (g *Generator) sourceOf(node int32) (source, sign int32) {
	s, graph := g.state, &g.state.Model.Graph
	sign = -int32(cmp.Compare(graph.Nodes[node].Coefficient, 0))
	for {
		note := &graph.Notes[node]
		if sign *= s.Slope(node); len(note.Inputs) == 0 {
			return node, sign
		}
		from, to := 0, len(note.Inputs)
		if graph.Nodes[node].Join == lift.JoinGreater {
			if first, second := s.Input(node), s.Input(node+1); first > second && note.Split > 0 {
				to = note.Split
			} else if second > first && note.Split < to {
				from = note.Split
			}
		}
		const tries = 4
		wanted := sign
		for range tries {
			input := note.Inputs[from+int(g.random.Below(to-from))]
			node, sign = input.Node, wanted*int32(cmp.Compare(input.Coefficient, 0))
			if output, own := float64(s.Output(node)), &graph.Notes[node]; sign >= 0 && output < own.Most || sign <= 0 && output > own.Least {
				break
			}
		}
		s.Work += 2
	}
}

// AnyPair returns the dropping of a random pair that is assigned, or else the adding of one.
func (g *Generator) AnyPair() (op state.Op, ok bool) {
	role := g.state.Model.MoverRole(int(g.random.Below(len(g.state.Model.Relations))))
	if g.views[role] == nil {
		return op, false
	}
	return g.Remedy(state.Fault{Site: lift.Site{Role: role, Owner: g.random.Below(len(g.state.Roles[role].Members))}, Member: -1, Node: -1})
}
