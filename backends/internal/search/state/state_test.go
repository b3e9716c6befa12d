package state_test

import (
	"flag"
	"math"
	"reflect"
	"slices"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/model/merge"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/construct"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

var models = flag.Uint64("models", 400, "the number of random models of each size")

// A census counts what the random models have reached.
type census struct {
	kernels map[lift.Kernel]int
	kinds   map[moves.Kind]int
	guides  map[lift.GuideKind]int
	made    int
}

func newCensus() *census {
	return &census{kernels: map[lift.Kernel]int{}, kinds: map[moves.Kind]int{}, guides: map[lift.GuideKind]int{}}
}

// After any sequence of moves the state agrees with the evaluator, and each
// move changes it by what it was priced at.
func TestMovesAgreeWithEvaluator(t *testing.T) {
	reached := newCensus()
	for seed := range *models {
		for _, size := range []modeltest.Size{modeltest.Tiny, modeltest.Medium} {
			m, source := modeltest.Random(t, seed, size)
			lifted, err := lift.Options{Tallies: seed%3 == 0, Sparse: seed%4 < 2}.Build(t.Context(), m)
			if err != nil {
				t.Fatalf("seed %d: %v\n%s", seed, err, source)
			}
			walk(t, lifted, seed, reached)
			if merger := merge.New(lifted); merger != nil {
				if lifted, err = lift.Build(t.Context(), merger.Model); err != nil {
					t.Fatalf("seed %d, merged: %v\n%s", seed, err, source)
				}
				walk(t, lifted, seed, reached)
			}
			if t.Failed() {
				t.Fatalf("seed %d, size %d, kernels %v:\n%s", seed, size, lifted.Kernels, source)
			}
		}
	}
	t.Logf("%+v", reached)
	const kernels, guides = 10, 4
	if want := int(*models) * 20; reached.made < want || len(reached.kernels) != kernels || len(reached.guides) != guides {
		t.Errorf("reached %+v; want at least %d moves, and every kernel and guide", reached, want)
	}
	for _, kind := range moves.Kinds() {
		if reached.kinds[kind] == 0 {
			t.Errorf("no move was of the kind %+v", kind)
		}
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
		if walk(t, lifted, seed, newCensus()); t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, source)
		}
	}
}

// walk makes random moves, checks each, and returns how many it made.
func walk(t *testing.T, m *lift.Model, seed uint64, reached *census) (made int) {
	t.Helper()
	for _, kernel := range slices.Concat(m.Kernels...) {
		reached.kernels[kernel]++
	}
	for _, guide := range m.Guides {
		reached.guides[guide.Kind]++
	}
	s, d := state.New(m), random.New(seed, 0)
	for i := range s.Weights {
		s.Weights[i] = (1 + d.Fraction()) * float64(min(1, d.Below(8))) // what has no weight is skipped in prices
	}
	s.Reweigh()
	builder := construct.Builder{State: s, Random: d, Greedy: seed%2 == 0}
	generator := moves.NewGenerator(s, moves.Analyse(m, nil, nil), d)
	operators := generator.Operators()
	if !builder.Complete(t.Context()) || len(operators) == 0 {
		return 0
	}
	first := s.Assignment()
	for try := 0; try < 600 && made < 40 && !t.Failed(); try++ {
		s.Retarget(0)
		generator.Survey()
		if s.Surcharge(0.5); d.OneIn(4) {
			s.ClearSurcharges()
		}
		operator := operators[d.Below(len(operators))]
		// A compound move is built by applying steps, all of which must have been undone.
		held, amounts := s.Assignment(), slices.Clone(s.Amounts)
		generator.Noise, generator.Limit = d.Fraction(), 1e12*float64(d.Below(4))
		move := generator.Propose(operator)
		if !reflect.DeepEqual(s.Assignment(), held) || !slices.Equal(s.Amounts, amounts) {
			t.Errorf("proposing a move of the kind %+v changed %v to %v, or its amounts", operator.Kind, held, s.Assignment())
		}
		if move == nil {
			continue
		}
		before, price := slices.Clone(s.Amounts), s.Price(move)
		within, _ := s.PriceWithin(move, 4*d.Fraction()-1, &state.Parts{1, 1, 0})
		if !math.IsInf(within, 1) && within != price {
			t.Errorf("move %v: priced at %g, and part by part at %g", move, price, within)
		}
		if d.OneIn(3) {
			continue // pricing must leave no trace
		}
		applied := s.Apply(move)
		made, reached.made = made+1, reached.made+1
		reached.kinds[operator.Kind]++
		change, scale := 0.0, 1.0
		for i, amount := range s.Amounts {
			change += s.Weights[i] * float64(amount-before[i])
			scale += math.Abs(float64(amount)) + math.Abs(float64(before[i]))
		}
		if math.Abs(change-price) > 1e-6*scale || math.Abs(change-applied) > 1e-6*scale {
			t.Errorf("move %v: priced at %g, applied at %g, changed the accounts by %g", move, price, applied, change)
		}
		if compare(t, s, m.Source); d.OneIn(4) {
			for i, op := range move {
				move[i] = op.Undone()
			}
			s.Apply(move)
			compare(t, s, m.Source)
		}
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
	if hard := s.Amounts[len(m.Levels):][:s.Model.RuleAccounts]; len(hard) > 0 && slices.Min(hard) < 0 {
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

// A relaxation may put a state through pairs that are inadmissible, and the state does not count those as breaches.
func TestLoadDropsAnInadmissiblePairThatIsHeld(t *testing.T) {
	s := state.New(lifted(t, `
		entity Item for n in 1..2
		entity Group for n in 1..2
		assign Item to Group { Item.groups: 1, Group.items: any }
		forbid "barred" for g in Group, i in g.items: i.n == 1 and g.n == 1`))
	s.Apply(state.Move{state.OpOn(0, 0, 0, 1), state.OpOn(0, 1, 0, 1)})
	if s.Load(s.Assignment()); s.Has(0, 0, 0) || !s.Has(0, 1, 0) || s.Valid() {
		t.Errorf("got %v, valid %t; want only the second item placed", s.Assignment(), s.Valid())
	}
}
