package backends

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"asgc/backends/internal/run"
	"asgc/compile/ir"
)

func TestStatuses(t *testing.T) {
	model := compiled(t, pickOne)
	for want, post := range map[Status]func(*run.Board){
		Optimal:    func(b *run.Board) { b.Offer(answer(2)); b.Bound(0, 2) },
		Feasible:   func(b *run.Board) { b.Offer(answer(2)); b.Bound(0, 1) },
		Infeasible: func(b *run.Board) { b.OfferBroken(picking(1), 1); b.ProveInfeasible() },
		Unknown:    func(b *run.Board) { b.OfferBroken(picking(1), 1) },
	} {
		got, err := posting(post).named("fake").solve(t.Context(), model, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got.Status != want || (got.Assignments != nil) != want.Valid() || (got.Broken != nil) != (want == Unknown) {
			t.Errorf("got %+v, want %s", got, want)
		}
		if want == Feasible && (got.Objective != 2 || *got.Bound != 1 || *got.Gap != 0.5 || got.Goals[0] != Goal{"price", 2}) {
			t.Errorf("got %+v, want objective 2, bound 1 and gap 0.5", got)
		}
		if want == Unknown && (got.Broken[0].Rule != "too cheap" || got.Broken[0].Cases[0].Text != "Box 1, Thing 1") {
			t.Errorf("got %+v, want the closest attempt's broken rule", got.Broken)
		}
	}
}

func TestABackEndsFaultIsNeverAResult(t *testing.T) {
	model := compiled(t, pickOne)
	claim := func(a ir.Assignment, cost int64) func(*run.Board) {
		return func(b *run.Board) { b.Offer(run.Answer{Assignment: a, Costs: []int64{cost}, Backend: "fake"}) }
	}
	for want, post := range map[string]func(*run.Board){
		"at [1], but the evaluator at [2]": claim(picking(2), 1),
		`breaks "too cheap"`:               claim(picking(1), 1),
		`breaks "Box.things: 1"`:           claim(picking(2, 3), 5),
		"in one group twice":               claim(picking(2, 2), 4),
		"out of range":                     claim(picking(9), 9),
		"beats a proved bound":             func(b *run.Board) { b.Bound(0, 3); b.Offer(answer(2)) },
		"proved infeasible":                func(b *run.Board) { b.Offer(answer(2)); b.ProveInfeasible() },
		"breaks nothing":                   func(b *run.Board) { b.OfferBroken(picking(2), 1) },
		"oops":                             func(b *run.Board) { b.Offer(answer(2)); panic("oops") },
	} {
		result, err := posting(post).named("fake").solve(t.Context(), model, Options{})
		if result != nil || !errors.Is(err, ErrInternal) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v and %v, want only an internal error with %q", result, err, want)
		}
	}
}

func TestASolversFailureKeepsTheAnswer(t *testing.T) {
	result, err := script(func(_ context.Context, job *run.Job) error {
		job.Board.Offer(answer(3))
		return errors.New("the solver died")
	}).named("fake").solve(t.Context(), compiled(t, pickOne), Options{})
	if !errors.Is(err, ErrSolver) || err.Error() != "the solver died" || result.Status != Feasible || result.Objective != 3 {
		t.Errorf("got %+v and %v, want the answer and the failure", result, err)
	}
}

// TestTheTimeLimitHolds runs on a simulated clock, so load does not affect it.
func TestTheTimeLimitHolds(t *testing.T) {
	model := compiled(t, pickOne)
	for name, test := range map[string]struct {
		afterStop time.Duration
		want      float64
	}{
		"a last answer is waited for":           {5 * time.Millisecond, 2},
		"a back end that overstays is given up": {time.Hour, 3},
	} {
		for _, limit := range []time.Duration{100 * time.Millisecond, time.Minute} {
			synctest.Test(t, func(t *testing.T) {
				began := time.Now()
				result, err := script(func(ctx context.Context, job *run.Job) error {
					job.Board.Offer(answer(3))
					<-ctx.Done()
					time.Sleep(test.afterStop)
					job.Board.Offer(answer(2))
					return ctx.Err()
				}).named("fake").solve(t.Context(), model, Options{TimeLimit: limit})
				if took := time.Since(began); err != nil || result.Objective != test.want || took > limit || took < limit*8/10 {
					t.Errorf("%s: got %+v and %v after %v, want %v just within %v", name, result, err, took, test.want, limit)
				}
				time.Sleep(2 * test.afterStop)
			})
		}
	}
}

