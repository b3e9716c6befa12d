package search

import (
	"context"
	"math"
	"time"

	"asgc/backends/internal/search/cooling"
)

// A timetable decides how long each round is, and when to stop. Lengths are in
// moves for each worker.
type timetable struct {
	team     *team
	deadline time.Time // zero if the clock must not matter
	left     int64     // of the job's moves

	length   int64
	spent    int64
	gainedAt int64   // what was spent when the best last improved clearly
	idle     int     // rounds since then
	ending   bool    // the last long round has been played
	rate     float64 // moves a second
}

const (
	growth = 4 // of a round's length over the last
	// Without a limit, the search stops when this many rounds have brought no gain,
	// and enough ordinary moves for the model's size. It stops in any case before
	// it has made so many for each pair of the assignment, or in all.
	patience        = 2
	maxMovesInVain  = 10_000_000
	maxMovesForPair = 100_000
	maxMoves        = 150_000_000
	// Annealing needs about this many moves for each pair of the assignment.
	leastMovesForPair = 300
	// It tries at least this many moves before it says that it found nothing valid.
	leastMovesInVain = 2_000_000
)

func newTimetable(ctx context.Context, t *team) *timetable {
	plan := &timetable{team: t, left: math.MaxInt64}
	if t.reproducible() {
		plan.left = max(1, t.job.MaxMoves/int64(len(t.workers)))
	} else {
		plan.deadline, _ = ctx.Deadline()
	}
	return plan
}

// next returns a maker of each worker's budget for the next round, or false to stop.
func (p *timetable) next() (func() *cooling.Budget, bool) {
	t := p.team
	switch {
	case t.round == 0:
		return p.moves(p.left), true // the first episode ends by itself
	case t.method.Kind == Greedy && t.elite.best().misfits == 0, p.left <= 0, p.hasStalled():
		return nil, false
	case p.length == 0:
		p.length = t.workers[0].firstLength()
		p.rate *= max(1, t.workers[0].speed(p.spent))
	case p.idle%2 == 0:
		p.length = min(p.length*growth, math.MaxInt64/(growth*growth))
	}
	// A round that would leave too little for a longer one takes all that is left.
	if !p.deadline.IsZero() {
		left := time.Until(p.deadline)
		if left -= left/100 + time.Millisecond; left <= 0 {
			return nil, false
		}
		if float64(p.length*growth)/p.rate > left.Seconds() {
			if t.merging, p.ending = p.ending, true; !t.merging {
				left -= left / 50
			}
			t.hurried = p.rate*left.Seconds() < float64(leastMovesForPair*t.size)
			return func() *cooling.Budget { return cooling.Time(left, &t.halt) }, true
		}
		// Should the moves come slower than they have, the round still cools in time.
		return func() *cooling.Budget { return cooling.Moves(p.length, &t.halt).Within(left / 2) }, true
	}
	if p.length*growth > p.left {
		t.hurried = p.left < leastMovesForPair*t.size
		return p.moves(p.left), true
	}
	return p.moves(p.length), true
}

func (p *timetable) moves(n int64) func() *cooling.Budget {
	return func() *cooling.Budget { return cooling.Moves(n, &p.team.halt) }
}

func (p *timetable) hasStalled() bool {
	t := p.team
	if !p.deadline.IsZero() || t.reproducible() {
		return false
	}
	speed := t.workers[0].speed(p.spent)
	ordinary := func(moves int64) int64 { return int64(float64(moves) / speed) }
	if !t.elite.best().valid() && ordinary(p.spent) < leastMovesInVain {
		return false
	}
	return p.idle >= patience && ordinary(p.spent-p.gainedAt) >= min(40*t.size*t.size, maxMovesInVain) ||
		ordinary(p.spent+p.length*growth) > min(maxMovesForPair*t.size, maxMoves)
}

func (p *timetable) played(spent int64, took time.Duration, gained bool) {
	spent = max(spent, 1)
	p.spent, p.left, p.rate = p.spent+spent, p.left-spent, float64(spent)/max(took.Seconds(), 1e-6)
	if p.idle++; gained {
		p.idle, p.gainedAt = 0, p.spent
	}
}
