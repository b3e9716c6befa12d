package exhaustive

import (
	"context"

	"asgc/backends/internal/run"
)

const name = "exhaustive"

// Backend is the exhaustive back end. It uses one thread and no seed.
type Backend struct {
	// KeepSymmetry makes it try mirror images too. That is slower, but it then
	// shares nothing but the evaluator with the other exact back ends.
	KeepSymmetry bool
}

// Solve proves one level after another, pruning with whatever is on the board.
func (b Backend) Solve(ctx context.Context, job *run.Job) error {
	model, err := unroll(ctx, job.Model, b.KeepSymmetry)
	if ctx.Err() != nil {
		return nil
	} else if err != nil {
		return err
	}
	s := search{unrolled: model, ctx: ctx, job: job}
	job.Submit(job.Start, name)
	s.run()
	return nil
}
