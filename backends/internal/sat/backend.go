package sat

import (
	"context"
	"errors"
	"fmt"

	"asgc/backends/internal/cnf"
	"asgc/backends/internal/dimacs"
	"asgc/backends/internal/ground"
	"asgc/backends/internal/run"
	"asgc/compile/eval"
)

const name = "sat"

// maxTerms is the largest linear form that is encoded. A term takes several clauses.
const maxTerms = 5_000_000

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
	if job.Start != nil {
		if report := eval.Score(job.Model, job.Start); report.Valid() {
			job.Board.Offer(run.Answer{Assignment: job.Start, Costs: report.Costs, Backend: name})
		}
	}
	form, err := ground.Build(ctx, job.Model, ground.Options{Backend: name, Limit: maxTerms})
	if err != nil {
		return err
	}
	encoding, err := cnf.Encode(ctx, form.Problem)
	if tooLarge, ok := errors.AsType[*cnf.SizeError](err); ok {
		return refusal(fmt.Sprintf("%q", tooLarge.Origin))
	} else if err != nil {
		return err
	}
	p := prober{job: job, form: form, encoding: encoding, solver: solver, seed: job.Seed}
	return p.optimise(ctx)
}

func refusal(part string) error {
	return &run.TooLargeError{Backend: name, Part: part, Detail: new(cnf.SizeError).Error()}
}
