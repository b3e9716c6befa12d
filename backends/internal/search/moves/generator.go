package moves

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
)

// A Kind is a shape of move.
type Kind uint8

// The kinds. Those before Swap change sizes.
const (
	Shift  Kind = iota // a mover leaves one place for another, or takes one more
	Eject              // a shift that displaces a mover, who shifts in turn
	Resize             // one pair is added or dropped, and then whatever the sizes need
	Hand               // one mover takes one more place and another gives one up, which keeps totals and means
	Swap               // two movers trade places, or one takes the other's
	Cycle              // three or more movers pass their places on
	Run                // two places trade all their movers within a stretch of the movers' order
	Bonded             // items that must stay together move as one
)

// ChangesSizes reports whether moves of this kind leave some size changed, as a rule.
func (k Kind) ChangesSizes() bool { return k < Swap }

// An Aim is a rule for choosing the first mover and its new place.
type Aim uint8

// The aims.
const (
	Anywhere Aim = iota
	Familiar     // a place that the mover has lately held, or that costs it little
	Lively       // a pair that a like move has lately dropped, since most pairs settle early and stay
	AtCost       // where a rule is broken or a goal has cost
	Balance      // from a place that has too many of some class to one that has too few
)

// A Way is a kind of move on one assign, with an aim.
type Way struct {
	Kind   Kind
	Aim    Aim
	Assign int
}

// maxOps bounds the length of a move, since pricing is quadratic in it.
const maxOps = 48

// A Generator proposes moves on one state.
type Generator struct {
	state   *state.State
	random  *random.Source
	assigns []view
	move    state.Move
	pinned  required
	hot     []lift.Site // where goals have cost
	spare   [][]int32   // by role: the few owners that had room
	bonds   [][]lift.Site
	donor   *Donor // during a graft
}

// A view is an assign seen from its movers.
type view struct {
	role           lift.Role // owned by the movers
	movers, places *state.Role
	relation       *lift.Relation
	admissible     [][]int32 // by mover, if many places are not
	blocks         [][]int32 // the places of each block, unless all are in one
	memory         memory
	lively         [2][][2]int32 // dropped pairs: by moves that kept the mover's size, and by those that did not
	imbalances     []imbalance
}

// NewGenerator returns a generator of moves on a state.
func NewGenerator(s *state.State, d *random.Source) *Generator {
	g := &Generator{state: s, random: d, move: make(state.Move, 0, maxOps+4), bonds: clusters(s.Model.Bonds)}
	g.pinned, g.spare = newRequired(s.Model), make([][]int32, len(s.Roles))
	for assign := range s.Model.Relations {
		role := MoverRole(s.Model, assign)
		v := view{role: role, movers: &s.Roles[role], places: &s.Roles[role.Other()], relation: &s.Model.Relations[assign]}
		v.admissible = v.listAdmissible()
		if !v.movers.Plain {
			v.blocks = make([][]int32, v.movers.Blocks+1) // the last has the places in no block
			for place, block := range v.movers.Block {
				if block < 0 {
					block = int32(v.movers.Blocks)
				}
				v.blocks[block] = append(v.blocks[block], int32(place))
			}
		}
		v.memory = newMemory(&v, d)
		for i := range v.lively {
			v.lively[i] = make([][2]int32, max(16, len(v.movers.Members)>>i))
		}
		g.assigns = append(g.assigns, v)
	}
	return g
}

// MoverRole returns the role of an assign whose owners move. That is the items',
// unless the groups are both more and smaller.
func MoverRole(m *lift.Model, assign int) lift.Role {
	items := lift.RoleOf(assign, 0)
	if m.Widest(items) > m.Widest(items.Other()) && m.Owners(items) < m.Owners(items.Other()) {
		return items.Other()
	}
	return items
}

func (v *view) admits(mover, place int32) bool {
	op := state.OpOn(v.role, mover, place, 1)
	return v.relation.Admits(op.Ends[0], op.Ends[1])
}

// listAdmissible returns nil if drawing any place is nearly as good.
func (v *view) listAdmissible() [][]int32 {
	pairs := v.relation.Items * v.relation.Groups
	if open := pairs - v.relation.Forbidden.Count(); open*4 > pairs*3 || open > 1<<24 {
		return nil
	}
	lists := make([][]int32, len(v.movers.Members))
	for mover := range int32(len(lists)) {
		for place := range int32(len(v.places.Members)) {
			if v.admits(mover, place) {
				lists[mover] = append(lists[mover], place)
			}
		}
	}
	return lists
}

