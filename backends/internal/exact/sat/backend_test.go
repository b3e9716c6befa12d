package sat

import (
	"context"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"asgc/backends/internal/exact/sat/dimacs"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

var models = flag.Uint64("models", 80, "how many random models to try on each solver")

// solve runs the back end until the board has enough. prepare may be nil.
func solve(ctx context.Context, solver string, m *ir.Model, target int64, prepare func(*run.Job)) (run.Standing, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	job := &run.Job{Model: m, Board: run.NewBoard(m, target, cancel, nil), Threads: 1}
	if prepare != nil {
		prepare(job)
	}
	err := Backend{Solver: solver}.Solve(ctx, job)
	return job.Board.Standing(), err
}

func eachSolver(t *testing.T, test func(t *testing.T, solver string)) {
	for _, solver := range []string{dimacs.Builtin, "cadical"} {
		t.Run(solver, func(t *testing.T) {
			if _, err := dimacs.Find(solver); err != nil && os.Getenv("CI") != "true" {
				t.Skip(err)
			}
			test(t, solver)
		})
	}
}

func TestAgreesWithBruteForce(t *testing.T) {
	eachSolver(t, func(t *testing.T, solver string) {
		for seed := range *models {
			m, source := modeltest.Random(t, seed, modeltest.Tiny)
			want, _, feasible := modeltest.BruteForce(m)
			got, err := solve(t.Context(), solver, m, run.NoBound, func(job *run.Job) { job.Seed = seed })
			if err != nil || got.Infeasible == feasible || feasible && (!got.Optimal() || !slices.Equal(got.Best.Costs, want)) {
				t.Errorf("seed %d: got %+v, %v, want %v (feasible = %v)\n%s", seed, got, err, want, feasible, source)
			}
		}
	})
}

// jobs has the optimum 6, which is also its first bound.
const jobs = `
entity Job for number in 1..6
entity Agent for number in 1..4
assign Job to Agent { Job.agents: 1  Agent.jobs: at most 2 }
minimize "cost" for j in Job, a in j.agents: 1 + (j.number + a.number) % 4
`

// dear is a valid assignment of jobs that is far from the optimum.
var dear = ir.Assignment{{{1, 5}, {0, 4}, {3}, {2}}}

// script returns the path of a shell script that stands for a solver.
func script(t *testing.T, body string) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("needs a Unix shell")
	}
	path := filepath.Join(t.TempDir(), "odd")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+body+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestStopsAtTheTarget(t *testing.T) {
	m := modeltest.Compile(t, jobs+`minimize "balance" for a in Agent: sum(j.number for j in a.jobs)^2`)
	optimum, _, _ := modeltest.BruteForce(m)
	got, err := solve(t.Context(), dimacs.Builtin, m, optimum[0]+10, func(job *run.Job) { job.Start = dear })
	if err != nil || got.Best.Costs[0] > optimum[0]+10 || got.Optimal() {
		t.Errorf("got %+v, %v, want at most %d and no proof", got, err, optimum[0]+10)
	}
}

func TestASolversFailureKeepsTheStart(t *testing.T) {
	got, err := solve(t.Context(), script(t, "echo broken >&2; exit 1"), modeltest.Compile(t, jobs), run.NoBound,
		func(job *run.Job) { job.Start = dear })
	if err == nil || !strings.Contains(err.Error(), "broken") || got.Best == nil || got.Optimal() {
		t.Errorf("got %+v, %v, want the start and an error", got, err)
	}
}

func TestAnotherBackEndsAnswerEndsAProbe(t *testing.T) {
	m := modeltest.Compile(t, jobs)
	costs, best, _ := modeltest.BruteForce(m)
	var board *run.Board
	board = run.NewBoard(m, run.NoBound, func() {}, func(s run.Standing) {
		if s.Best == nil {
			go board.Offer(run.Answer{Assignment: best, Costs: costs})
		}
	})
	err := Backend{Solver: script(t, "exec sleep 600")}.Solve(t.Context(), &run.Job{Model: m, Board: board})
	if err != nil || !board.Standing().Optimal() {
		t.Errorf("got %+v, %v, want a proof", board.Standing(), err)
	}
}

func TestAStopProvesNothing(t *testing.T) {
	m := modeltest.Compile(t, jobs)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	got, err := solve(ctx, script(t, "exec sleep 600"), m, run.NoBound, func(job *run.Job) {
		job.Board = run.NewBoard(m, run.NoBound, cancel, func(s run.Standing) {
			if s.Bounds[0] != run.NoBound {
				cancel()
			}
		})
		job.Start = dear
	})
	if err != nil || got.Optimal() || got.Infeasible || !slices.Equal(got.Best.Costs, eval.Score(m, dear).Costs) {
		t.Errorf("got %+v, %v, want only the start", got, err)
	}
}

func TestMissingSolver(t *testing.T) {
	_, err := solve(t.Context(), "no-such-solver", modeltest.Compile(t, jobs), run.NoBound, nil)
	if _, ok := errors.AsType[*dimacs.MissingError](err); !ok {
		t.Errorf("got %v, want a missing solver", err)
	}
}
