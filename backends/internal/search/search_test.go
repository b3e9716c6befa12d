package search_test

import (
	"context"
	"flag"
	"reflect"
	"slices"
	"testing"

	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
	"asgc/backends/internal/search"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

var models = flag.Uint64("models", 300, "the number of random models")

// solve runs a method on a budget of moves, and checks its answer with the evaluator.
func solve(t *testing.T, method search.Method, job run.Job, target int64) run.Standing {
	t.Helper()
	ctx, finish := context.WithCancel(t.Context())
	defer finish()
	job.Board, job.Threads = run.NewBoard(job.Model, target, finish, nil), max(job.Threads, 1)
	if err := method.Solve(ctx, &job); err != nil {
		t.Error(err)
	}
	standing := job.Board.Standing()
	if err := standing.Contradiction(); err != nil {
		t.Error(err)
	}
	if best := standing.Best; best != nil {
		if report := eval.Score(job.Model, best.Assignment); !report.Valid() || !slices.Equal(report.Costs, best.Costs) {
			t.Errorf("%v is said to cost %v; the evaluator gives %v, valid %t", best.Assignment, best.Costs, report.Costs, report.Valid())
		}
	} else if standing.Closest == nil {
		t.Error("got neither an answer nor a closest attempt")
	}
	return standing
}

func TestTabuFindsWhatBruteForceFinds(t *testing.T) {
	feasibles, proved := 0, 0
	for seed := range *models {
		m, source := modeltest.Random(t, seed, modeltest.Tiny)
		want, _, feasible := modeltest.BruteForce(m)
		// Most need few moves, so the budget grows only for those that need it.
		var got run.Standing
		for _, moves := range []int64{2000, 200_000} {
			got = solve(t, search.Method{}, run.Job{Model: m, Seed: seed, MaxMoves: moves}, run.NoBound)
			if !feasible || got.Best != nil && slices.Equal(got.Best.Costs, want) {
				break
			}
		}
		switch {
		case feasible != (got.Best != nil):
			t.Errorf("got answer %v, but feasible is %t", got.Best, feasible)
		case feasible && !slices.Equal(got.Best.Costs, want):
			t.Errorf("got %v, want %v", got.Best.Costs, want)
		case feasible:
			feasibles++
			if got.Optimal() {
				proved++
			}
			for level, bound := range got.Bounds {
				if bound > want[level] {
					t.Errorf("level %d: the bound %d is above the optimum %d", level, bound, want[level])
				}
			}
		}
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, source)
		}
	}
	t.Logf("%d feasible, %d of them proved optimal", feasibles, proved)
	if feasibles < int(*models)/3 {
		t.Errorf("only %d of %d models were feasible", feasibles, *models)
	}
}

var methods = map[string]search.Method{
	"tabu":                    {},
	"tabu, first improvement": {FirstImprovement: true, RandomStart: true},
	"anneal":                  {Kind: search.Anneal},
	"anneal, best of five":    {Kind: search.Anneal, BestOf: 5},
	"genetic":                 {Kind: search.Genetic},
	"descent":                 {Kind: search.Descent},
	"greedy":                  {Kind: search.Greedy},
}

func TestSameSeedThreadsAndMovesGiveSameAnswer(t *testing.T) {
	for name, method := range methods {
		t.Run(name, func(t *testing.T) {
			for seed := range *models / 30 {
				m, source := modeltest.Random(t, seed, modeltest.Medium)
				job := run.Job{Model: m, Seed: seed, Threads: 3, MaxMoves: 30_000}
				first, second := solve(t, method, job, run.NoBound), solve(t, method, job, run.NoBound)
				if !reflect.DeepEqual(first, second) {
					t.Errorf("got %+v, then %+v", first, second)
				}
				if first.Moves > job.MaxMoves*11/10 {
					t.Errorf("priced %d moves on a budget of %d", first.Moves, job.MaxMoves)
				}
				if t.Failed() {
					t.Fatalf("seed %d:\n%s", seed, source)
				}
			}
		})
	}
}

// ladder has one best assignment, item n in group n, which costs 0.
const ladder = `
entity Item for n in 1..12
entity Group for n in 1..12
assign Item to Group { Item.groups: 1, Group.items: 1 }
minimize "distance" for g in Group: (sum(i.n for i in g.items) - g.n)^2
`

func TestEveryMethodReachesAnEasyOptimum(t *testing.T) {
	m := modeltest.Compile(t, ladder)
	for name, method := range methods {
		if method.Kind == search.Greedy {
			continue
		}
		// With neither a budget nor a deadline, the search must also stop by itself.
		if got := solve(t, method, run.Job{Model: m, Threads: 2}, run.NoBound); !got.Optimal() {
			t.Errorf("%s: got %v with bounds %v, want a proved cost of 0", name, got.Best, got.Bounds)
		}
	}
}

func TestStartIsKeptWhenNothingIsBetter(t *testing.T) {
	m := modeltest.Compile(t, `
		entity Item for n in 1..9
		entity Group for n in 1..3
		assign Item to Group { Item.groups: 1, Group.items: 3 }`)
	start := ir.Assignment{{{0, 4, 8}, {1, 2, 3}, {5, 6, 7}}}
	got := solve(t, search.Method{}, run.Job{Model: m, Start: start, MaxMoves: 1000}, run.NoBound)
	if !reflect.DeepEqual(got.Best.Assignment, start) {
		t.Errorf("got %v, want the start %v", got.Best.Assignment, start)
	}
	// One that breaks the sizes is mended, and as much of it kept as can be.
	start = ir.Assignment{{{0, 1, 2, 3, 4}, {}, {5, 6, 7}}}
	got = solve(t, search.Method{}, run.Job{Model: m, Start: start, MaxMoves: 1000}, run.NoBound)
	if want := (ir.Assignment{{{0, 1, 2}, {3, 4, 8}, {5, 6, 7}}}); !reflect.DeepEqual(got.Best.Assignment, want) {
		t.Errorf("got %v, want %v", got.Best.Assignment, want)
	}
}

func TestStopsAtTarget(t *testing.T) {
	const budget = 1 << 40
	got := solve(t, search.Method{RandomStart: true}, run.Job{Model: modeltest.Compile(t, ladder), MaxMoves: budget}, 40)
	if cost := got.Best.Costs[0]; cost > 40 || cost == 0 {
		t.Errorf("got cost %d, want the first that is at most 40", cost)
	}
}

func TestClosestAttemptBreaksOnlyWhatMustBreak(t *testing.T) {
	m := modeltest.Compile(t, `
		entity Item for n in 1..6
		entity Group for n in 1..2
		assign Item to Group { Item.groups: 1, Group.items: 3 }
		require "possible" for g in Group: any(i.n <= 2 for i in g.items)
		require "odd total": sum(i.n for i in Group["1"].items) == sum(i.n for i in Group["2"].items)`)
	got := solve(t, search.Method{}, run.Job{Model: m, MaxMoves: 20_000}, run.NoBound)
	if breaches := eval.Score(m, got.Closest).Breaches; len(breaches) != 1 || breaches[0].Rule.Name != "odd total" {
		t.Errorf("got %v, which breaks %v; want only the impossible rule broken", got.Closest, breaches)
	}
}
