package exhaustive

import (
	"context"

	"asgc/backends/internal/run"
)

const name = "exhaustive"

// Backend is the exhaustive back end. It uses one thread and no seed.
type Backend struct{}

// Solve proves one level after another, pruning with whatever is on the board.
func (Backend) Solve(ctx context.Context, job *run.Job) error {
	model, err := unroll(ctx, job.Model)
	if ctx.Err() != nil {
		return nil
	} else if err != nil {
		return err
	}
	s := search{unrolled: model, ctx: ctx, board: job.Board, weights: make([]float64, len(model.quotas))}
	if job.Start != nil {
		s.offer(job.Start)
	}
	s.run()
	return nil
}
