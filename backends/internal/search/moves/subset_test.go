package moves_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

// With nine items there is room for every total, so the move is the best of all that move several.
func TestASubsetSumFindsWhatTryingEverySubsetFinds(t *testing.T) {
	const model = `
		entity Item for n in 1..9
		entity Group for n in 1..2
		assign Item to Group { Item.groups: 1, Group.items: any }
		minimize "cost" for g in Group, i in g.items: i.n * g.n % 3
		`
	goals := map[string]string{
		"shared weights": `minimize "off" for g in Group: 9 * abs(sum(2^i.n for i in g.items) - 511)`,
		"own weights":    `minimize "off" for g in Group: 9 * abs(sum(2^i.n + g.n * i.n for i in g.items) - 540)`,
		"a maximum":      `minimize "most": 9 * max(sum(2^i.n for i in g.items) for g in Group)`,
	}
	for name, goal := range goals {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(10) {
				s, generator := start(t, model+goal, seed)
				clear(s.Weights[1:])
				generator.Limit = 1e6
				operator := operatorOf(t, generator, moves.Kind{Bundle: "group", Placing: "subset-sum"}, false)
				got := math.Inf(1)
				for range 20 {
					if move := generator.Propose(operator); move != nil {
						got = min(got, s.Price(move))
					}
				}
				if want := cheapestOfSeveral(s); got != want {
					t.Errorf("seed %d: got a price of %g, want %g", seed, got, want)
				}
			}
		})
	}
}

// cheapestOfSeveral returns the least price at which two or more items change between two groups.
func cheapestOfSeveral(s *state.State) float64 {
	role := lift.RoleOf(0, ir.ItemSide)
	places := s.Roles[role].Members
	var prices []float64
	for subset := range uint(1) << len(places) {
		var move state.Move
		for item := range int32(len(places)) {
			if home := places[item][0]; subset>>item&1 == 1 {
				move = append(move, state.OpOn(role, item, home, -1), state.OpOn(role, item, 1-home, 1))
			}
		}
		if bits.OnesCount(subset) > 1 {
			prices = append(prices, s.Price(move))
		}
	}
	return slices.Min(prices)
}

func TestASubsetSumIsForWeightsAndNotForCounts(t *testing.T) {
	_, generator := start(t, mixed, 1)
	if slices.ContainsFunc(generator.Operators(), func(o *moves.Operator) bool { return o.Placing == "subset-sum" }) {
		t.Error("a model that only counts has a subset sum")
	}
}
