package state_test

import (
	"math"
	"slices"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/construct"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
)

const (
	fewGroups = `
		entity Item for n in 1..120
		entity Group for n in 1..6
		assign Item to Group { Item.groups: 1, Group.items: 18..22 }
	`
	manyGroups = `
		entity Item for n in 1..120
		entity Group for n in 1..40
		assign Item to Group { Item.groups: 1, Group.items: 2..4 }
	`
	rounds = `
		entity Item for n in 1..32
		entity Group for day in 1..6, n in 1..8
		assign Item to Group { Item.groups: 1 per day, Group.items: 4 }
	`
	// Too many pairs for a table of weights.
	crowd = `
		entity Item for n in 1..8000
		entity Group for n in 1..2000
		assign Item to Group { Item.groups: 1, Group.items: 4 }
	`
)

// kernelCases has a model for each operator in which a kernel stores its weights.
var kernelCases = []struct {
	name   string
	kernel lift.Kernel
	source string
}{
	{"admissibility", lift.KernelAdmissibility, fewGroups + `forbid "r" for g in Group, i in g.items: i.n % 7 == g.n`},
	{"linear", lift.KernelSum, fewGroups + `minimize "g" for g in Group, i in g.items: i.n * g.n % 11`},
	{"sum", lift.KernelSum, fewGroups + `require "r" for g in Group: sum(i.n * g.n % 11 for i in g.items) <= 100`},
	{"many sums of one owner", lift.KernelSum, fewGroups + `
		require "r" for g in Group, k in 1..12: sum(1 + i.n * g.n * k % 13 for i in g.items) <= 140
		forbid "unable" for g in Group, i in g.items: i.n % 7 == g.n`},
	{"tally", lift.KernelTally, manyGroups + `maximize "g" for g in Group: distinct(i.n % 6 for i in g.items)`},
	{"extreme", lift.KernelTally, fewGroups + `minimize "g" for g in Group: spread(i.n for i in g.items)`},
	{"many extremes of one owner", lift.KernelTally, fewGroups + `minimize "g" for g in Group, k in 0..5: spread(i.n for i in g.items if i.n % 9 in k..k + 2)`},
	{"pair sum with gains", lift.KernelPairSum, fewGroups + `maximize "g" for g in Group, a, b in pairs(g.items): a.n * b.n % 11`},
	{"pair sum of tiny groups", lift.KernelPairSum, manyGroups + `maximize "g" for g in Group, a, b in pairs(g.items): a.n * b.n % 11`},
	{"pair sum in a formula", lift.KernelPairSum, fewGroups + `maximize "g": min(sum(a.n * b.n % 11 for a, b in pairs(g.items)) for g in Group)`},
	{"sparse pair sum", lift.KernelPairSum, crowd + `avoid "g" for a, b in consecutive(Item): together(a, b)`},
	{"pair sum by class", lift.KernelPairSum, crowd + `minimize "g" for g in Group, a, b in pairs(g.items): (a.n % 7 - b.n % 5) * (g.n % 3)`},
	{"lazy pair sum", lift.KernelPairSum, crowd + `minimize "g" for g in Group, a, b in pairs(g.items): (b.n - a.n) % 5`},
	{"pair sum whose loop is also in a set", lift.KernelPairSum, fewGroups + `forbid "r" for i in Item, k in {i.n % 2 for g, h in pairs(i.groups)}: k == 1`},
	{"rounded gains", lift.KernelPairSum, fewGroups + `maximize "g" for g in Group, a, b in pairs(g.items): hypot(a.n, b.n)`},
	{"pair product", lift.KernelProduct, manyGroups + `minimize "g" for a, b in pairs(Item), g in a.groups, h in b.groups: a.n * b.n % 11 * abs(g.n - h.n)`},
	{"pair product with several tables", lift.KernelProduct, fewGroups + `forbid "r" for a, b in consecutive(Item), g in a.groups, h in b.groups: g.n > h.n + a.n % 4`},
	{"pair product with a sparse table", lift.KernelProduct, manyGroups + `
		minimize "g" for a, b in pairs(Item) if a.n % 5 == b.n % 5, g in a.groups, h in b.groups: if h.n == g.n + 1 then g.n else 0`},
	{"an encounter that happens once", lift.KernelProduct, manyGroups + `avoid "g" for a, b in consecutive(Item): any(g.n % 5 == h.n % 5 for g in a.groups, h in b.groups)`},
	{"encounters", lift.KernelEncounters, rounds + `minimize "g" for a, b in pairs(Item): count(g for g in a.groups, h in b.groups if g.day == h.day and abs(g.n - h.n) == 1)^2`},
	{"class count", lift.KernelClassCount, `
		entity Item for n in 1..200
		entity Group for day in 1..4, n in 1..50
		assign Item to Group { Item.groups: 1 per day, Group.items: 4 }
		minimize "g" for i in Item, t in 0..120: max(0, count(g for g in i.groups if t in {g.n * g.day % 121, g.n}) - 1)`},
	{"meetings", lift.KernelMeetings, rounds + `minimize "g" for a, b in pairs(Item): (meetings(a, b) + a.n * b.n % 2)^2`},
	{"meetings in a formula", lift.KernelMeetings, rounds + `maximize "g": min(count(b for b in Item if b != a and together(a, b)) for a in Item)`},
	{"sequence", lift.KernelSequence, rounds + `minimize "g" for i in Item, g, h in consecutive(i.groups): abs(g.n - h.n)`},
	{"a rule on neighbours", lift.KernelSequence, fewGroups + `require "r" for g in Group, a, b in consecutive(g.items): a.n + 4.5 <= b.n`},
	{"sequence in a stretch", lift.KernelSequence, rounds + `minimize "g" for i in Item, d in 1..4, g, h in consecutive({x for x in i.groups if x.day in d..d + 2}): g.n * h.n`},
	{"sequence with holes", lift.KernelGeneral, rounds + `minimize "g" for i in Item, g, h in consecutive({x for x in i.groups if x.n > 2}): g.n * h.n`},
	{"counts by bits", lift.KernelTally, `
		entity Item for n in 1..40
		entity Group for n in 1..8
		assign Item to Group { Item.groups: 1, Group.items: 5 }
		minimize "g" for g in Group: max(0, 5 - count(h for h in 1..20 if all(i.n * h % 23 < 6 for i in g.items)))`},
	{"general", lift.KernelGeneral, manyGroups + `minimize "g" for g in Group, a, b in consecutive({i.n % 9 for i in g.items}): a * b`},
}

