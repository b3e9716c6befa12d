package search

import (
	"context"
	"math"
	"time"

	"asgc/backends/internal/search/cooling"
)

// A schedule decides how long each round is, and when to stop. Lengths are in
// state.Work for each worker.
type schedule struct {
	team     *team
	deadline time.Time     // zero if the clock must not matter
	limit    time.Duration // from the start to the deadline
	moves    int64         // that each worker may still price, or 0 for no limit

	length   int64
	spent    int64
	gainedAt int64 // what was spent when the best last improved clearly
	idle     int   // rounds since then
	closing  bool  // the next round is a late one

	// What a unit of work came to in the last round.
	secondsForWork, movesForWork float64
}

// A round is what the workers are to do next.
type round struct {
	allowance cooling.Allowance
	late      bool  // there is no time for a much longer one, so only the best strategies run
	long      bool  // it is late, and has one long run of the first strategy
	work      int64 // about what each worker does in it
}

const (
	// Each round is so many times as long as the last, so that the longest has most of the time.
	growth = 3
	// firstMoves is how many ordinary moves for each pair of the assignment the first round has.
	firstMoves = 1000
	// Under a time limit the opening takes at most one part in openingShare, and the first round one in firstShare.
	openingShare, firstShare = 14, 16
	// The last round before the late ones takes at most one part in lastShare of what is left.
	lastShare = 6
	// A long round has no fewer than longMoves for each pair, and no late round leaves fewer than lateMoves.
	longMoves, lateMoves = 8 * ampleMoves, 2 * ampleMoves

	// Without a limit, the search stops when this many rounds have brought no gain,
	// and enough ordinary moves: movesInVain times the square of the number of
	// pairs, but at most mostMovesInVain.
	idleRounds                   = 2
	movesInVain, mostMovesInVain = 40, 10_000_000
	// It stops in any case before it has made so many for each pair, or in all.
	mostMovesForPair, mostMoves = 100_000, 150_000_000
	// It tries at least this many before it says that it found nothing valid.
	leastMovesInVain = 2_000_000
	// Of the time that is left, one part in so many is kept back for handing in.
	handingIn = 100
)

func newSchedule(ctx context.Context, t *team) *schedule {
	s := &schedule{team: t}
	if t.reproducible() {
		s.moves = max(1, t.job.MaxMoves/int64(len(t.workers)))
	} else {
		s.deadline, _ = ctx.Deadline()
		s.limit = time.Until(s.deadline)
	}
	return s
}

// next returns the next round, or false to stop.
func (s *schedule) next() (round, bool) {
	t := s.team
	switch {
	case t.round == 0:
		// The opening also ends by itself.
		return round{allowance: cooling.Allowance{Moves: s.moves, Time: max(0, s.limit/openingShare)}}, true
	case t.method.Kind == Greedy && t.best.misfits == 0, t.reproducible() && s.moves <= 0, s.hasStalled():
		return round{}, false
	case s.length == 0:
		s.length = firstMoves * moveWork * t.size
	case s.idle%2 == 0 && !t.flow.isAwaited():
		s.length = int64(min(float64(s.length)*growth, math.MaxInt64/2))
	}
	// A round that would leave too little for a longer one takes all that is left.
	r := round{work: s.length}
	r.allowance = cooling.Allowance{Work: s.length, Moves: s.moves}
	if t.reproducible() && float64(s.length)*growth*s.movesForWork > float64(s.moves) {
		r.allowance.Work, r.late, r.long = 0, true, true
	}
	if s.deadline.IsZero() {
		return r, true
	}
	left := time.Until(s.deadline)
	if left -= left/handingIn + time.Millisecond; left <= 0 {
		return round{}, false
	}
	// With a deadline the workers go by the clock, so that none waits for another.
	r.allowance = cooling.Allowance{Time: time.Duration(float64(s.length)*s.secondsForWork*float64(time.Second)) + 1}
	if most := s.limit / firstShare; t.round == 1 && r.allowance.Time > most {
		s.length = int64(float64(s.length)*float64(most)/float64(r.allowance.Time)) + 1
		r.allowance.Time = most
	}
	if s.closing || r.allowance.Time*growth > left {
		r, s.closing = s.lateRound(left), true
	} else if r.allowance.Time*lastShare > left {
		s.closing, r.allowance.Time = !t.flow.isAwaited(), left/lastShare
	}
	r.work = int64(r.allowance.Time.Seconds() / s.secondsForWork)
	return r, true
}

// lateRound returns a round for half of the time that is left. Short rounds cannot show what a long run from a new
// start would find, so the first late round has one. If that wins, another gets all the rest.
func (s *schedule) lateRound(left time.Duration) round {
	t := s.team
	won := t.present.late && (t.portfolio == nil || t.portfolio.leader() == 0)
	r := round{allowance: cooling.Allowance{Time: left}, late: true, long: won || !t.present.late}
	part, sweep := left.Seconds()/2, moveWork*float64(t.size)*s.secondsForWork // the time of a move for each pair
	if r.long {
		part = max(part, longMoves*sweep)
	}
	if !won && part+lateMoves*sweep < left.Seconds() {
		r.allowance.Time = time.Duration(part * float64(time.Second))
	}
	return r
}

func (s *schedule) hasStalled() bool {
	t := s.team
	if !s.deadline.IsZero() || t.reproducible() || !t.best.valid() && s.spent < leastMovesInVain*moveWork {
		return false
	}
	return s.idle >= idleRounds && s.spent-s.gainedAt >= moveWork*min(movesInVain*t.size*t.size, mostMovesInVain) ||
		s.spent+int64(float64(s.length)*growth) > moveWork*min(mostMovesForPair*t.size, mostMoves)
}

// played takes in the most work and moves that a worker spent on a round.
func (s *schedule) played(work, moves int64, took time.Duration, gained bool) {
	s.secondsForWork, s.movesForWork = took.Seconds()/float64(work+1), float64(moves)/float64(work+1)
	if s.team.reproducible() {
		s.moves -= max(moves, 1)
	}
	// A round counts in full even where there was nothing to do in it.
	s.spent += max(work, s.length)
	if s.idle++; gained {
		s.idle, s.gainedAt = 0, s.spent
	}
}
