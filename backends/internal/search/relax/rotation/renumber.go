package rotation

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

// Renumber returns the schedule with its items, groups and rounds renamed so as to
// cost least under the state's weights, which must put rules first. None of that
// changes how often pairs meet. The state is left at some assignment.
func (p *Problem) Renumber(s *state.State, a ir.Assignment, r *random.Source, budget *cooling.Budget) ir.Assignment {
	n := &renumbering{Problem: p, state: s, random: r}
	s.Load(ir.Assignment{make([][]int32, p.groups)})
	for group, items := range a[0] {
		for _, item := range items {
			n.change(item, int32(group), 1)
			n.apply()
		}
	}
	// An inadmissible pair weighs as much as the heaviest rule.
	ban := max(1, slices.Max(append(slices.Clip(s.Weights), 0)))
	// Each exchange gets a few chances after the last gain, since ties open new ones.
	const chances = 8
	patience := chances * (p.items*p.items + p.groups*len(p.sizes) + len(p.rounds)*len(p.rounds))
	for idle := 0; idle < patience && (idle%p.items != 0 || !budget.Done()); idle++ {
		n.move, n.barred = n.move[:0], 0
		if !n.propose() {
			continue
		}
		budget.Spend(1, 0)
		if price := s.Price(n.move) + ban*float64(n.barred); price <= 0 {
			if n.apply(); price < 0 {
				idle = 0
			}
		}
	}
	return s.Assignment()
}

type renumbering struct {
	*Problem
	state  *state.State
	random *random.Source
	move   state.Move
	barred int // how many more pairs are inadmissible after the move
}

func (n *renumbering) apply() {
	n.state.Apply(n.move)
	n.move = n.move[:0]
}

func (n *renumbering) change(item, group, sign int32) {
	if n.move = append(n.move, state.Op{Ends: [2]int32{item, group}, Sign: sign}); !n.state.Model.Relations[0].Admits(item, group) {
		n.barred += int(sign)
	}
}

// propose exchanges two items, two groups of one round, or two rounds.
func (n *renumbering) propose() bool {
	r := n.random
	first, second := n.rounds[r.Below(len(n.rounds))], n.rounds[r.Below(len(n.rounds))]
	const roundsOneIn = 8 // there are few pairs of rounds
	switch {
	case r.OneIn(roundsOneIn):
		for i := range first {
			n.exchange(lift.RoleOf(0, ir.GroupSide), first[i], second[i])
		}
	case r.OneIn(2):
		if a, b := r.Below(len(first)), r.Below(len(first)); n.sizes[a] == n.sizes[b] {
			n.exchange(lift.RoleOf(0, ir.GroupSide), first[a], first[b])
		}
	default:
		n.exchange(lift.RoleOf(0, ir.ItemSide), r.Below(n.items), r.Below(n.items))
	}
	return len(n.move) > 0
}

func (n *renumbering) exchange(role lift.Role, a, b int32) {
	for _, owners := range [2][2]int32{{a, b}, {b, a}} {
		for _, member := range n.state.Roles[role].Members[owners[0]] {
			if !n.state.Has(role, owners[1], member) {
				for i, owner := range owners {
					op := state.OpOn(role, owner, member, int32(2*i-1))
					n.change(op.Ends[0], op.Ends[1], op.Sign)
				}
			}
		}
	}
}
