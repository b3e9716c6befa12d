// Package cooling fits simulated annealing to a model and to a budget.
//
// A run falls through a ladder of temperatures, from one that the prices of random moves
// give. It hurries over the rungs at which walkers have been molten or frozen.
package cooling

import (
	"math"
	"slices"
)

const (
	// Each rung is so many powers of e colder than the last.
	rungHeight = 0.2
	// The top rung would make this share of the random moves uphill.
	hotShare = 0.35
	// Until walkers show otherwise, a rung is taken to be this much as active as the last.
	decay = 0.82
	// Costs are whole numbers, so under coldest only guides still stir. A ladder ends there,
	// but not before it has fallen by leastFall.
	coldest, leastFall = 0.07, 20.0

	// A walker is molten if this share of its priced moves are made uphill, and frozen under the other.
	molten, frozen = 0.018, 0.0008
	// A rung is not called molten for its first few moves.
	fewMoves = 200
	// A rung that is molten or frozen still gets this share of the time of one that is neither.
	leastShare = 0.01
	// The time for a rung grows with this power of its temperature, since the hot ones decide what costs most.
	heatPower = 0.2
	// The run from this part on only descends, so many times colder than the ladder ends.
	quenchFrom, quenchFall = 0.96, 2
)

// A Ladder is the temperatures of a run, with what walkers have done at each.
type Ladder struct {
	top   float64
	rungs []rung
}

type rung struct {
	uphill, moves float64
	effort        float64 // the moves, but those that are much quicker than most count by their work
	share         float64 // of a run's time, in no unit
}

// NewLadder returns a ladder for moves of some prices, which must be positive.
func NewLadder(prices []float64) *Ladder {
	top := temperatureFor(prices, hotShare)
	rungs := math.Log(max(top/coldest, leastFall)) / rungHeight
	return &Ladder{top: top, rungs: make([]rung, int(rungs)+1)}
}

// Seen returns the number of moves that the ladder has learned from.
func (l Ladder) Seen() (moves float64) {
	for _, r := range l.rungs {
		moves += r.moves
	}
	return moves
}

// Clone returns a ladder that learns by itself.
func (l Ladder) Clone() *Ladder {
	l.rungs = slices.Clone(l.rungs)
	return &l
}

// temperatureFor finds by bisection the temperature at which a share of the moves would be made.
func temperatureFor(prices []float64, share float64) float64 {
	const halvings = 12
	high, low := slices.Max(prices)/-math.Log(share), slices.Min(prices)/-math.Log(share)
	for range halvings {
		temperature, made := math.Sqrt(high*low), 0.0
		for _, price := range prices {
			made += math.Exp(-price / temperature)
		}
		if made > share*float64(len(prices)) {
			high = temperature
		} else {
			low = temperature
		}
	}
	return high
}

// A Walk does about so much work at one temperature, and puts it on the run's budget. It
// returns how many moves it has made uphill, each counting for its price in temperatures, up to 1.
type Walk func(temperature float64, work int64) (uphill float64)

// Anneal cools a walker until the budget is used up. It leaves out a fraction of a whole run at its start.
func (l *Ladder) Anneal(walk Walk, from float64, budget *Budget) {
	depth, done := l.descend(0, from), 0.0
	for progress := budget.Progress(); progress < quenchFrom; progress = budget.Progress() {
		depth, done = l.descend(depth, (progress-done)/(quenchFrom-done)), progress
		moves, work := budget.Moves, budget.Spent()
		r := &l.rungs[int(depth)]
		r.uphill += walk(l.temperatureAt(depth), budget.Slice())
		moves, work = budget.Moves-moves, budget.Spent()-work
		r.moves += float64(moves)
		r.effort += min(float64(moves), float64(work)/MoveWork)
	}
	for !budget.Done() {
		walk(l.temperatureAt(float64(len(l.rungs)))/quenchFall, budget.Slice())
	}
}

func (l *Ladder) temperatureAt(depth float64) float64 { return l.top * math.Exp(-depth*rungHeight) }

// descend returns the depth, in rungs, at which a fraction of the time from a depth on is over.
func (l *Ladder) descend(depth, fraction float64) float64 {
	const nearlyOne = 1 - 1e-9 // keeps a depth within its rung
	l.share()
	at := int(depth)
	passed, total := l.rungs[at].share*(depth-float64(at)), 0.0
	for _, r := range l.rungs[at:] {
		total += r.share
	}
	for passed += fraction * (total - passed); at+1 < len(l.rungs) && passed >= l.rungs[at].share; at++ {
		passed -= l.rungs[at].share
	}
	return float64(at) + min(passed/l.rungs[at].share, nearlyOne)
}

// share gives each rung its share. One that has seen little is taken to be somewhat less active than the last.
func (l *Ladder) share() {
	activity, heat := molten/decay, 1.0
	for i := range l.rungs {
		r := &l.rungs[i]
		activity = (r.uphill + 1) / (r.effort + 1/(activity*decay))
		melting := r.uphill / (r.moves + fewMoves) / molten
		r.share = heat * (leastShare + activity/(activity+frozen)/(1+melting*melting*melting*melting))
		heat *= heatFall
	}
}

// heatFall is the ratio of a rung's time to that of the last, all else being equal.
var heatFall = math.Exp(-heatPower * rungHeight)

// MoveWork is the work of drawing and pricing an ordinary move.
const MoveWork = 20
