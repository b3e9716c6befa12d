// Package columns searches by column generation, on models in which each owner
// has a plan of its own, such as a nurse's roster, and sums tie the plans together.
//
// A linear program mixes the plans that are known so far. Its dual values put a
// price on each sum, and at those prices a state.Planner finds a better plan for
// one owner. Once none is left, a dive fixes one owner's plan after another.
// Moves that change one or two owners have to pay in full for each gap that they
// leave in a sum; at the dual prices a gap costs only what it takes to fill it.
//
// Whatever else ties owners together is priced as if the others kept to the
// assignment that the search began with.
package columns

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
)

const (
	// mostRows keeps a pivot, which goes through the square of the rows, under a millisecond.
	mostRows = 1000
	// mostOptions is the most pairs of one owner; a planner weighs each for every plan that it makes.
	mostOptions = 2000
)

// A Problem is a role whose owners each take at most one member of each block.
type Problem struct {
	role   lift.Role
	blocks [][]int32 // the members of each, in order
}

// Relax returns the problem in a model, or nil if there is none or it is too large.
func Relax(s *state.State) *Problem {
	m := s.Model
	if !seesFirstLevel(m) {
		return nil
	}
	for role := range lift.Role(len(s.Roles)) {
		blocks, owners, members := s.Stages(role), m.Owners(role), m.Owners(role.Other())
		if blocks == nil || !s.Roles[role.Other()].Plain || members > mostOptions || owners > mostRows {
			continue
		}
		p := &Problem{role, blocks}
		if ties := len(p.ties(s).rows); ties > 0 && owners > 1 && owners+ties <= mostRows {
			return p
		}
	}
	return nil
}

// seesFirstLevel reports whether some goal of the first level is of a kind that a plan of one owner can be priced by.
func seesFirstLevel(m *lift.Model) bool {
	for i, rule := range m.Source.Rules {
		if !rule.Verb.Hard() && rule.Level == 0 && slices.ContainsFunc(m.Kernels[i], func(k lift.Kernel) bool {
			return k == lift.KernelSum || k == lift.KernelTally || k == lift.KernelSequence || k == lift.KernelClassCount
		}) {
			return true
		}
	}
	return false
}

// ties are the sums that several owners add to: nodes of the graph, and the sizes
// of the members' own sets. Each is a row of the linear program.
type ties struct {
	rows   []tie
	ofNode map[int32]int32
	ofSize []int32 // by member, or -1
}

type tie struct {
	node, member int32 // one of them is -1
	step         int64 // the least change that a pair makes
	low, high    int64 // the furthest that all can take it from its present value
}

func (p *Problem) ties(s *state.State) ties {
	other, owners := &s.Roles[p.role.Other()], s.Model.Owners(p.role)
	t := ties{ofNode: map[int32]int32{}, ofSize: slices.Repeat([]int32{-1}, len(other.Members))}
	for member, limits := range other.Limits {
		if size := int64(len(other.Members[member])); limits.Least > 0 || int(limits.Most) < owners {
			t.ofSize[member], t.rows = int32(len(t.rows)), append(t.rows, tie{-1, int32(member), 1, -size, int64(owners) - size})
		}
	}
	firstOwner, sums := map[int32]int32{}, map[int32]tie{}
	var shared []int32 // the nodes that a second owner adds to
	p.eachFeed(s, func(owner int32, feed lift.Edge) {
		size := max(feed.Coefficient, -feed.Coefficient)
		sum, known := sums[feed.Node]
		if !known {
			firstOwner[feed.Node], sum = owner, tie{node: feed.Node, member: -1, step: size}
		} else if first := firstOwner[feed.Node]; first >= 0 && first != owner {
			firstOwner[feed.Node], shared = -1, append(shared, feed.Node)
		}
		sum.step, sum.low, sum.high = min(sum.step, size), sum.low+min(0, feed.Coefficient), sum.high+max(0, feed.Coefficient)
		sums[feed.Node] = sum
	})
	for _, node := range shared {
		t.ofNode[node], t.rows = int32(len(t.rows)), append(t.rows, sums[node])
	}
	return t
}

// eachFeed visits what adding or dropping each pair would do to the sums that are not its owner's own.
func (p *Problem) eachFeed(s *state.State, visit func(owner int32, feed lift.Edge)) {
	var feeds []lift.Edge
	for member := range int32(s.Model.Owners(p.role.Other())) {
		for owner := range int32(s.Model.Owners(p.role)) {
			op := state.OpOn(p.role, owner, member, 1)
			if s.Has(p.role, owner, member) {
				op = op.Undone()
			} else if !s.Open(p.role, owner, member) {
				continue
			}
			feeds = s.Feeds(feeds[:0], state.Move{op}, p.role)
			for _, feed := range feeds {
				visit(owner, feed)
			}
		}
	}
}

// price returns what a change of a tie would cost by itself. A size costs penalty
// for each member too many or too few.
func (t tie) price(s *state.State, role lift.Role, change int64, penalty float64) float64 {
	if t.node >= 0 {
		return s.PriceFeed(t.node, change)
	}
	other := &s.Roles[role.Other()]
	size, limits := int64(len(other.Members[t.member]))+change, other.Limits[t.member]
	return penalty * float64(max(0, int64(limits.Least)-size, size-int64(limits.Most)))
}

// evenSamples is how many steps to either side of its present value a tie is
// priced at. Further off, each sample is half as far again as the last.
const evenSamples = 8

// curve returns the greatest convex function under samples of a tie's price, in
// steps, with no slope steeper than penalty.
func (t tie) curve(s *state.State, role lift.Role, penalty float64) curve {
	changes := []int64{t.low, t.high}
	for n := int64(0); n*t.step < max(-t.low, t.high); n += max(1, n/evenSamples*evenSamples/2) {
		changes = append(changes, max(t.low, -n*t.step), min(t.high, n*t.step))
	}
	slices.Sort(changes)
	changes = slices.Compact(changes)
	xs, ys := make([]float64, len(changes)), make([]float64, len(changes))
	for i, change := range changes {
		xs[i], ys[i] = float64(change)/float64(t.step), t.price(s, role, change, penalty)
	}
	return lowerHull(xs, ys, penalty)
}
