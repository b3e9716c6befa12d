package state_test

import (
	"math"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/construct"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
)

// Where all rules are on near members, a seam costs just what trading the tails does.
func TestASeamCostsWhatTradingTheTailsDoes(t *testing.T) {
	const groups = lift.Role(1)
	s, d := state.New(lifted(t, `
		entity Item for n in 1..60
		entity Group for n in 1..4
		assign Item to Group { Item.groups: 1, Group.items: any }
		forbid "near" for g in Group, a, b in pairs(g.items): b.n - a.n < 9 and a.n * b.n % 3 == 1
		avoid "close" weight 3 for g in Group, a, b in pairs(g.items): b.n - a.n < 4
		minimize "travel" for g in Group, a, b in consecutive(g.items): a.n * b.n % 7`)), random.New(1, 0)
	if builder := (construct.Builder{State: s, Random: d}); !builder.Complete(t.Context()) || !s.HasSeams(groups) {
		t.Fatal("got no assignment, or no seams")
	}
	for range 200 {
		first, point := d.Below(4), d.Below(61)
		owners := [2]int32{first, (first + 1 + d.Below(3)) % 4}
		var at [2]int
		var move state.Move
		for side, owner := range owners {
			members := s.Roles[groups].Members[owner]
			at[side] = state.LowerBound(members, point)
			for _, member := range members[at[side]:] {
				move = append(move, state.OpOn(groups, owner, member, -1), state.OpOn(groups, owners[1-side], member, 1))
			}
		}
		want := s.Price(move)
		if got := s.PriceSeam(groups, owners, at, math.Inf(1)); got != want {
			t.Fatalf("got %g for the seam of %v at %d, want %g", got, owners, point, want)
		}
		if got := s.PriceSeam(groups, owners, at, 0); got <= 0 != (want <= 0) {
			t.Fatalf("got %g under a limit of 0 for a seam that costs %g", got, want)
		}
		s.Apply(move)
	}
}
