package prices

import (
	"fmt"
	"math"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// jobs returns a walker on a model with two limits for each group and limits on its size.
func jobs(tb testing.TB, items, groups, variant int) (*Walker, *ir.Model) {
	tb.Helper()
	m := modeltest.Compile(tb, fmt.Sprintf(`
		entity Job for n in 1..%d
		entity Agent for n in 1..%d
		let share = count(Job) / count(Agent)
		assign Job to Agent { Job.agents: 1, Agent.jobs: 1..ceil(share) + 1 }
		let noise(a, b) = 1 + (a.n * a.n * %d + b.n * b.n * 7 + a.n * b.n * 13) %% 23
		forbid "unable" for a in Agent, j in a.jobs: j.n == a.n
		require "room" for a in Agent: sum(noise(j, a) for j in a.jobs) <= 12 * share
		require "enough" for a in Agent: sum(j.n %% 3 for j in a.jobs) >= 1
		minimize "cost" for a in Agent, j in a.jobs: 40 - noise(j, a) + noise(a, j) / 4`, items, groups, variant))
	lifted, err := lift.Build(tb.Context(), m)
	if err != nil {
		tb.Fatal(err)
	}
	p := Relax(tb.Context(), lifted)
	if p == nil {
		tb.Fatal("the model was declined")
	}
	at := make([]int32, items)
	for item := range at {
		at[item] = int32((item + 1) % groups)
	}
	w := NewWalker(p, random.New(1, 0))
	w.Load(p.assignment(at))
	return w, m
}

func (w *Walker) totalEnergy() float64 {
	return w.Walk(0, 0, cooling.NewMeter().Budget(cooling.Allowance{})).Cost
}

func TestChainsCostWhatTheyArePricedAt(t *testing.T) {
	w, m := jobs(t, 60, 6, 3)
	longest := 0
	for range 3000 {
		before := w.totalEnergy()
		price, found := w.findChain(w.random.Below(w.items), w.Melt()/4*w.random.Exponential())
		if !found {
			continue
		}
		w.makeChain()
		longest = max(longest, len(w.chain.links))
		if change := w.totalEnergy() - before; math.Abs(change-price) > 1e-6 {
			t.Fatalf("%v was priced at %g and changed the energy by %g", w.chain.links, price, change)
		}
		if report := eval.Score(m, w.assignment(w.at)); report.Valid() != w.isValid() || float64(report.Costs[0]) != w.cost {
			t.Fatalf("got cost %g, valid %t; want %d, %t", w.cost, w.isValid(), report.Costs[0], report.Valid())
		}
	}
	if longest < 4 {
		t.Errorf("the longest chain had %d links, want at least 4", longest)
	}
}

func TestBoundIsUnderTheOptimumAndNearIt(t *testing.T) {
	for variant := range 12 {
		w, m := jobs(t, 8, 2, variant)
		costs, _, feasible := modeltest.BruteForce(m)
		if feasible && (w.Bound() > float64(costs[0]) || w.Bound() < 0.9*float64(costs[0])) {
			t.Errorf("variant %d: got the bound %g for the optimum %d", variant, w.Bound(), costs[0])
		}
	}
}

func BenchmarkWalk(b *testing.B) {
	w, _ := jobs(b, 200, 10, 3)
	budget := cooling.NewMeter().Budget(cooling.Allowance{})
	b.ReportAllocs()
	for b.Loop() {
		w.Walk(w.Melt()/20, 1000, budget)
	}
}