func TestProgressHistoryAndTarget(t *testing.T) {
	model := compiled(t, pickOne)
	synctest.Test(t, func(t *testing.T) {
		var seen []float64
		result, err := script(func(ctx context.Context, job *run.Job) error {
			for _, price := range []int32{3, 2} {
				time.Sleep(125 * time.Millisecond)
				job.Board.Offer(answer(price))
			}
			<-ctx.Done()
			return nil
		}).named("fake").solve(t.Context(), model, Options{Target: new(2.5), Progress: func(p Progress) { seen = append(seen, p.Objective) }})
		if err != nil {
			t.Fatal(err)
		}
		if want := []Point{{0.125, 3, "fake"}, {0.25, 2, "fake"}}; !slices.Equal(result.History, want) || !slices.Equal(seen, []float64{0, 3}) {
			t.Errorf("got history %v and progress %v, want %v and [0 3]", result.History, seen, want)
		}
	})
}

func TestALongHistoryKeepsItsEnds(t *testing.T) {
	j := newJournal(&problem{pinned: &ir.Model{Levels: []ir.Level{{Den: 1}}}})
	for cost := int64(5000); cost > 0; cost-- {
		j.note(run.Standing{Best: &run.Answer{Costs: []int64{cost}}})
	}
	history, _ := j.contents()
	if first, last := history[0], history[len(history)-1]; len(history) > longestHistory || first.Objective != 5000 || last.Objective != 1 {
		t.Errorf("got %d points from %v to %v", len(history), first, last)
	}
}

func TestTargetCost(t *testing.T) {
	for _, test := range []struct {
		level  ir.Level
		target float64
		want   int64
	}{
		{ir.Level{Den: 1}, 7.9, 7},
		{ir.Level{Den: 1}, -7.1, -8},
		{ir.Level{Den: 1, Maximize: true}, 7.1, -8},
		{ir.Level{Den: 1, Maximize: true}, -7.9, 7},
		{ir.Level{Den: 1000}, 1e-3, 1},
		{ir.Level{Den: 1000, Maximize: true}, 1e-3, -1},
		{ir.Level{Den: 100}, 0.29, 29},                 // 0.29 * 100 is just under 29
		{ir.Level{Den: 100, Maximize: true}, 0.07, -7}, // 0.07 * 100 is just over 7
		{ir.Level{Den: 3}, 1.0 / 3, 1},
		{ir.Level{Den: 1}, math.MaxFloat64, ir.MaxScaled - 1},
		{ir.Level{Den: 1, Maximize: true}, math.MaxFloat64, -ir.MaxScaled},
	} {
		if got := targetCost(&ir.Model{Levels: []ir.Level{test.level}}, &test.target); got != test.want {
			t.Errorf("%+v, target %v: got %d, want %d", test.level, test.target, got, test.want)
		}
	}
}

func TestBadOptions(t *testing.T) {
	model := compiled(t, pickOne)
	for want, options := range map[string]Options{
		`no back end "tabo"`: {Backend: "tabo"},
		"time limit":         {TimeLimit: -1},
		"finite":             {Target: new(math.NaN())},
		"threads":            {Threads: 1 << 20},
		"moves":              {MaxMoves: -1},
		"neighbours":         {BestOf: -1},
		"Nobody":             {Start: map[string]map[string][]string{"Box.things": {"1": {"Nobody"}}}},
	} {
		if result, err := Solve(t.Context(), model, options); result != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v and %v, want an error with %q", result, err, want)
		}
	}
}

func TestAnEarlyAnswerStandsIfThereIsNoTimeToScoreTheLast(t *testing.T) {
	p, err := newProblem(compiled(t, pickOne), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for took, want := range map[time.Duration]int64{time.Millisecond: 2, time.Hour: 3} {
		s := &supervisor{problem: p, journal: newJournal(p), job: run.Job{Model: p.solved()}}
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		s.early = &rehearsal{verdict: verdict{Standing: run.Standing{Best: new(answer(3))}}, took: took}
		o, err := s.run(ctx, posting(func(b *run.Board) { b.Offer(answer(2)) }))
		cancel()
		if err != nil || o.Best.Costs[0] != want || (len(o.warnings) > 0) != (want == 3) {
			t.Errorf("scoring in %v: got %+v and %v, want cost %d", took, o, err, want)
		}
	}
}
