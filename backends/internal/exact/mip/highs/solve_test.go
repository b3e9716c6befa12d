package highs

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"time"

	"asgc/backends/internal/exact/linear"
	"asgc/backends/internal/exact/linear/lineartest"
)

// underNode returns the npm package, which CI has.
func underNode(t *testing.T) Solver {
	t.Helper()
	solver, err := findPackage()
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	return solver
}

func eachSolver(t *testing.T, test func(*testing.T, Solver)) {
	t.Run("npm", func(t *testing.T) { test(t, underNode(t)) })
	t.Run("native", func(t *testing.T) {
		solver, err := Find("highs")
		if err != nil {
			t.Skip("there is no native highs on PATH")
		}
		test(t, solver)
	})
}

func TestAgreesWithBruteForce(t *testing.T) {
	defer KeepWarm()()
	eachSolver(t, func(t *testing.T, solver Solver) {
		random := rand.New(rand.NewPCG(1, 2))
		for range 150 {
			p := lineartest.Random(random)
			request, want := Request{Problem: p, Objective: p.Objectives[0], Seed: random.Uint64()}, int64(math.MaxInt64)
			request.SkipPresolve = random.IntN(2) == 0
			for values := range lineartest.Points(p) {
				if p.Check(values) == nil {
					want = min(want, request.Objective.Value(values))
				}
				if random.IntN(20) == 0 {
					request.Start = slices.Clone(values) // feasible or not
				}
			}
			got, err := solver.Solve(t.Context(), request)
			switch {
			case err != nil:
				t.Fatalf("%+v: %v", p, err)
			case want == math.MaxInt64 && got.Status == Infeasible:
			case got.Status != Optimal || got.Bound != want || p.Check(got.Values) != nil || request.Objective.Value(got.Values) != want:
				t.Fatalf("%+v: got %+v, want %d", p, got, want)
			}
		}
	})
}

// marketSplit has solutions that are easy to find, a positive bound, and an
// optimum that is out of reach. The start is its worst solution.
func marketSplit() Request {
	const rows, columns = 8, 70
	random := rand.New(rand.NewPCG(3, 4))
	r := Request{Problem: &linear.Problem{Variables: slices.Repeat([]linear.Variable{{High: 1}}, columns)}, Start: make([]int64, columns)}
	for range rows {
		var row linear.Row
		for v := range linear.Var(columns) {
			row.Terms = append(row.Terms, linear.Term{Var: v, Coefficient: 1 + random.Int64N(99)})
			row.Low += row.Terms[v].Coefficient / 2
		}
		slack := linear.Term{Var: linear.Var(len(r.Problem.Variables)), Coefficient: 1}
		row.Terms, row.High = append(row.Terms, slack), row.Low
		r.Problem.Variables = append(r.Problem.Variables, linear.Variable{High: row.Low})
		r.Problem.Rows, r.Start = append(r.Problem.Rows, row), append(r.Start, row.Low)
		r.Objective.Terms = append(r.Objective.Terms, slack)
	}
	r.Objective.Constant = 1000
	return r
}

func TestReportsAsItGoesAndStopsOnDemand(t *testing.T) {
	eachSolver(t, func(t *testing.T, solver Solver) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		r, improved, bounded := marketSplit(), false, false
		stopOnBoth := func() {
			if improved && bounded {
				cancel()
			}
		}
		r.Improved = func(values []int64) { improved = r.Objective.Value(values) < r.Objective.Value(r.Start); stopOnBoth() }
		r.Bounded = func(cost int64) { bounded = cost >= 1000; stopOnBoth() }
		got, err := solver.Solve(ctx, r)
		if err != nil || got.Status != Stopped || !improved || !bounded || r.Problem.Check(got.Values) != nil {
			t.Errorf("got %+v, %v; improved = %v, bounded = %v", got, err, improved, bounded)
		}
	})
}

func TestStopsByItselfAtALimit(t *testing.T) {
	defer KeepWarm()()
	eachSolver(t, func(t *testing.T, solver Solver) {
		for _, limit := range []Limit{{Time: 100 * time.Millisecond}, {Root: true}} {
			r := marketSplit()
			r.Limit = limit
			if got, err := solver.Solve(t.Context(), r); err != nil || got.Status != Stopped {
				t.Errorf("%+v: got %+v, %v", limit, got, err)
			}
		}
	})
}

func TestWarmStartIsTheFirstSolution(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := marketSplit()
	r.Start[5] = 1
	for i, row := range r.Problem.Rows {
		r.Start[len(r.Start)-len(r.Problem.Rows)+i] -= row.Terms[5].Coefficient
	}
	var found [][]int64
	r.Improved = func(values []int64) { found = append(found, values); cancel() }
	if _, err := underNode(t).Solve(ctx, r); err != nil || !slices.Equal(found[0], r.Start) {
		t.Errorf("got %v, %v, want %v first", found, err, r.Start)
	}
}

func TestKeepWarm(t *testing.T) {
	solver, release := underNode(t), KeepWarm()
	defer release()
	var used []*worker
	for range 2 {
		inner := KeepWarm()
		if err := solver.probe(t.Context()); err != nil {
			t.Fatal(err)
		}
		inner()
		used = append(used, idle.workers[solver]...)
	}
	if len(used) != 2 || used[0] != used[1] {
		t.Fatalf("got workers %v, want the same one twice", used)
	}
	release()
	if used[0].process.Wait(); idle.take(solver) != nil {
		t.Error("a worker is left after the last release")
	}
}

func TestNeedsNoSolver(t *testing.T) {
	var none Solver
	got, err := none.Solve(t.Context(), Request{Problem: &linear.Problem{}, Objective: linear.Objective{Constant: 4}})
	if err != nil || got.Status != Optimal || got.Bound != 4 || got.Values == nil {
		t.Errorf("without variables: got %+v, %v, want the optimum 4", got, err)
	}
	got, err = none.Solve(t.Context(), Request{Problem: &linear.Problem{Rows: []linear.Row{{Low: 1, High: 2}}}})
	if err != nil || got.Status != Infeasible {
		t.Errorf("with an empty row: got %+v, %v, want infeasible", got, err)
	}
	_, err = none.Solve(t.Context(), Request{Problem: &linear.Problem{Variables: []linear.Variable{{High: 1 << 55}}}})
	if !errors.Is(err, ErrRange) {
		t.Errorf("got %v, want ErrRange", err)
	}
}
