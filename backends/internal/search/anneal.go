package search

import (
	"math"
	"slices"

	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/state"
)

const (
	// moveWork is the state.Work of drawing and pricing an ordinary move.
	moveWork = cooling.MoveWork
	// The penalties adapt, and the faults are listed afresh, after no fewer than so many moves.
	leastAdaptMoves, leastSurveyMoves = 100, 256
	// An annealer's slack fades by this factor at each step of learning.
	slackFade = 0.95
	// One move in so many is priced in full whatever its first parts are, to keep the slack true.
	unscreened = 64
	// mendingShare is the part of a run that is kept for mending what is still broken when it has frozen.
	mendingShare = 0.05
	// usualThorough is the least share of the thorough moves; see moves.NewMix.
	usualThorough = 0.6
	// leastWorth is the reward for a move that changes next to nothing. Such moves are many and teach little.
	leastWorth = 0.01
	// A move of more ops than this that changes no cost and no breach may just rename groups.
	longestPlain = 6
)

// An annealer takes Metropolis steps on a worker's state.
type annealer struct {
	*worker
	mix     *moves.Mix
	ladders map[ladderKey]*cooling.Ladder
	course  course // of the run in hand
	uphill  float64
	scan    rowScan

	// slack holds, for each operator, about the most by which the later parts of a
	// price have lately offset each of the first, in a move that was
	// made. A move that needs more than that is not priced further.
	slack []state.Parts

	adaptAt int64 // the work at which the penalties next adapt

	chosen state.Move // scratch space
	costs  []int64
}

func newAnnealer(w *worker) *annealer {
	// Complete rows hold every shift and swap, and price them far sooner than chance finds them.
	operators := slices.DeleteFunc(slices.Clone(w.operators), func(o *moves.Operator) bool {
		if w.team.method.BestOf > 1 {
			return o.IsRow()
		}
		rows := w.state.Rows(o.Role)
		return o.IsInRow() && !o.IsAimed() && rows != nil && rows.Complete
	})
	return &annealer{
		worker: w, mix: moves.NewMix(operators, usualThorough),
		ladders: map[ladderKey]*cooling.Ladder{}, slack: make([]state.Parts, len(operators)),
	}
}

// A ladderKey tells runs apart that melt and freeze at different temperatures.
type ladderKey struct {
	level int
	light bool
}

// A course is how a run of annealing goes.
type course struct {
	from  float64 // the fraction of the way down the ladder at which it starts
	loose bool    // it begins by letting rules be broken; see penalties.adapt
	light bool    // its weights may be so low that they alone melt the state
}

// wholeCourse makes the most of any start, given time.
var wholeCourse = course{loose: true, light: true}

// anneal cools the state at a level.
//
// Once it is warm it forgets its start, which would else hide a result that is different but
// a little worse. A lower level keeps it, since that is what this episode has itself found.
func (a *annealer) anneal(level int, c course, budget *cooling.Budget) {
	const warmFrom = 0.05 // of the run
	a.course = c
	a.penalties.beginRun(c.loose)
	key := ladderKey{level, c.light}
	if a.ladders[key] == nil {
		a.ladders[key] = a.newLadder()
	}
	run, mustForget := budget.Share(1-mendingShare), len(a.penalties.limits) == 0
	a.ladders[key].Anneal(func(temperature float64, work int64) float64 {
		if mustForget && run.Progress() > warmFrom {
			a.setAside()
			mustForget = false
		}
		return a.walk(max(temperature, a.penalties.heat()), work, run)
	}, c.from, run)
	if !a.isSettled(a.penalties.level) {
		a.tabu.mend(budget)
	}
}

// newLadder finds temperatures from the prices of random moves: by the goals alone, or by the rules if no goal changes.
func (a *annealer) newLadder() *cooling.Ladder {
	var prices []float64
	if a.penalties.level != repairing {
		a.penalties.withoutRules(func() { prices = a.samplePrices() })
	}
	if len(prices) == 0 {
		prices = append(a.samplePrices(), a.penalties.unit())
	}
	return cooling.NewLadder(prices)
}

