package conflict

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"asgc/backends/internal/exact/ground"
	"asgc/backends/internal/run"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const (
	// A model of at most tinyPairs pairs gets a glance from the exhaustive back
	// end, which starts no process.
	tinyPairs = 300
	glance    = 20 * time.Millisecond

	// mostTerms is the largest linear form that is given to a solver.
	mostTerms = 2_000_000

	// The search often answers before a solver could have read the question, so
	// it has a head start for each term. HiGHS is slow to start, and waits longer.
	headStartPerTerm = 200 * time.Nanosecond
	mipDelay         = 150 * time.Millisecond

	// windDown is how long back ends may take to return once time is up.
	windDown = 5 * time.Millisecond
)

// Solvers are the back ends that answer questions. Any may be nil.
type Solvers struct {
	Search, Exhaustive, SAT, MIP run.Backend
	Seed                         uint64
}

// A question is a model to solve.
type question struct {
	model    *ir.Model
	start    ir.Assignment
	floor    int64 // with goals: a bound on the first level
	patience time.Duration
}

// race returns what the solvers find out together, with the best answer
// confirmed by the evaluator. A solver that fails or refuses just finds nothing;
// an error is a fault in asgc.
func (s Solvers) race(ctx context.Context, q question) (run.Standing, error) {
	work, stop := run.Untimed(ctx)
	defer stop()
	defer time.AfterFunc(q.patience, stop).Stop()
	r := &runners{ctx: work, job: run.Job{Model: q.model, Start: q.start, Seed: s.Seed, Threads: 1}}
	r.job.Board = run.NewBoard(q.model, run.NoBound, stop, nil)
	if len(q.model.Levels) > 0 {
		r.job.Board.Bound(0, q.floor)
	}
	done := make(chan error, 1)
	go func() { done <- run.Guard(func() error { return r.all(s) }) }()
	var err error
	select {
	case err = <-done:
	case <-ctx.Done():
		select {
		case err = <-done:
		case <-time.After(windDown):
		}
	}
	standing := r.job.Board.Standing()
	return standing, errors.Join(err, confirm(q.model, standing))
}

func confirm(m *ir.Model, s run.Standing) error {
	if s.Best == nil {
		return nil
	}
	if report := eval.Score(m, s.Best.Assignment); !report.Valid() || !slices.Equal(report.Costs, s.Best.Costs) {
		return errors.New("the evaluator does not confirm an answer of " + s.Best.Backend)
	}
	return s.Contradiction()
}

// Runners are back ends at work on one job.
type runners struct {
	ctx context.Context
	job run.Job
}

func (r *runners) all(s Solvers) error {
	if r.job.Model.Pairs() <= tinyPairs {
		brief, cancel := context.WithTimeout(r.ctx, glance)
		defer cancel()
		if err := r.one(brief, s.Exhaustive, 0); err != nil || r.ctx.Err() != nil {
			return err
		}
	}
	var group sync.WaitGroup
	var failures [3]error
	group.Go(func() { failures[0] = r.one(r.ctx, s.Search, 0) })
	if terms, affordable := size(r.job.Model); affordable {
		headStart := time.Duration(terms) * headStartPerTerm
		group.Go(func() { failures[1] = r.one(r.ctx, s.SAT, headStart) })
		group.Go(func() { failures[2] = r.one(r.ctx, s.MIP, headStart+mipDelay) })
	}
	group.Wait()
	return errors.Join(failures[:]...)
}

// one runs a back end after a delay, and returns its error only if it has panicked.
func (r *runners) one(ctx context.Context, backend run.Backend, delay time.Duration) error {
	if backend == nil || !run.Pause(ctx, delay) {
		return nil
	}
	job := r.job
	err := run.Guard(func() error { return backend.Solve(ctx, &job) })
	if _, panicked := errors.AsType[*run.PanicError](err); panicked {
		return err
	}
	return nil
}

// size returns the number of terms in a model's linear form, if a solver can take it.
func size(m *ir.Model) (terms int64, affordable bool) {
	if 2*m.Pairs() > mostTerms {
		return 0, false
	}
	terms = ground.Estimate(m).Terms
	return terms, terms <= mostTerms
}
