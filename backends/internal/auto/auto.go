package auto

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"asgc/backends/internal/run"
)

const (
	// headStart lets the search find an answer for a solver to begin from. Many
	// models are finished by then, and never start one.
	headStart = 150 * time.Millisecond

	// instant is how long, without a time limit, a run is kept going for a proof
	// if its search has stalled on a valid answer within the head start.
	instant = 35 * time.Millisecond

	// Without a time limit, a solver that is at work when the search ends gets
	// as long again as the search took, within these limits.
	leastPatience = 2 * time.Second
	mostPatience  = 10 * time.Second

	// lastHope is what the solvers get, without a time limit, if the search
	// ends with nothing valid.
	lastHope = 30 * time.Second
)

// A Backend runs Search with exact back ends beside it, each on one thread.
type Backend struct {
	Search, Exhaustive, MIP, SAT run.Backend
	// Nearby improves the best answer on the board, and returns once it has stalled. It may be called again.
	Nearby run.Backend

	// HasMIP reports whether MIP and Nearby are worth trying.
	HasMIP func() bool
	// Warn is told of an exact back end's failure, which does not end the job.
	// It may be called from any goroutine.
	Warn func(string)
}

// Solve implements run.Backend. With a move budget only the search runs, since
// what a solver finds and when depends on the clock.
func (b Backend) Solve(ctx context.Context, job *run.Job) error {
	if job.MaxMoves > 0 {
		return b.Search.Solve(ctx, job)
	}
	began := time.Now()
	exact, stop := context.WithCancel(ctx)
	solvers, release := job, func() {}
	if _, limited := ctx.Deadline(); !limited {
		var finish func()
		solvers, release, finish = startRelay(ctx, job, stop)
		defer finish()
	}
	var helpers sync.WaitGroup
	defer helpers.Wait()
	defer stop()

	search := *job
	if isTiny(job.Model) {
		search.Threads = max(job.Threads-1, 1)
		helpers.Go(func() { b.attempt(exact, solvers, stage{"exhaustive", b.Exhaustive, exhaustiveLimit}) })
	}
	searched := make(chan struct{})
	helpers.Go(func() {
		if err := run.Guard(func() error { b.runSolvers(exact, solvers, searched); return nil }); err != nil {
			b.Warn(fmt.Sprintf("no solver was run beside the search: %v", err))
		}
	})
	if err := b.Search.Solve(ctx, &search); err != nil {
		return err
	}
	release()
	close(searched)
	if _, limited := ctx.Deadline(); !limited {
		timer := time.AfterFunc(patience(job.Board.Standing(), time.Since(began)), stop)
		defer timer.Stop()
	}
	helpers.Wait()
	if _, limited := ctx.Deadline(); !limited {
		b.polish(ctx, job)
	}
	return nil
}

// patience returns how long exact back ends may outlast a search that has stalled.
func patience(s run.Standing, searching time.Duration) time.Duration {
	switch {
	case s.Best == nil:
		return lastHope
	case searching < headStart:
		return instant - searching
	}
	return min(max(searching, leastPatience), mostPatience)
}

// runSolvers runs the outside solvers that suit the model, one after another.
// The channel closes when the search has ended.
func (b Backend) runSolvers(ctx context.Context, job *run.Job, searched <-chan struct{}) {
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
	var beside sync.WaitGroup
	defer beside.Wait()
	if limited && available >= leastAvailable && b.hasNeighbourhoods(job.Model) {
		beside.Go(func() { b.searchNearby(ctx, job, min(available/delayShare, longestDelay)) })
	}
	form := formSize(job.Model)
	stages := b.stages(job.Model, form, available)
	if form.terms <= affordableTerms(available) && (len(stages) == 0 || stages[0].name != satName) {
		beside.Go(func() { b.rescue(ctx, job, available/rescueShare) })
	}
	for _, next := range stages {
		if b.attemptWhile(ctx, job, next) {
			return
		}
	}
}

// attempt runs one exact back end from the best answer so far, and reports false if it fails or refuses.
func (b Backend) attempt(ctx context.Context, job *run.Job, s stage) bool {
	if ctx.Err() != nil {
		return true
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
	return err == nil
}
