package mip

import (
	"context"
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"asgc/backends/internal/exact/exhaustive"
	"asgc/backends/internal/exact/mip/highs"
	"asgc/backends/internal/exact/sat"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
	"asgc/backends/internal/search"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

var (
	firstSeed = flag.Uint64("first", 0, "the seed of the first random model")
	seeds     = flag.Uint64("models", 300, "the number of random models")
	patience  = flag.Duration("patience", 2*time.Minute, "how long one back end may take on one model")
)

func needHiGHS(t *testing.T) {
	t.Helper()
	if _, err := highs.Find(""); err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
	t.Cleanup(highs.KeepWarm())
}

// solve runs a back end on a job until it ends, and checks its answer's costs. The
// board does not cancel it, since that would end the Node process that tests share.
func solve(t *testing.T, backend run.Backend, job run.Job) (run.Standing, error) {
	t.Helper()
	job.Board, job.Threads = run.NewBoard(job.Model, run.NoBound, func() {}, nil), 1
	ctx, cancel := context.WithTimeout(t.Context(), *patience)
	defer cancel()
	err := run.Guard(func() error { return backend.Solve(ctx, &job) })
	standing := job.Board.Standing()
	if best := standing.Best; best != nil {
		if report := eval.Score(job.Model, best.Assignment); !report.Valid() || !slices.Equal(report.Costs, best.Costs) {
			t.Errorf("%T posted costs %v for an assignment with costs %v, valid=%v", backend, best.Costs, report.Costs, report.Valid())
		}
	}
	return standing, err
}

// checkProof tests that a back end proves what brute force has found.
func checkProof(t *testing.T, backend run.Backend, job run.Job, costs []int64, feasible bool) bool {
	t.Helper()
	s, err := solve(t, backend, job)
	switch {
	case err != nil:
		t.Errorf("%T: %v", backend, err)
	case s.Infeasible == feasible:
		t.Errorf("%T: got infeasible=%v, want %v", backend, s.Infeasible, !feasible)
	case feasible && (!s.Optimal() || !slices.Equal(s.Best.Costs, costs)):
		t.Errorf("%T: got the answer %v and bounds %v, want the optimum %v", backend, s.Best, s.Bounds, costs)
	default:
		return true
	}
	return false
}

// Run more with, for example, -args -first=300 -models=10000.
func TestBackEndsAgreeOnRandomModels(t *testing.T) {
	needHiGHS(t)
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		m, source := modeltest.Random(t, seed, modeltest.Tiny)
		if !agree(t, m, seed) {
			t.Logf("seed %d:\n%s", seed, source)
		}
	}
}

// The search proves a flow's optimum without a move. Brute force checks the tiny ones too.
func TestFlowAgreesWithMIP(t *testing.T) {
	needHiGHS(t)
	for seed := *firstSeed; seed < *firstSeed+*seeds/10; seed++ {
		size := []modeltest.Size{modeltest.Tiny, modeltest.Medium}[seed%2]
		source := modeltest.FlowSource(seed, size)
		if size == modeltest.Medium && strings.Contains(source, "pairs(") {
			continue // goals on pairs take mip minutes at this size
		}
		m := modeltest.Compile(t, source)
		flow, err := solve(t, search.Method{}, run.Job{Model: m, MaxMoves: 1})
		var costs []int64
		feasible := flow.Best != nil
		if feasible {
			costs = flow.Best.Costs
		}
		if err != nil || feasible && !flow.Optimal() {
			t.Errorf("got the error %v, and the bounds %v for %v", err, flow.Bounds, costs)
		}
		if size == modeltest.Tiny {
			if want, _, _ := modeltest.BruteForce(m); !slices.Equal(costs, want) {
				t.Errorf("got %v, want %v", costs, want)
			}
		}
		if !checkProof(t, Backend{}, run.Job{Model: m}, costs, feasible) || t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, source)
		}
	}
}

// The random models have no variance whose number of terms is decided.
func TestBackEndsAgreeOnVariance(t *testing.T) {
	needHiGHS(t)
	agree(t, modeltest.Compile(t, `
entity Item for level in {1, 2, 4, 7}
entity Group for number in 1..2
assign Item to Group { Item.groups: 1, Group.items: 1..3 }
minimize "variety" for g in Group: variance(i.level for i in g.items)`), 0)
}

// One goal's weights go by group and the other's by item, so neither table can absorb the other.
func TestBackEndsAgreeOnCrossedWeights(t *testing.T) {
	needHiGHS(t)
	agree(t, modeltest.Compile(t, `
		entity Item for n in 1..4
		entity Group for n in 1..3
		assign Item to Group { Item.groups: 1  Group.items: 1..2 }
		minimize "by group" for g in Group, i in g.items: g.n
		minimize "by item" for g in Group, i in g.items: i.n`), 0)
}

func agree(t *testing.T, m *ir.Model, seed uint64) bool {
	t.Helper()
	costs, _, feasible := modeltest.BruteForce(m)
	job := run.Job{Model: m, Seed: seed}
	if seed%2 == 1 { // a start, which may break rules
		for a := range modeltest.Assignments(m) {
			job.Start = a.Clone()
			break
		}
	}
	agreed := true
	for _, backend := range []run.Backend{Backend{}, sat.Backend{}, exhaustive.Backend{}} {
		agreed = checkProof(t, backend, job, costs, feasible) && agreed
	}
	job.MaxMoves = 2000
	s, err := solve(t, search.Method{Kind: search.Tabu}, job)
	switch {
	case err != nil:
		t.Errorf("tabu: %v", err)
	case s.Best != nil && (!feasible || slices.Compare(s.Best.Costs, costs) < 0):
		t.Errorf("tabu: got %v, which beats the optimum %v", s.Best.Costs, costs)
	case feasible && (s.Infeasible || slices.Compare(s.Bounds, costs) > 0):
		t.Errorf("tabu: got infeasible=%v and bounds %v, against the optimum %v", s.Infeasible, s.Bounds, costs)
	default:
		return agreed
	}
	return false
}
