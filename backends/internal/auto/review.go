package auto

import (
	"context"
	"math"
	"time"

	"asgc/backends/internal/run"
)

// closingRatio is how much of the gap may be left after a quarter of the time, if
// it is to close at that pace in the half that follows.
const closingRatio = 2.0 / 3

// attemptWhile is attempt with a review at half time. A solver is given up then if it is
// taking a core from a search that still gains, and is itself not on course for a
// proof. It reports whether that happened.
func (b Backend) attemptWhile(ctx context.Context, job *run.Job, s stage) (givenUp bool) {
	deadline, limited := ctx.Deadline()
	if !limited {
		b.attempt(ctx, job, s)
		return false
	}
	ctx, stop := context.WithCancel(ctx)
	verdict := make(chan bool, 1)
	go func() {
		defer stop()
		quarter := time.Until(deadline) / 4
		run.Pause(ctx, quarter)
		earlier := job.Board.Standing()
		if run.Pause(ctx, quarter) && outpaced(earlier, job.Board.Standing(), s.name) {
			verdict <- true
			return
		}
		<-ctx.Done()
		verdict <- false
	}()
	b.attempt(ctx, job, s)
	stop()
	return <-verdict
}

// outpaced reports whether, between two standings, the search has gained and the solver's gap has hardly closed.
func outpaced(earlier, now run.Standing, solver string) bool {
	if earlier.Best == nil || now.Best == earlier.Best || now.Best.Backend == solver {
		return false
	}
	level, gap := firstGap(now)
	levelBefore, gapBefore := firstGap(earlier)
	return level == levelBefore && (math.IsInf(gap, 1) || gap > closingRatio*gapBefore)
}

// firstGap returns the first level that is not proved, and how far its cost is above its bound.
func firstGap(s run.Standing) (level int, gap float64) {
	for level, cost := range s.Best.Costs {
		if bound := s.Bounds[level]; bound == run.NoBound {
			return level, math.Inf(1)
		} else if cost > bound {
			return level, float64(cost) - float64(bound)
		}
	}
	return len(s.Bounds), 0
}
