package sat

import (
	"slices"
	"testing"
	"time"

	"asgc/backends/internal/exact/sat/dimacs"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// begin returns a search with the built-in solver, and offers the start if there is one.
func begin(t *testing.T, m *ir.Model, start ir.Assignment, patience time.Duration) *search {
	t.Helper()
	solver, err := dimacs.Find(dimacs.Builtin)
	if err != nil {
		t.Fatal(err)
	}
	job := &run.Job{Model: m, Board: run.NewBoard(m, run.NoBound, func() {}, nil)}
	if start != nil {
		job.Board.Offer(run.Answer{Assignment: start, Costs: eval.Score(m, start).Costs})
	}
	exact, err := newProber(t.Context(), job, solver, false)
	if err != nil {
		t.Fatal(err)
	}
	s := newSearch(exact, patience)
	s.grain, s.patience = 1, patience
	return s
}

// With so little patience, probes are cut off at every stage.
func TestTimeOutsNeverChangeTheOptimum(t *testing.T) {
	for seed := range *models / 2 {
		m, source := modeltest.Random(t, seed, modeltest.Tiny)
		want, _, feasible := modeltest.BruteForce(m)
		s := begin(t, m, nil, 100*time.Microsecond)
		err := s.run(t.Context())
		if got := s.board.Standing(); err != nil || got.Infeasible == feasible || feasible && (!got.Optimal() || !slices.Equal(got.Best.Costs, want)) {
			t.Errorf("seed %d: got %+v, %v, want %v\n%s", seed, got, err, want, source)
		}
	}
}

func TestNeighbourhoodsImproveAndProveNothing(t *testing.T) {
	s := begin(t, modeltest.Compile(t, jobs), dear, time.Minute)
	s.board.Bound(0, 6)
	if err := s.improveNearby(t.Context()); err != nil || s.board.Standing().Best.Costs[0] != 6 {
		t.Errorf("got %+v, %v, want the cost 6", s.board.Standing().Best, err)
	}
	s = begin(t, modeltest.Compile(t, jobs), s.board.Standing().Best.Assignment, 50*time.Millisecond)
	s.board.Bound(0, 0)
	if err := s.improveNearby(t.Context()); err != nil || s.board.Standing().Bounds[0] != 0 {
		t.Errorf("got %+v, %v, want the bound unchanged", s.board.Standing(), err)
	}
}

func TestFlatteningFindsAnEvenSpread(t *testing.T) {
	m := modeltest.Compile(t, `
entity Player for number in 1..9
entity Table for day in 1..4, number in 1..3
assign Player to Table { Player.tables: 1 per day  Table.players: 3 }
minimize "uneven" for a, b in pairs(Player): meetings(a, b)^2`)
	sameEveryDay := slices.Repeat([][]int32{{0, 1, 2}, {3, 4, 5}, {6, 7, 8}}, 4)
	s := begin(t, m, ir.Assignment{sameEveryDay}, time.Minute)
	s.board.Bound(0, 0)
	if err := s.flatten(t.Context()); err != nil || s.board.Standing().Best.Costs[0] != 36 {
		t.Errorf("got %+v, %v, want each of the 36 pairs to meet once", s.board.Standing().Best, err)
	}
}
