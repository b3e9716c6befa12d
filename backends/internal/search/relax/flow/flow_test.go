package flow

import (
	"flag"
	"slices"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/random"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

var models = flag.Uint64("models", 300, "the number of random models")

// relax lifts a model with kernels that depend on the seed.
func relax(t *testing.T, m *ir.Model, seed uint64) *Problem {
	t.Helper()
	lifted, err := lift.Options{Sparse: seed%2 == 0, Tallies: seed%3 == 0}.Build(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	return Relax(lifted)
}

// solveWhole solves a model that is a flow, and checks that the answer costs what it proves.
func solveWhole(t *testing.T, m *ir.Model, seed uint64) *Solution {
	t.Helper()
	p := relax(t, m, seed)
	if p == nil {
		t.Error("got no flow")
		return &Solution{}
	}
	s := p.Solve(t.Context(), seed)
	if s.Assignment == nil {
		return s
	}
	if report := eval.Score(m, s.Assignment); !p.Whole() || !report.Valid() || !slices.Equal(report.Costs, s.Floor) {
		t.Errorf("whole is %t, valid %t; got costs %v and the floor %v", p.Whole(), report.Valid(), report.Costs, s.Floor)
	}
	return s
}

func TestFlowsAgreeWithBruteForce(t *testing.T) {
	feasibles := uint64(0)
	for seed := range *models {
		source := modeltest.FlowSource(seed, modeltest.Tiny)
		m := modeltest.Compile(t, source)
		want, _, feasible := modeltest.BruteForce(m)
		if got := solveWhole(t, m, seed); feasible != (got.Assignment != nil) || !slices.Equal(got.Floor, want) {
			t.Errorf("got %v at %v, want %v", got.Assignment, got.Floor, want)
		}
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, source)
		}
		if feasible {
			feasibles++
		}
	}
	if feasibles < *models/2 || feasibles == *models {
		t.Errorf("%d of %d models were feasible; want most, but not all", feasibles, *models)
	}
}

// Pricing finds the costs that listing every pair does.
func TestPricingEqualsListingAll(t *testing.T) {
	unlisted := 0
	for seed := range *models {
		source := modeltest.FlowSource(seed, modeltest.Medium)
		m := modeltest.Compile(t, source)
		solveWhole(t, m, seed)
		got, left := solveFirstAssign(relax(t, m, seed), seed, false)
		if want, _ := solveFirstAssign(relax(t, m, seed), seed, true); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, source)
		}
		if left > 0 {
			unlisted++
		}
	}
	if unlisted < int(*models)/10 {
		t.Errorf("only %d models had pairs that were never listed", unlisted)
	}
}

// solveFirstAssign returns the costs of the first assign's flow, or nil, and how many pairs it never listed.
func solveFirstAssign(p *Problem, seed uint64, listAll bool) (costs []int64, left int) {
	if p.plain.impossible {
		return nil, 0
	}
	n := newNetwork(p.plain, 0, len(p.plain.constants), random.New(seed, 0))
	for at := 0; at < n.Items*n.Groups && listAll && !n.infeasible; at++ {
		if item, group := int32(at/n.Groups), int32(at%n.Groups); n.Admits(item, group) && !slices.Contains(n.seen[item], group) {
			n.list(item, group)
		}
	}
	if !n.solve(func() bool { return false }) || n.infeasible {
		return nil, 0
	}
	costs = make([]int64, len(p.plain.constants))
	n.addCosts(costs)
	return costs, n.Items*n.Groups - n.Forbidden.Count() - len(slices.Concat(n.seen...))
}

// On any model at all, the flow is a relaxation.
func TestFloorNeverPassesTheOptimum(t *testing.T) {
	floors := 0
	for seed := range *models {
		m, source := modeltest.Random(t, seed, modeltest.Tiny)
		p := relax(t, m, seed)
		if p == nil {
			continue
		}
		got := p.Solve(t.Context(), seed)
		want, _, feasible := modeltest.BruteForce(m)
		switch {
		case got == nil:
		case feasible && (got.Assignment == nil || slices.Compare(got.Floor, want[:len(got.Floor)]) > 0):
			t.Fatalf("seed %d: got %v with the floor %v, but the optimum is %v:\n%s", seed, got.Assignment, got.Floor, want, source)
		case got.Exact && got.Assignment != nil && (!eval.Score(m, got.Assignment).Valid() || !slices.Equal(eval.Score(m, got.Assignment).Costs, got.Floor)):
			t.Fatalf("seed %d: the flow is exact, but %v is not valid at %v:\n%s", seed, got.Assignment, got.Floor, source)
		case feasible && len(got.Floor) > 0:
			floors++
		}
	}
	if floors < int(*models)/8 {
		t.Errorf("only %d models had a floor", floors)
	}
}
