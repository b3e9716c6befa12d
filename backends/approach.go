package backends

import (
	"context"
	"time"

	"asgc/backends/internal/run"
	"asgc/backends/internal/search"
	"asgc/backends/internal/variant"
	"asgc/compile/eval"
)

// An approach takes at most a quarter of the time or the moves, and at most longestApproach.
const (
	approachShare   = 4
	longestApproach = 2 * time.Second
)

// An approach starts a back end from the valid assignment that is nearest to an
// old one. Where goals outweigh changes, a search that mends the old one by
// itself strays far on the way, and seldom finds the way back.
type approach struct {
	backend run.Backend
	nearest *variant.Keeping // with changes first
}

// Solve implements run.Backend.
func (a approach) Solve(ctx context.Context, job *run.Job) error {
	if eval.Score(job.Model, a.nearest.Old).Valid() {
		return a.backend.Solve(ctx, job)
	}
	// A search that sees no deadline stops once it has stalled.
	brief, stop := context.WithCancel(context.WithoutCancel(ctx))
	defer stop()
	defer context.AfterFunc(ctx, stop)()
	first, second := *job, *job
	if job.MaxMoves > 0 {
		first.MaxMoves = max(job.MaxMoves/approachShare, 1)
		second.MaxMoves = max(job.MaxMoves-first.MaxMoves, 1)
	} else {
		defer time.AfterFunc(min(timeLeft(ctx, approachShare*longestApproach)/approachShare, longestApproach), stop).Stop()
	}
	first.Model, first.Board = a.nearest.Model, run.NewBoard(a.nearest.Model, run.NoBound, stop, nil)
	if err := (search.Method{Kind: search.Tabu}).Solve(brief, &first); err != nil {
		return err
	}
	found := first.Board.Standing()
	if job.Board.CountMoves(found.Moves); found.Best != nil {
		answer := *found.Best
		answer.Costs, second.Start = eval.Score(job.Model, answer.Assignment).Costs, answer.Assignment
		job.Board.Offer(answer)
	}
	return a.backend.Solve(ctx, &second)
}
