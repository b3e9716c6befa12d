package state_test

import (
	"flag"
	"math"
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

var models = flag.Uint64("models", 400, "the number of random models of each size")

// After any sequence of moves the state agrees with the evaluator, and each
// move changes it by what it was priced at.
func TestMovesAgreeWithEvaluator(t *testing.T) {
	made, kernels := 0, map[lift.Kernel]int{}
	for seed := range *models {
		for _, size := range []modeltest.Size{modeltest.Tiny, modeltest.Medium} {
			m, source := modeltest.Random(t, seed, size)
			lifted, err := lift.Build(t.Context(), m)
			if err != nil {
				t.Fatalf("seed %d: %v\n%s", seed, err, source)
			}
			for _, kernel := range slices.Concat(lifted.Kernels...) {
				kernels[kernel]++
			}
			if made += walk(t, lifted, seed); t.Failed() {
				t.Fatalf("seed %d, size %d, kernels %v:\n%s", seed, size, lifted.Kernels, source)
			}
		}
	}
	t.Logf("%d moves; rules by kernel: %v", made, kernels)
	if want := int(*models) * 20; made < want || len(kernels) != 7 {
		t.Errorf("got %d moves on the kernels %v, want at least %d on all seven", made, kernels, want)
	}
}

// The same holds when every rule is left to the evaluator, as one is that is too
// large for the graph.
func TestGeneralKernelAgreesWithEvaluator(t *testing.T) {
	for seed := range *models / 4 {
		m, source := modeltest.Random(t, seed, modeltest.Medium)
		lifted, err := lift.Options{General: true}.Build(t.Context(), m)
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, source)
		}
		if walk(t, lifted, seed); t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, source)
		}
	}
}

// walk makes random moves, checks each, and returns how many it made.
func walk(t *testing.T, m *lift.Model, seed uint64) (made int) {
	t.Helper()
	s, d := state.New(m), random.New(seed, 0)
	for i := range s.Weights {
		s.Weights[i] = 1 + d.Fraction()
	}
	builder := construct.Builder{State: s, Random: d, Greedy: seed%2 == 0}
	generator := moves.NewGenerator(s, d)
	ways := generator.Ways()
	if !builder.Complete(t.Context()) || len(ways) == 0 {
		return 0
	}
	first := s.Assignment()
	for try := 0; try < 600 && made < 40 && !t.Failed(); try++ {
		s.Retarget()
		generator.Survey()
		move := generator.Propose(ways[d.Below(len(ways))])
		if move == nil {
			continue
		}
		before, price := slices.Clone(s.Amounts), s.Price(move)
		if d.OneIn(3) {
			continue // pricing must leave no trace
		}
		s.Apply(move)
		made++
		change, scale := 0.0, 1.0
		for i, amount := range s.Amounts {
			change += s.Weights[i] * float64(amount-before[i])
			scale += math.Abs(float64(amount)) + math.Abs(float64(before[i]))
		}
		if math.Abs(change-price) > 1e-6*scale {
			t.Errorf("move %v: priced at %g, changed the accounts by %g", move, price, change)
		}
		compare(t, s, m.Source)
	}
	s.Load(first)
	compare(t, s, m.Source)
	return made
}

func compare(t *testing.T, s *state.State, m *ir.Model) {
	t.Helper()
	a := s.Assignment()
	report := eval.Score(m, a)
	if len(report.Misfits) > 0 || s.Misfits() > 0 {
		t.Errorf("%v breaks the sizes: %v", a, report.Misfits)
	}
	if !slices.Equal(s.Costs(), report.Costs) {
		t.Errorf("%v: got costs %v, want %v", a, s.Costs(), report.Costs)
	}
	if s.Valid() != report.Valid() {
		t.Errorf("%v: got valid %t, want %t; broken bindings %v", a, s.Valid(), report.Valid(), report.Values)
	}
	if hard := s.Amounts[len(m.Levels):]; len(hard) > 0 && slices.Min(hard) < 0 {
		t.Errorf("%v: a hard account is negative: %v", a, hard)
	}
}

// No valid assignment uses a pair that is held inadmissible.
func TestOnlyInvalidPairsAreInadmissible(t *testing.T) {
	for seed := range *models {
		m, source := modeltest.Random(t, seed, modeltest.Tiny)
		lifted, err := lift.Build(t.Context(), m)
		if err != nil {
			t.Fatal(err)
		}
		s := state.New(lifted)
		for a := range modeltest.Assignments(m) {
			if report := eval.Score(m, a); report.Valid() {
				if s.Load(a); !s.Valid() || !slices.Equal(s.Costs(), report.Costs) {
					t.Fatalf("seed %d: loading %v gave %v, valid %t\n%s", seed, a, s.Assignment(), s.Valid(), source)
				}
			}
		}
	}
}
