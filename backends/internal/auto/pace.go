package auto

import (
	"context"
	"math"
	"slices"
	"time"

	"asgc/backends/internal/run"
)

const (
	// pacePoll is how often the board is looked at while the search is waited for.
	pacePoll = 50 * time.Millisecond

	// The search is in full flight while it has gained more than steepGain of the cost, or of the gap if that is
	// more, since one part in lookBack of the time so far. Its rounds grow threefold, and may gain only as they end.
	steepGain, lookBack = 0.02, 3
)

// A pace follows how fast the best answer improves.
type pace struct {
	board   *run.Board
	began   time.Time
	samples []sample // one for each change of the best costs
}

type sample struct {
	at    time.Duration
	costs []int64
}

// awaitLull waits for at least a delay, and until there is a valid answer that has stopped improving
// fast. Before that, a core does more in the search than in a solver. It reports false if ctx ends first.
func (p *pace) awaitLull(ctx context.Context, delay time.Duration) bool {
	for until := time.Now().Add(delay); ; {
		standing, left := p.look(), time.Until(until)
		if left <= 0 && standing.Best != nil && !p.steep(standing) {
			return ctx.Err() == nil
		}
		if left <= 0 {
			left = pacePoll
		}
		if !run.Pause(ctx, min(left, pacePoll)) {
			return false
		}
	}
}

func (p *pace) look() run.Standing {
	s := p.board.Standing()
	if last := len(p.samples) - 1; s.Best != nil && (last < 0 || !slices.Equal(p.samples[last].costs, s.Best.Costs)) {
		p.samples = append(p.samples, sample{time.Since(p.began), s.Best.Costs})
	}
	return s
}

func (p *pace) steep(now run.Standing) bool {
	earlier := p.samples[0].costs
	for _, s := range p.samples {
		if s.at <= time.Since(p.began)/lookBack {
			earlier = s.costs
		}
	}
	for level, cost := range now.Best.Costs {
		if cost == earlier[level] {
			continue
		}
		scale := math.Abs(float64(cost))
		if bound := now.Bounds[level]; bound != run.NoBound {
			scale = max(scale, float64(cost)-float64(bound))
		}
		return float64(earlier[level])-float64(cost) > steepGain*scale
	}
	return false
}
