package backends

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"time"

	"asgc/backends/internal/explain/conflict"
	"asgc/backends/internal/explain/counting"
	"asgc/backends/internal/run"
	"asgc/compile"
)

// Solve looks for the best assignment. When ctx ends or the time limit passes,
// it returns the best found so far, and no error. If there is no valid
// assignment, it spends a few seconds at most on saying why.
//
// If a solver fails, Solve returns both a result, with the best answer that had
// been found, and an error that is ErrSolver. With any other error the result is nil.
func Solve(ctx context.Context, model *compile.Model, options Options) (*Result, error) {
	entry, err := lookUp(options.Backend)
	if err != nil {
		return nil, err
	}
	return entry.solve(ctx, model, options)
}

func (e entry) solve(ctx context.Context, model *compile.Model, options Options) (*Result, error) {
	p, err := newProblem(model, options)
	if err != nil {
		return nil, err
	}
	ctx, cancel := withLimit(ctx, options.TimeLimit)
	defer cancel()
	result, proof, failure := e.solveInShare(ctx, p, max(options.Solutions, 1))
	switch {
	case result != nil && result.Status == Infeasible:
		p.blame(ctx, result, proof, briefPatience(result, proof))
	case options.Solutions > 1 && failure == nil && result.Status.Valid():
		return e.withAlternatives(ctx, p, result)
	}
	return result, failure
}

// withLimit adds a time limit to a context, unless it is 0.
func withLimit(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, limit)
}

// solveProblem runs the back end with a sentry beside it, and returns any proof
// by counting with the result.
func (e entry) solveProblem(ctx context.Context, p *problem) (*Result, *counting.Proof, error) {
	sentry, build := &conflict.Sentry{Model: p.pinned}, e.build
	if p.pinned != p.model.Checked() && !e.exact && e.name != autoName && p.options.MaxMoves == 0 {
		// A search cannot prove that a pin breaks a rule.
		sentry.Exact = new(solvers(p.options))
		sentry.Exact.Search = nil
	}
	e.build = func(options Options, warn func(string)) run.Backend {
		if sentry.Backend = build(options, warn); !e.exact {
			sentry.Backend = p.approach(sentry.Backend)
		}
		return sentry
	}
	stale := p.staleness()
	o, err := e.runProblem(ctx, p)
	if err != nil {
		return nil, nil, err
	}
	o.warnings = append(stale, o.warnings...)
	return p.result(o), sentry.Proof(), o.failure
}

// An outcome is what one run of a back end came to.
type outcome struct {
	verdict
	backend  string
	elapsed  time.Duration
	history  []Point
	warnings []string
	failure  error // a solver's; the verdict still stands
}

// runOnce runs the back end alone, as a comparison needs it.
func (e entry) runOnce(ctx context.Context, model *compile.Model, options Options) (*outcome, error) {
	if options.Keep != nil {
		return nil, errors.New("a comparison cannot keep to an old solution")
	}
	p, err := newProblem(model, options)
	if err != nil {
		return nil, err
	}
	ctx, cancel := withLimit(ctx, options.TimeLimit)
	defer cancel()
	return e.runProblem(ctx, p)
}

func (e entry) runProblem(ctx context.Context, p *problem) (*outcome, error) {
	options := p.options
	s := &supervisor{
		name:     e.name,
		problem:  p,
		journal:  newJournal(p),
		progress: options.Progress,
		job: run.Job{
			Model:    p.solved(),
			Start:    p.start,
			Seed:     options.Seed,
			Threads:  cmp.Or(options.Threads, runtime.GOMAXPROCS(0)),
			MaxMoves: options.MaxMoves,
		},
	}
	if options.Target != nil && len(p.pinned.Levels) == 0 {
		s.journal.warn("the model has no goal, so the target has no effect")
	}
	ties := newTiebreak(ctx, p)
	defer ties.stop()
	o, err := s.run(ctx, e.build(options, s.journal.warn))
	if err == nil {
		err = ties.settle(ctx, o)
	}
	return o, err
}

func (o *outcome) result(model *compile.Model) *Result {
	result := &Result{
		Status:   statusOf(o.Standing),
		Backend:  o.backend,
		Seconds:  o.elapsed.Seconds(),
		Moves:    o.Moves,
		History:  o.history,
		Warnings: o.warnings,
	}
	result.setBounds(model.Checked(), o.Standing)
	if o.Best != nil {
		result.Method = cmp.Or(o.Best.Method, o.Best.Backend)
		result.setScore(model, o.Best.Assignment, o.report)
	} else if !o.Infeasible {
		result.Broken = o.broken
	}
	return result
}
