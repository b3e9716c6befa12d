package state_test

import (
	"testing"

	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

func TestSurchargesKeepTheirPaceAndAreCleared(t *testing.T) {
	m := lifted(t, `
		entity Item for n in 1..9
		entity Group for n in 1..9
		assign Item to Group { Item.groups: 1, Group.items: any }
		forbid "apart" for g in Group, a, b in pairs(g.items): a.n != b.n`)
	s, account := state.New(m), m.Pairs[0].Surcharge
	for name, c := range map[string]struct {
		groups [][]int32
		want   int64 // after eight calls
	}{
		"one conflict, at every call": {[][]int32{{0, 1}, {2}, {3}, {4}, {5}, {6}, {7}, {8}, {}}, 8},
		"36, at every fourth":         {[][]int32{{0, 1, 2, 3, 4, 5, 6, 7, 8}, {}, {}, {}, {}, {}, {}, {}, {}}, 2 * 36},
	} {
		s.Load(ir.Assignment{c.groups})
		for range 8 {
			s.Surcharge(0.5)
		}
		if got := s.Amounts[account]; got != c.want {
			t.Errorf("%s: got surcharges of %d, want %d", name, got, c.want)
		}
		if s.ClearSurcharges(); s.Amounts[account] != 0 || s.Weights[account] != 0 {
			t.Errorf("%s: %d are left, of weight %g", name, s.Amounts[account], s.Weights[account])
		}
	}
}
