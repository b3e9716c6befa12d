package backends

import (
	"context"
	"time"

	"asgc/backends/internal/model/variant"
	"asgc/backends/internal/run"
	"asgc/backends/internal/search"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const (
	// A stage takes at most a quarter of the time or the moves that are left, and at most longestStage.
	stageShare   = 4
	longestStage = time.Second

	// changesPerStep is how many changes the least gain in the objective is worth,
	// in the stage that looks for gains nearby.
	changesPerStep = 32
)

// An approach starts a back end from a valid assignment near an old one. Where
// goals outweigh changes, a search that mends the old one by itself strays far
// on the way, and seldom finds the way back.
type approach struct {
	backend run.Backend
	stages  []*ir.Model // each is searched briefly, from the answer to the one before
}

// approach returns the back end with any stages that the problem calls for.
func (p *problem) approach(backend run.Backend) run.Backend {
	if p.keeping == nil || p.keeping.First() || p.options.Start != nil {
		return backend
	}
	a := approach{backend, []*ir.Model{variant.KeepFirst(p.pinned, p.keeping.Old).Model}}
	if p.keeping.Last() {
		// The stage is only a help, so it is left out if its price does not fit.
		price := ir.Value{N: 1, D: min(p.pinned.Levels[0].Den, ir.Million) * changesPerStep}
		if near, err := variant.KeepPriced(p.pinned, p.keeping.Old, price); err == nil {
			a.stages = append(a.stages, near.Model)
		}
	}
	return a
}

// Solve implements run.Backend.
func (a approach) Solve(ctx context.Context, whole *run.Job) error {
	job := *whole
	for _, m := range a.stages {
		stage := job
		if stage.Model = m; job.MaxMoves > 0 {
			stage.MaxMoves = max(job.MaxMoves/stageShare, 1)
			job.MaxMoves = max(job.MaxMoves-stage.MaxMoves, 1)
		}
		found, err := searchBriefly(ctx, stage)
		if err != nil {
			return err
		}
		if job.Board.CountMoves(found.Moves); found.Best != nil {
			answer := *found.Best
			answer.Costs, job.Start = eval.Score(job.Model, answer.Assignment).Costs, answer.Assignment
			job.Board.Offer(answer)
		}
	}
	return a.backend.Solve(ctx, &job)
}

func searchBriefly(ctx context.Context, job run.Job) (run.Standing, error) {
	brief, stop := run.Untimed(ctx)
	defer stop()
	if job.MaxMoves == 0 {
		defer time.AfterFunc(min(timeLeft(ctx, stageShare*longestStage)/stageShare, longestStage), stop).Stop()
	}
	job.Board = run.NewBoard(job.Model, run.NoBound, stop, nil)
	err := search.Method{Kind: search.Tabu}.Solve(brief, &job)
	return job.Board.Standing(), err
}
