package backends

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"asgc/backends/internal/run"
)

func failing(err error) script { return func(context.Context, *run.Job) error { return err } }

func TestCompareTabulates(t *testing.T) {
	model := compiled(t, pickOne)
	synctest.Test(t, func(t *testing.T) {
		prover := posting(func(b *run.Board) { b.Offer(answer(3)); b.Bound(0, 2) }).named("prover")
		prover.exact = true
		lucky := script(func(_ context.Context, job *run.Job) error {
			time.Sleep(time.Duration(job.Seed) * time.Second)
			job.Board.Offer(answer(2 + int32(job.Seed%2)))
			return nil
		})
		entries := []entry{
			prover,
			lucky.named("lucky"),
			failing(errors.New("install it")).named("missing"),
			failing(&run.TooLargeError{}).named("small"),
		}
		got, err := compare(t.Context(), model, entries, CompareOptions{Options: Options{Seed: 1}, Runs: 4})
		if err != nil {
			t.Fatal(err)
		}
		if got.Best.Status != Optimal || got.Best.Objective != 2 {
			t.Errorf("got %+v, want one row's answer proved by another's bound", got.Best)
		}
		if r := got.Rows[0]; len(r.Runs) != 1 || r.Hits != 0 || *r.Gap != 1.0/3 {
			t.Errorf("got %+v, want one run with a gap of a third", r)
		}
		if r := got.Rows[1]; r.Best.Status != Feasible || r.Mean != 2.5 || r.Hits != 2 || *r.Gap != 0 || r.TimeToBest != 3 {
			t.Errorf("got %+v, want mean 2.5, 2 hits, no gap and 3 s to best", r)
		}
		if missing, small := got.Rows[2], got.Rows[3]; missing.Best != nil || !errors.Is(missing.Err, ErrSolver) || !errors.Is(small.Err, ErrTooLarge) {
			t.Errorf("got %+v and %+v, want rows that say why they did not run", missing, small)
		}
	})
}

func TestContradictionsAreErrors(t *testing.T) {
	model := compiled(t, pickOne)
	finder := posting(func(b *run.Board) { b.Offer(answer(2)) }).named("finder")
	for _, post := range []func(*run.Board){
		func(b *run.Board) { b.ProveInfeasible() },
		func(b *run.Board) { b.Offer(answer(3)); b.Bound(0, 3) },
	} {
		liar := posting(post).named("liar")
		for _, entries := range [][]entry{{liar, finder}, {finder, liar}} {
			got, err := compare(t.Context(), model, entries, CompareOptions{})
			if got != nil || !errors.Is(err, ErrInternal) || !strings.Contains(err.Error(), "liar and finder contradict") {
				t.Errorf("got %v and %v, want a contradiction that names both", got, err)
			}
		}
	}
}

func TestCompareFailsIfNothingCanRun(t *testing.T) {
	got, err := compare(t.Context(), compiled(t, pickOne), []entry{failing(errors.New("install it")).named("missing")}, CompareOptions{})
	if !errors.Is(err, ErrSolver) || len(got.Rows) != 1 || got.Best.Status != Unknown {
		t.Errorf("got %+v and %v, want the row and its error", got, err)
	}
}
