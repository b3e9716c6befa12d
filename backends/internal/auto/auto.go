package auto

import (
	"context"
	"errors"
	"fmt"
	"time"

	"asgc/backends/internal/run"
)

const (
	// headStart lets the search find an answer for a solver to begin from. Many
	// models are finished by then, and never start one.
	headStart = 150 * time.Millisecond

	// Without a time limit, a solver that is at work when the search ends gets
	// as long again as the search took, within these limits.
	leastPatience = 2 * time.Second
	mostPatience  = 10 * time.Second

	// lastHope is what the solvers get, without a time limit, if the search
	// ends with nothing valid.
	lastHope = 30 * time.Second
)

// A Backend runs Search with exact back ends beside it, one at a time and on
// one more thread than the job has.
type Backend struct {
	Search, Exhaustive, MIP, SAT run.Backend

	// HasMIP reports whether MIP is worth trying. It is called only if MIP suits the model.
	HasMIP func() bool
	// Warn is told of an exact back end's failure, which does not end the job.
	Warn func(string)
}

// Solve implements run.Backend. With a move budget only the search runs, since
// what a solver finds and when depends on the clock.
func (b Backend) Solve(ctx context.Context, job *run.Job) error {
	if job.MaxMoves > 0 {
		return b.Search.Solve(ctx, job)
	}
	exact, stop := context.WithCancel(ctx)
	searched, finished := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(finished)
		if err := run.Guard(func() error { b.prove(exact, job, searched); return nil }); err != nil {
			b.Warn(fmt.Sprintf("no exact back end was run: %v", err))
		}
	}()
	defer func() {
		stop()
		<-finished
	}()

	began := time.Now()
	if err := b.Search.Solve(ctx, job); err != nil {
		return err
	}
	close(searched)
	if _, limited := ctx.Deadline(); !limited {
		timer := time.AfterFunc(patience(job.Board.Standing(), time.Since(began)), stop)
		defer timer.Stop()
	}
	<-finished
	return nil
}

// patience returns how long exact back ends may outlast a search that has stalled.
func patience(s run.Standing, searching time.Duration) time.Duration {
	if s.Best == nil {
		return lastHope
	}
	return min(max(searching, leastPatience), mostPatience)
}

// prove runs the exact back ends that suit the model. The channel closes when the search has ended.
func (b Backend) prove(ctx context.Context, job *run.Job, searched <-chan struct{}) {
	if isTiny(job.Model) {
		b.attempt(ctx, job, stage{"exhaustive", b.Exhaustive, glance})
	}
	deadline, limited := ctx.Deadline()
	select {
	case <-ctx.Done():
		return
	case <-time.After(headStart):
	case <-searched:
		// Starting a solver would make an instant answer many times slower.
		if !limited && job.Board.Standing().Best != nil {
			return
		}
	}
	available := lastHope
	if limited {
		available = time.Until(deadline)
	} else if job.Board.Standing().Best != nil {
		available = mostPatience
	}
	for _, next := range b.stages(job.Model, available) {
		b.attempt(ctx, job, next)
	}
}

// attempt runs one exact back end from the best answer so far.
func (b Backend) attempt(ctx context.Context, job *run.Job, s stage) {
	if ctx.Err() != nil {
		return
	}
	if s.limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.limit)
		defer cancel()
	}
	own := *job
	own.Threads = 1
	if best := job.Board.Standing().Best; best != nil {
		own.Start = best.Assignment
	}
	err := run.Guard(func() error { return s.backend.Solve(ctx, &own) })
	_, tooLarge := errors.AsType[*run.TooLargeError](err)
	if err != nil && !tooLarge && !errors.Is(err, ctx.Err()) {
		b.Warn(fmt.Sprintf("the %s back end failed beside the search: %v", s.name, err))
	}
}
