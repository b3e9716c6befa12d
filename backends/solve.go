package backends

import (
	"cmp"
	"context"
	"runtime"
	"time"

	"asgc/backends/internal/run"
	"asgc/compile"
	"asgc/compile/ir"
)

// Solve looks for the best assignment. When ctx ends or the time limit passes,
// it returns the best found so far, and no error.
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
	o, err := e.runOnce(ctx, model, options)
	if err != nil {
		return nil, err
	}
	return o.result(model), o.failure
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

func (e entry) runOnce(ctx context.Context, model *compile.Model, options Options) (*outcome, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	var start ir.Assignment
	if options.Start != nil {
		var err error
		if start, err = model.Resolve(options.Start); err != nil {
			return nil, err
		}
	}
	return e.runChecked(ctx, model.Checked(), start, options)
}

// runChecked runs the back end on a checked model, which may be a variant of the user's.
func (e entry) runChecked(ctx context.Context, m *ir.Model, start ir.Assignment, options Options) (*outcome, error) {
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	s := &supervisor{
		name:     e.name,
		journal:  newJournal(m),
		target:   targetCost(m, options.Target),
		progress: options.Progress,
		job: run.Job{
			Model:    m,
			Start:    start,
			Seed:     options.Seed,
			Threads:  cmp.Or(options.Threads, runtime.GOMAXPROCS(0)),
			MaxMoves: options.MaxMoves,
		},
	}
	if options.Target != nil && len(m.Levels) == 0 {
		s.journal.warn("the model has no goal, so the target has no effect")
	}
	return s.run(ctx, e.build(options, s.journal.warn))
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
	result.Bound, result.Gap = boundAndGap(model.Checked(), o.Standing)
	if o.Best != nil {
		result.setScore(model, o.Best.Assignment, o.report)
	} else if !o.Infeasible {
		result.Broken = o.broken
	}
	return result
}
