package moves_test

import (
	"slices"
	"testing"

	"asgc/backends/internal/search/state"
)

// Whatever displaces what, the rules hold after every insertion, and in the end nobody waits.
func TestAPoolKeepsTheRulesAndEmpties(t *testing.T) {
	const entities = `
		entity Item for n in 1..24
		entity Group for n in 1..6
		assign Item to Group { Item.groups: 1, Group.items: at most 5 }
	`
	for name, rule := range map[string]string{
		"pairs":     `forbid "r" for a, b in pairs(Item) if a.n % 4 == b.n % 4: together(a, b)`,
		"sums":      `require "r" for g in Group: sum(i.n for i in g.items) <= 51`,
		"sequences": `require "r" for g in Group, a, b in consecutive(g.items): a.n + 5 <= b.n`,
		"products":  `forbid "r" for a, b in consecutive(Item), g in a.groups, h in b.groups: abs(g.n - h.n) < 2`,
		"classes":   `require "r" for g in Group: distinct(i.n % 6 for i in g.items) <= 1`,
	} {
		s, generator := start(t, entities+rule, 1)
		pool, displaced := generator.NewPool(), 0
		if !pool.Sift(func() float64 { return 0 }) || pool.IsEmpty() {
			t.Fatalf("%s: nobody waits after a random start", name)
		}
		for try := 0; try < 20_000 && !pool.IsEmpty(); try++ {
			if move := pool.Insert(0); move != nil {
				s.Apply(move)
				pool.Made(move)
				displaced += len(move) - 1
			}
			if len(s.Broken()) > 0 {
				t.Fatalf("%s: a rule is broken in %v", name, s.Assignment())
			}
		}
		if !s.Valid() {
			t.Errorf("%s: %d sets still wait after %d were displaced", name, s.Misfits(), displaced)
		}
	}
}

// Dropping an op's clashes is enough to let it in without a breach, and none of them is idle.
func TestClashesAreExactlyWhatMustGo(t *testing.T) {
	s, generator := start(t, `
		entity Item for n in 1..30
		entity Group for n in 1..4
		assign Item to Group { Item.groups: 1, Group.items: any }
		forbid "pair" for a, b in pairs(Item) if a.n * b.n % 13 == 1: together(a, b)
		require "gap" for g in Group, a, b in consecutive(g.items): a.n + 4 <= b.n
		forbid "near" for a, b in pairs(Item) if b.n == a.n + 7, g in a.groups, h in b.groups: g.n + 1 == h.n`, 1)
	generator.NewPool().Sift(func() float64 { return 0 })
	clashes := 0
	for item, groups := range s.Roles[0].Members {
		for group := int32(0); group < 4 && len(groups) == 0; group++ {
			add := state.OpOn(0, int32(item), group, 1)
			move := s.Clashes(add, state.Move{add})
			if price := s.Price(move); price != 0 {
				t.Errorf("%v still costs %g", move, price)
			}
			for i := 1; i < len(move); i++ {
				if without := slices.Delete(slices.Clone(move), i, i+1); s.Price(without) == 0 {
					t.Errorf("%v need not drop %v", move, move[i])
				}
				clashes++
			}
		}
	}
	if clashes < 20 {
		t.Errorf("met only %d clashes", clashes)
	}
}
