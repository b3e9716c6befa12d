package partition

import (
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const juries = `
	entity Thesis for n in 1..45
	entity Teacher for n in 1..13
	entity Jury for n in 1..5
	assign Thesis to Jury { Thesis.juries: 1, Jury.theses: 5..12 }
	assign Teacher to Jury { Teacher.juries: 1, Jury.teachers: 1..4 }
	let noise(a, b) = (a.n * a.n * 5 + b.n * b.n * 7 + a.n * b.n * 13) % 23
	maximize "among" for j in Jury, a, b in pairs(j.theses): noise(a, b)
	maximize "across" for j in Jury, t in j.theses, p in j.teachers: noise(t, p)
	minimize "alone" for j in Jury, p in j.teachers: noise(p, j)
`

// dealt returns a walker on the model, with the items dealt out in turn.
func dealt(tb testing.TB, source string) (*Walker, *ir.Model) {
	tb.Helper()
	m := modeltest.Compile(tb, source)
	lifted, err := lift.Build(tb.Context(), m)
	if err != nil {
		tb.Fatal(err)
	}
	p := Recognise(lifted)
	if p == nil {
		return nil, m
	}
	start := ir.NewAssignment(m)
	for assign, k := range p.kinds {
		for item := range k.end - k.first {
			start[assign][item%p.groups] = append(start[assign][item%p.groups], int32(item))
		}
	}
	w := NewWalker(p, random.New(1, 0))
	w.Load(start)
	return w, m
}

func TestWalkingKeepsCostsTrue(t *testing.T) {
	w, m := dealt(t, juries)
	for step := range 20 {
		if step == 10 {
			w.Reshape()
		}
		if outcome := w.Walk(w.Melt()/4, 2000, cooling.Moves(2000, new(atomic.Bool))); outcome.Uphill == 0 {
			t.Fatal("the walker does not move")
		}
		costs, own, cost := slices.Clone(w.costs), slices.Clone(w.own), w.cost
		if w.recount(); !slices.Equal(costs, w.costs) || !slices.Equal(own, w.own) || cost != w.cost {
			t.Fatalf("step %d: the running costs differ from those worked out afresh", step)
		}
		// The heaviest pair, 22, has the greatest weight that 16 bits hold.
		report := eval.Score(m, w.Best())
		if got := w.BestCost() * 22 / math.MaxInt16; !report.Valid() || math.Abs(got-float64(report.Costs[0])) > 0.5 {
			t.Fatalf("step %d: got cost %.2f, want %d; valid %t", step, got, report.Costs[0], report.Valid())
		}
	}
}

func TestReshapeMakesGroupsLargeWherePairsGain(t *testing.T) {
	w, _ := dealt(t, juries)
	w.Reshape()
	if got, want := slices.Sorted(slices.Values(w.sizes[0])), []int32{5, 5, 11, 12, 12}; !slices.Equal(got, want) {
		t.Errorf("got sizes %v, want %v", got, want)
	}
}

func TestOtherShapesAreDeclined(t *testing.T) {
	for _, extra := range []string{
		`require "r" for j in Jury: any(p.n < 6 for p in j.teachers)`,
		`minimize "g" priority 1 for j in Jury, t in j.theses: t.n * j.n`,
		`minimize "g" for j in Jury, a, b in consecutive(j.theses): b.n - a.n`,
		`minimize "g" for j in Jury, a, b in pairs(j.theses): j.n * (b.n - a.n)`,
	} {
		if w, _ := dealt(t, juries+extra); w != nil {
			t.Errorf("took a model with %s", extra)
		}
	}
}

func BenchmarkWalk(b *testing.B) {
	w, _ := dealt(b, juries)
	budget := cooling.Moves(math.MaxInt64, new(atomic.Bool))
	b.ReportAllocs()
	for b.Loop() {
		w.Walk(w.Melt()/8, 1000, budget)
	}
}
