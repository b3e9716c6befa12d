package ground

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"asgc/backends/internal/exact/linear"
	"asgc/backends/internal/exact/mip/highs"
	"asgc/backends/internal/modeltest"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

var (
	firstSeed = flag.Uint64("first", 0, "the seed of the first random model")
	seeds     = flag.Uint64("models", 250, "the number of random models")
)

func build(t *testing.T, m *ir.Model, options Options) *Form {
	t.Helper()
	form, err := Build(t.Context(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	return form
}

func eachRandomModel(t *testing.T, size modeltest.Size, count uint64, test func(*testing.T, *ir.Model)) {
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m, source := modeltest.Random(t, seed, size)
			t.Log(source)
			test(t, m)
		})
	}
}

// everyAssignment returns the assignments that keep to the sizes, shuffled.
func everyAssignment(m *ir.Model) []ir.Assignment {
	var all []ir.Assignment
	for a := range modeltest.Assignments(m) {
		all = append(all, a.Clone())
	}
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all
}

// someAssignments returns assignments that keep to the sizes, where they are too many to list.
func someAssignments(t *testing.T, solver highs.Solver, m *ir.Model, count int) []ir.Assignment {
	t.Helper()
	sizesOnly := *m
	sizesOnly.Rules, sizesOnly.Levels = nil, nil
	form, random := build(t, &sizesOnly, Options{KeepSymmetry: true}), rand.New(rand.NewPCG(1, 2))
	var found []ir.Assignment
	for range count {
		var objective linear.Objective
		for v := range form.Problem.Variables {
			objective.Terms = append(objective.Terms, linear.Term{Var: linear.Var(v), Coefficient: 2*random.Int64N(10) - 9})
		}
		result, err := solver.Solve(t.Context(), highs.Request{Problem: form.Problem, Objective: objective})
		if err != nil {
			t.Fatal(err)
		}
		if result.Status == highs.Optimal {
			found = append(found, form.Assignment(result.Values))
		}
	}
	return found
}

// checkValues tests that the form has each valid assignment, at its true costs, and no other.
func checkValues(t *testing.T, m *ir.Model, assignments []ir.Assignment) {
	t.Helper()
	whole, broken := build(t, m, Options{KeepSymmetry: true}), build(t, m, Options{})
	for _, a := range assignments {
		report := eval.Score(m, a)
		for _, form := range []*Form{whole, broken} {
			values, ok := form.Values(a)
			if ok != report.Valid() {
				t.Fatalf("%v: the form says valid=%v (%v), the evaluator %v", a, ok, form.Problem.Check(values), report.Valid())
			}
			if !ok {
				continue
			}
			var costs []int64
			for _, objective := range form.Problem.Objectives {
				costs = append(costs, objective.Value(values))
			}
			back := eval.Score(m, form.Assignment(values))
			if !slices.Equal(costs, report.Costs) || !slices.Equal(back.Costs, costs) || !back.Valid() {
				t.Fatalf("%v: got costs %v, and %v read back; want %v", a, costs, back.Costs, report.Costs)
			}
		}
	}
}

func TestTrueValuesKeepToEveryRow(t *testing.T) {
	eachRandomModel(t, modeltest.Tiny, *seeds, func(t *testing.T, m *ir.Model) { checkValues(t, m, everyAssignment(m)) })
}

func findHiGHS(t *testing.T) highs.Solver {
	t.Helper()
	solver, err := highs.Find("")
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	t.Cleanup(highs.KeepWarm())
	return solver
}

// pinned returns the form's problem without its redundant rows and with its pairs
// fixed to those of a, or nil if a has a pair that the form has ruled out.
func pinned(form *Form, a ir.Assignment) *linear.Problem {
	p := &linear.Problem{Variables: slices.Clone(form.Problem.Variables)}
	p.Rows = slices.DeleteFunc(slices.Clone(form.Problem.Rows), func(r linear.Row) bool { return r.Redundant })
	next := 0
	for pair := atom(1); pair < form.pairs.end; pair++ {
		assign, ends := form.pairs.locate(pair)
		there := slices.Contains(a[assign.Index][ends[ir.GroupSide]], int32(ends[ir.ItemSide]))
		if state := form.pairs.state[pair]; state == open {
			p.Variables[next].Low, p.Variables[next].High = bit(there), bit(there)
			next++
		} else if there != (state == present) {
			return nil
		}
	}
	return p
}

// checkCheating tests on some assignments that no values of the other variables
// make an invalid one pass, or a valid one cost less.
func checkCheating(t *testing.T, solver highs.Solver, m *ir.Model, assignments []ir.Assignment) {
	t.Helper()
	form := build(t, m, Options{KeepSymmetry: true})
	const samples = 3 // of the valid ones, and of the others
	tried := map[bool]int{}
	for _, a := range assignments {
		report, p := eval.Score(m, a), pinned(form, a)
		if p == nil || tried[report.Valid()] == samples {
			continue
		}
		tried[report.Valid()]++
		objectives := form.Problem.Objectives
		if !report.Valid() {
			objectives = []linear.Objective{{}}
		}
		for level, objective := range objectives {
			result, err := solver.Solve(t.Context(), highs.Request{Problem: p, Objective: objective})
			switch {
			case err != nil:
				t.Fatal(err)
			case report.Valid() != (result.Status == highs.Optimal):
				t.Fatalf("%v: valid=%v, but HiGHS ends with status %d", a, report.Valid(), result.Status)
			case report.Valid() && result.Bound != report.Costs[level]:
				t.Fatalf("%v: got cost %d at level %d, want %d", a, result.Bound, level, report.Costs[level])
			}
		}
	}
}

func TestNoVariableCanCheat(t *testing.T) {
	solver := findHiGHS(t)
	eachRandomModel(t, modeltest.Tiny, *seeds, func(t *testing.T, m *ir.Model) { checkCheating(t, solver, m, everyAssignment(m)) })
}

// Longer sums take other paths than those of tiny models.
func TestMediumModelsAreExact(t *testing.T) {
	solver := findHiGHS(t)
	eachRandomModel(t, modeltest.Medium, *seeds/10, func(t *testing.T, m *ir.Model) {
		assignments := someAssignments(t, solver, m, 3)
		goalsOnly := *m // few assignments keep to all rules
		goalsOnly.Rules = slices.DeleteFunc(slices.Clone(m.Rules), func(r *ir.Rule) bool { return r.Verb.Hard() })
		for _, m := range []*ir.Model{m, &goalsOnly} {
			checkValues(t, m, assignments)
			checkCheating(t, solver, m, assignments)
		}
	})
}
