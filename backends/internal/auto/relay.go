package auto

import (
	"context"
	"slices"
	"time"

	"asgc/backends/internal/run"
)

// relayPeriod is how often a relay looks at its boards: too short for anyone to wait for.
const relayPeriod = 2 * time.Millisecond

// A relay keeps the clock out of the answer. The exact back ends post on a board
// of their own, and nothing that they find reaches the search, unless it shows
// that the search is done. So the search runs as it would alone, and wins every tie.
type relay struct {
	search, exact *run.Board
	moves         int64 // those of exact that have been passed on
}

// startRelay returns the job for the exact back ends, a function to call when the
// search has ended, and one to call when they have too. They are stopped once they have a proof.
func startRelay(ctx context.Context, job *run.Job, stop func()) (exact *run.Job, searched, finish func()) {
	exact = new(*job)
	exact.Board = run.NewBoard(job.Model, run.NoBound, stop, nil)
	r := &relay{search: job.Board, exact: exact.Board}
	ended, done := make(chan struct{}), make(chan struct{})
	watching, unwatch := context.WithCancel(ctx)
	go func() {
		defer close(done)
		ticks, open := time.NewTicker(relayPeriod), false
		defer ticks.Stop()
		for watching.Err() == nil {
			select {
			case <-watching.Done():
			case <-ticks.C:
			case <-ended:
				open = true
			}
			r.pass(open)
		}
	}()
	searched = func() {
		if best := r.search.Standing().Best; best != nil {
			r.exact.Offer(*best)
		}
		select {
		case ended <- struct{}{}:
		case <-done:
		}
	}
	return exact, searched, func() {
		unwatch()
		<-done
		r.pass(true)
	}
}

// pass hands the search's best to the exact back ends, and their results back if open is set or they end the job.
func (r *relay) pass(open bool) {
	own := r.search.Standing().Best
	if own != nil {
		r.exact.Offer(*own)
	}
	s := r.exact.Standing()
	if !open && !s.Infeasible && (own == nil || !slices.Equal(own.Costs, s.Bounds)) {
		return
	}
	if s.Best != nil {
		r.search.Offer(*s.Best)
	}
	for level, bound := range s.Bounds {
		r.search.Bound(level, bound)
	}
	if s.Infeasible {
		r.search.ProveInfeasible()
	}
	r.search.CountMoves(s.Moves - r.moves)
	r.moves = s.Moves
}