// stepper returns a function that proposes and prices a move, and makes one in eight.
func stepper(tb testing.TB, m *lift.Model) func() {
	tb.Helper()
	s, d := state.New(m), random.New(1, 0)
	if builder := (construct.Builder{State: s, Random: d}); !builder.Complete(tb.Context()) {
		tb.Fatal("the sizes cannot be met")
	}
	generator := moves.NewGenerator(s, moves.Analyse(m, nil, nil), d)
	isOther := func(o *moves.Operator) bool { return o.Placing != "swap" || o.IsAimed() }
	operators := slices.DeleteFunc(generator.Operators(), isOther)
	return func() {
		move := generator.Propose(operators[0])
		for move == nil {
			move = generator.Propose(operators[0])
		}
		if s.Price(move); d.OneIn(8) {
			s.Apply(move)
		}
	}
}

func lifted(tb testing.TB, source string) *lift.Model {
	tb.Helper()
	m, err := lift.Build(tb.Context(), modeltest.Compile(tb, source))
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func TestEachKernelIsRightAndAllocatesNothing(t *testing.T) {
	for _, c := range kernelCases {
		t.Run(c.name, func(t *testing.T) {
			m := lifted(t, c.source)
			if want := []lift.Kernel{c.kernel}; !slices.Equal(m.Kernels[0], want) {
				t.Errorf("got kernels %v, want %v", m.Kernels[0], want)
			}
			if made := walk(t, m, 1, newCensus()); made < 20 {
				t.Errorf("made only %d moves", made)
			}
			step := stepper(t, m)
			steps := func() {
				for range 500 {
					step()
				}
			}
			for range 4 {
				steps() // lists grow to their sizes
			}
			if allocations := testing.AllocsPerRun(4, steps); allocations > 0 {
				t.Errorf("500 moves allocate %v times", allocations)
			}
		})
	}
}

func BenchmarkMove(b *testing.B) {
	for _, c := range kernelCases {
		b.Run(c.name, func(b *testing.B) {
			step := stepper(b, lifted(b, c.source))
			b.ReportAllocs()
			for b.Loop() {
				step()
			}
		})
	}
}

// A pair counts in about 40 sums of its group, and in 2 of its item.
const ranked = fewGroups + `
	require "no envy" for i in Item, g in Group if i.n <= 80:
	  any((i.n + h.n) % 3 >= (i.n + g.n) % 3 for h in i.groups) or count(j for j in g.items if j.n >= i.n) >= 15`

func TestSumsRuleMovesOutAndChangeNoPrice(t *testing.T) {
	m := lifted(t, ranked)
	s, d := state.New(m), random.New(1, 0)
	(&construct.Builder{State: s, Random: d}).Complete(t.Context())
	generator, never := moves.NewGenerator(s, moves.Analyse(m, nil, nil), d), math.Inf(1)
	operators, ruledOut := generator.Operators(), 0
	for i := range 2000 {
		move := generator.Propose(operators[i%len(operators)])
		if move == nil {
			continue
		}
		within, _ := s.PriceWithin(move, 0, &state.Parts{never, never, 0})
		if price := s.Price(move); within == never {
			ruledOut++
		} else if within != price {
			t.Fatalf("move %v: priced at %g, and part by part at %g", move, price, within)
		} else {
			s.Apply(move)
		}
	}
	if ruledOut == 0 {
		t.Error("the sums ruled no move out")
	}
}