// Ways lists the ways that can give a move on this model.
func (g *Generator) Ways() []Way {
	var ways []Way
	for assign := range g.assigns {
		v := &g.assigns[assign]
		if v.relation.Items == 0 || v.relation.Groups == 0 {
			continue
		}
		kinds := []Kind{Swap, Cycle}
		if isElastic(v.places) {
			kinds = append(kinds, Shift, Eject)
		}
		aims := []Aim{Anywhere, Lively, AtCost}
		if v.memory.places != nil {
			aims = append(aims, Familiar)
		}
		if g.state.Model.Sums[v.role.Other()].Columns > 0 {
			for _, kind := range kinds {
				ways = append(ways, Way{kind, Balance, assign})
			}
		}
		if isElastic(v.movers) {
			kinds = append(kinds, Hand)
		}
		for _, kind := range append(kinds, Resize, Run) {
			for _, aim := range aims {
				ways = append(ways, Way{kind, aim, assign})
			}
		}
	}
	if len(g.bonds) > 0 && len(ways) > 0 {
		ways = append(ways, Way{Kind: Bonded})
	}
	return ways
}

func isElastic(r *state.Role) bool {
	for _, limits := range r.Limits {
		if limits.Least < limits.Most {
			return true
		}
	}
	for _, block := range r.Block {
		if block < 0 {
			return true
		}
	}
	return r.Blocks == 0
}

// Propose returns a random move, or nil if this try gave none. The move holds
// until the next call. The state's sizes must all be allowed.
func (g *Generator) Propose(way Way) state.Move {
	g.move = g.move[:0]
	if way.Kind == Bonded {
		return g.result(g.bonded())
	}
	v := &g.assigns[way.Assign]
	mover, place := g.begin(v, way)
	switch {
	case place < 0:
		return nil
	case way.Kind == Resize:
		return g.result(g.resize(v, mover, place))
	case !g.isOpen(v, mover, place):
		return nil
	case way.Kind == Hand:
		return g.result(g.hand(v, mover, place))
	case way.Kind == Run:
		return g.result(g.run(v, mover, place))
	}
	return g.result(g.chain(v, mover, place, way.Kind))
}

func (g *Generator) result(ok bool) state.Move {
	if ok && (g.pinned == nil || !g.pinned.droppedBy(g.move)) {
		return g.move
	}
	return nil
}

// Made tells the generator that a move has been applied.
func (g *Generator) Made(move state.Move) {
	for _, op := range move {
		if op.Sign > 0 {
			continue
		}
		v := &g.assigns[op.Assign]
		mover, place := op.Ends[v.role&1], op.Ends[v.role&1^1]
		v.memory.note(mover, place)
		pairs := v.lively[1]
		if slices.ContainsFunc(move, func(o state.Op) bool { return o.Sign > 0 && o.Assign == op.Assign && o.Ends[v.role&1] == mover }) {
			pairs = v.lively[0]
		}
		// Each pair has one place, so that one which comes up often counts no more than another.
		hash := (uint64(mover)<<32 | uint64(place)) * 0x9e3779b97f4a7c15
		pairs[hash>>32*uint64(len(pairs))>>32] = [2]int32{mover, place}
	}
}

func (g *Generator) add(v *view, mover, place int32) {
	g.move = append(g.move, state.OpOn(v.role, mover, place, 1))
}

func (g *Generator) drop(v *view, mover, place int32) {
	g.move = append(g.move, state.OpOn(v.role, mover, place, -1))
}

// isOpen reports whether a pair is admissible and absent.
func (g *Generator) isOpen(v *view, mover, place int32) bool {
	held := v.movers.Members[mover]
	if len(held) > 8 {
		return g.state.Open(v.role, mover, place)
	}
	for _, other := range held {
		if other == place {
			return false
		}
	}
	return v.admits(mover, place)
}

// holder returns a random one of an owner's members in the same block as like, or -1.
func (g *Generator) holder(r *state.Role, owner, like int32) int32 {
	members := r.Members[owner]
	if len(members) == 0 {
		return -1
	}
	at := int(g.random.Below(len(members)))
	if r.Plain {
		return members[at]
	}
	for range members {
		if r.Block[members[at]] == r.Block[like] {
			return members[at]
		}
		if at++; at == len(members) {
			at = 0
		}
	}
	return -1
}
