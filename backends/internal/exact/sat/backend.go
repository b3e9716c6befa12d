package sat

import (
	"context"
	"errors"
	"time"

	"asgc/backends/internal/exact/sat/dimacs"
	"asgc/backends/internal/run"
)

const name = "sat"

// firstPatience is how long a probe may run at first. A model whose probes all
// end sooner gets the same answer for the same seed.
const firstPatience = time.Second

// Backend is the SAT back end. It uses one thread.
type Backend struct {
	Solver string // a name or a path; see dimacs.Find
}

// Solve proves one level after another, starting from whatever is on the board.
func (b Backend) Solve(ctx context.Context, job *run.Job) error {
	err := b.solve(ctx, job)
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}

func (b Backend) solve(ctx context.Context, job *run.Job) error {
	solver, err := dimacs.Find(b.Solver)
	if err != nil {
		return err
	}
	job.Submit(job.Start, name)
	exact, err := newProber(ctx, job, solver, false)
	if err != nil {
		return err
	}
	return newSearch(exact, firstPatience).run(ctx)
}
