package state_test

import (
	"slices"
	"testing"

	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
)

// A state passes over the sets that had no fault and have not changed since. A new one looks at them all.
func TestFaultsAreThoseOfANewState(t *testing.T) {
	m := lifted(t, `
		entity Item for n in 1..14
		entity Coach for n in 1..5
		entity Group for n in 1..5
		assign Item to Group { Item.groups: any, Group.items: any }
		assign Coach to Group { Coach.groups: any, Group.coaches: any }
		forbid "clash" for g in Group, a, b in pairs(g.items): a.n * b.n % 11 == 1
		avoid "alike" for g in Group, a, b in pairs(g.items): (a.n + b.n) % 13 == 0
		avoid "feud" for g in Group, a in g.items, c in g.coaches: (a.n + 3 * c.n) % 7 == 0`)
	faultsOf := func(s *state.State) []state.Fault {
		for account := range s.Weights {
			s.Weights[account] = 1
		}
		return s.Costly(s.Breaches(nil))
	}
	s, d, counts := state.New(m), random.New(1, 0), map[int]bool{}
	for range 1000 {
		role := m.MoverRole(int(d.Below(len(m.Relations))))
		owner, member := d.Below(m.Owners(role)), d.Below(m.Owners(role.Other()))
		if op := state.OpOn(role, owner, member, 1); s.Has(role, owner, member) {
			s.Apply(state.Move{op.Undone()})
		} else if d.OneIn(3) {
			s.Apply(state.Move{op})
		}
		fresh := state.New(m)
		fresh.Load(s.Assignment())
		got, want := faultsOf(s), faultsOf(fresh)
		if counts[len(want)] = true; !slices.Equal(got, want) {
			t.Fatalf("%v: got the faults %v, want %v", s.Assignment(), got, want)
		}
	}
	if len(counts) < 10 {
		t.Errorf("the number of faults took only %d values", len(counts))
	}
}