// walk is a cooling.Walk.
func (a *annealer) walk(temperature float64, work int64, budget *cooling.Budget) float64 {
	s, progress := a.state, budget.Progress()
	a.uphill, a.generator.Noise = 0, temperature
	for end := s.Work + work; s.Work < end && !budget.Halted(); {
		operator, turn := a.mix.Draw(a.random)
		before := s.Work
		for until := min(before+turn, end); s.Work < until && !budget.Halted(); {
			switch {
			case a.mix.Operators[operator].IsRow():
				a.scanRow(operator, temperature)
			case a.team.method.BestOf > 1:
				a.stepBestOf(operator, temperature)
			default:
				a.step(operator, temperature)
			}
		}
		if a.mix.Charge(operator, s.Work-before) {
			for i := range a.slack {
				for part := range a.slack[i] {
					a.slack[i][part] *= slackFade
				}
			}
		}
		a.upkeep(temperature, progress)
	}
	a.report()
	if level := a.penalties.level; a.isSettled(level) || level == repairing && s.Valid() {
		budget.Finish()
	}
	return a.uphill
}

func (a *annealer) upkeep(temperature, progress float64) {
	s := a.state
	if s.Work >= a.adaptAt {
		// Each pair has had about one chance to mend what is broken.
		a.penalties.adapt(temperature, progress, a.course)
		a.adaptAt = s.Work + moveWork*max(leastAdaptMoves, a.size, int64(len(s.Weights)/4))
	}
	a.survey(leastSurveyMoves * moveWork)
}

// step tries one move of an operator.
func (a *annealer) step(operator int, temperature float64) {
	s, o, slack := a.state, a.mix.Operators[operator], &a.slack[operator]
	limit := temperature * a.random.Exponential()
	a.generator.Limit = limit
	move := a.propose(o)
	if move == nil {
		return
	}
	screen := *slack
	if a.meter.Moves%unscreened == 0 {
		screen = state.Parts{math.Inf(1), math.Inf(1), math.Inf(1)}
	} else if len(s.Broken()) > 0 && o.IsAtFault() {
		screen[0], screen[1] = math.Inf(1), math.Inf(1) // it may mend a rule on sums
	}
	if price, parts := s.PriceWithin(move, limit, &screen); price <= limit {
		mended := a.accept(operator, move, price, temperature)
		for i, part := range parts {
			slack[i] = max(slack[i], part-price-mended)
		}
	}
}

// stepBestOf is step, but tests only the best of a few moves.
func (a *annealer) stepBestOf(operator int, temperature float64) {
	best := math.Inf(1)
	a.generator.Limit = temperature * a.random.Exponential()
	for i := 0; i < a.team.method.BestOf && !a.meter.Halted(); i++ {
		if move := a.propose(a.mix.Operators[operator]); move != nil {
			if price := a.state.Price(move); price < best {
				best, a.chosen = price, append(a.chosen[:0], move...)
			}
		}
	}
	if best <= a.generator.Limit {
		a.accept(operator, a.chosen, best, temperature)
	}
}

// accept makes a move, and rewards its operator. It returns what the move saved by
// mending rules, which says nothing about other moves and so is no part of the slack.
func (a *annealer) accept(operator int, move state.Move, price, temperature float64) (mended float64) {
	s := a.state
	fines, broken := a.penalties.fines(), len(s.Broken())
	a.costs = append(a.costs[:0], s.Costs()...)
	a.make(move)
	worth := leastWorth / float64(len(move)*len(move))
	if len(move) <= longestPlain || broken != len(s.Broken()) || !slices.Equal(a.costs, s.Costs()) {
		worth = min(1, leastWorth+math.Abs(price)/temperature) * a.generator.Novelty(move)
		worth *= 1 + math.Log(max(1, -price/temperature)) // a gain far above the noise is more than a stir
		a.uphill += min(1, max(0, price/temperature))
	}
	a.mix.Reward(operator, worth)
	return max(0, fines-a.penalties.fines())
}
