package construct_test

import (
	"slices"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/construct"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// complete builds on a start, which may be nil, and returns nil if that fails.
func complete(t *testing.T, source string, start ir.Assignment, seed uint64) ir.Assignment {
	t.Helper()
	m := modeltest.Compile(t, source)
	lifted, err := lift.Build(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	s := state.New(lifted)
	s.Load(start)
	if builder := (construct.Builder{State: s, Random: random.New(seed, 0), Greedy: seed%2 == 0}); !builder.Complete(t.Context()) {
		return nil
	}
	if report := eval.Score(m, s.Assignment()); !report.Valid() {
		t.Errorf("%v is not valid: %+v", s.Assignment(), report)
	}
	return s.Assignment()
}

func TestTightSizesAreMet(t *testing.T) {
	for name, source := range map[string]string{
		"one perfect matching": `
			entity Item for n in 1..40
			entity Group for n in 1..40
			assign Item to Group { Item.groups: 1, Group.items: 1 }
			forbid "r" for g in Group, i in g.items: g.n > i.n`,
		"a Latin square": `
			entity Item for n in 1..7
			entity Group for row in 1..7, side in 1..2
			assign Item to Group { Item.groups: 1 per row, Group.items: 3..4 }
			forbid "r" for g in Group, i in g.items: (i.n + g.row) % 7 < 3 and g.side == 1`,
		"blocks on both sides": `
			entity Item for n in 1..12
			entity Group for day in 1..3, n in 1..4
			assign Item to Group { Item.groups: 1 per day, Group.items: 1 per n % 3 }`,
		"gaps": `
			entity Item for n in 1..47
			entity Group for n in 1..12
			assign Item to Group { Item.groups: 1, Group.items: {0, 4, 7} }`,
	} {
		for seed := range uint64(10) {
			if complete(t, source, nil, seed) == nil {
				t.Errorf("%s, seed %d: the sizes were not met", name, seed)
			}
		}
	}
}

func TestImpossibleSizesAreReported(t *testing.T) {
	const source = `
		entity Item for n in 1..7
		entity Group for n in 1..4
		assign Item to Group { Item.groups: 1, Group.items: {0, 2, 4} }`
	if got := complete(t, source, nil, 0); got != nil {
		t.Errorf("got %v for seven items in groups of even size", got)
	}
}

func TestGapIsFilledWithoutDisturbingTheStart(t *testing.T) {
	const source = `
		entity Item for n in 1..8
		entity Group for n in 1..2
		assign Item to Group { Item.groups: at most 1, Group.items: {3, 5} }`
	for seed := range uint64(10) {
		got := complete(t, source, ir.Assignment{{{0, 1, 2, 3}, {4, 5, 6}}}, seed)
		if !slices.Equal(got[0][0], []int32{0, 1, 2, 3, 7}) || !slices.Equal(got[0][1], []int32{4, 5, 6}) {
			t.Errorf("seed %d: got %v, want the free item added to the first group", seed, got)
		}
	}
}

// A sample of the groups would miss the one that is free for most items.
func TestAGreedyBuilderPricesTheCheapMembers(t *testing.T) {
	m, err := lift.Build(t.Context(), modeltest.Compile(t, `
		entity Item for n in 1..20
		entity Group for n in 1..1000
		assign Item to Group { Item.groups: 1, Group.items: any }
		minimize "way" for i in Item, g in i.groups: abs(g.n - 40 * i.n)`))
	if err != nil {
		t.Fatal(err)
	}
	s, cheap := state.New(m), moves.Analyse(m, nil, nil).CheapPlaces
	builder := construct.Builder{State: s, Random: random.New(1, 0), Greedy: true, Cheap: cheap}
	if !builder.Complete(t.Context()) || s.Costs()[0] != 0 {
		t.Errorf("got the cost %d with %d wrong sizes, want 0 and 0", s.Costs()[0], s.Misfits())
	}
}
