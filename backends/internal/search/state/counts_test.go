package state_test

import (
	"testing"

	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
	"asgc/compile/eval"
)

// Each item is in about 20 of its group's 80 counts, and in one weighted sum. Several come and go in one move.
func TestCountsByBitsPriceWhatTheEvaluatorDoes(t *testing.T) {
	const items, groups, longest = 20, 2, 8
	m := lifted(t, `
		entity Item for n in 1..20
		entity Group for n in 1..2
		assign Item to Group { Item.groups: any, Group.items: any }
		minimize "g" for g in Group:
		  count(h for h in 1..80 if count(i for i in g.items if i.n * h % 83 < 20) in 2..3)
		  + abs(sum(i.n for i in g.items) - 100)`)
	// Most moves are only priced on s, so that what it has worked out for one serves the next.
	s, moved, d := state.New(m), state.New(m), random.New(1, 0)
	cost := func(s *state.State) float64 { return float64(eval.Score(m.Source, s.Assignment()).Costs[0]) }
	for range 2000 {
		var move state.Move
		for _, pair := range d.Order(items * groups)[:1+d.Below(longest)] {
			op := state.OpOn(0, pair/groups, pair%groups, 1)
			if s.Has(0, pair/groups, pair%groups) {
				op = op.Undone()
			}
			move = append(move, op)
		}
		moved.Load(s.Assignment())
		moved.Apply(move)
		if got, want := s.Price(move), cost(moved)-cost(s); got != want {
			t.Fatalf("move %v: got the price %g, want %g", move, got, want)
		}
		if d.OneIn(4) {
			s.Apply(move)
		}
	}
}
