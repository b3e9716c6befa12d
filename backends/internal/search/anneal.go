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
	moveWork = 20
	// learnWork is the work between two steps of learning which ways pay.
	learnWork = 8192 * moveWork
	// The penalties adapt, and the faults are listed afresh, after no fewer than so many moves.
	leastAdaptMoves, leastSurveyMoves = 100, 256
	// An annealer's slack fades by this factor at each step of learning.
	slackFade = 0.95
	// One move in so many is priced in full whatever its first parts are, to keep the slack true.
	unscreened = 64
	// At a temperature of so many typical prices, nearly every move is made.
	meltingUnits = 2
	// Costs are whole numbers, so below this temperature only guides still stir.
	coldest = 0.15
	// calibrationMoves is how many moves for each pair of the assignment a step of calibration makes.
	calibrationMoves = 16
	// leastWorth is the reward for a move that changes next to nothing. Such moves are many and teach little.
	leastWorth = 0.01

	// Annealing starts where this share of the fall in cost is still to come. Within the
	// rules its moves are large and slow to make, so it starts cooler, and it ends where
	// strictColdShare is to come, to spend none of them on a frozen state.
	usualHotShare, strictHotShare, strictColdShare = 0.35, 0.25, 0.004
	// The least weight of the large moves that keep to the rules; see moves.NewMix. Within
	// the rules few other moves can be made at all.
	usualLargeWeight, strictLargeWeight = 0.3, 8
)

// An annealer takes Metropolis steps on a worker's state.
type annealer struct {
	*worker
	mix            *moves.Mix
	ranges         map[int]cooling.Range // by level
	chosen         state.Move
	strict         bool // it breaks no rule
	costs          []int64
	loose          bool
	uphill, leeway float64
	scan           rowScan

	// slack holds, for each way, about the most by which the later parts of a
	// price have lately offset the first, and the first two, in a move that was
	// made. A move that needs more than that is not priced further.
	slack [][2]float64

	adaptAt, learnAt, surveyAt int64 // the work at which each is next due
}

func newAnnealer(w *worker, strict bool) *annealer {
	// Complete rows hold every shift and swap, and price them far sooner.
	ways := slices.DeleteFunc(slices.Clone(w.operators), func(way *moves.Operator) bool {
		if w.team.method.BestOf > 1 {
			return way.IsRow()
		}
		rows := w.state.Rows(way.Role)
		return way.IsInRow() && !way.IsAimed() && rows != nil && rows.Complete
	})
	floor := usualLargeWeight
	if strict {
		floor = moves.K("SF", 8)
	}
	return &annealer{worker: w, strict: strict, mix: moves.NewMix(ways, floor), ranges: map[int]cooling.Range{}, slack: make([][2]float64, len(ways))}
}

// anneal cools the state from a fraction of the way down the level's range.
func (a *annealer) anneal(level int, from float64, budget *cooling.Budget) {
	if a.strict {
		defer a.penalties.forbidBreaches()()
	}
	a.loose = from == 0 || kLoose > 0
	temperatures, known := a.ranges[level]
	if !known {
		temperatures = a.sampleRange()
	}
	if kAH > 0 {
		temperatures = cooling.Range{Hot: kAH, Cold: kAC}
	}
	seen := cooling.Anneal(a, cooling.Range{Hot: temperatures.At(from), Cold: temperatures.Cold}, a.size, budget.Share(1-kRep))
	if a.record.solution(); !a.state.Valid() && !a.strict && kRep > 0 && a.penalties.level >= 0 {
		a.tabu.mend(budget)
	}
	a.debugAnneal(temperatures, seen)
	if from > 0 {
		seen.Hot = temperatures.Hot
	}
	if !a.isSettled(a.penalties.level) {
		a.ranges[level] = seen
	}
}

// sampleRange prices random shifts and swaps by the goals alone, or by the rules if no goal changes.
func (a *annealer) sampleRange() cooling.Range {
	var prices []float64
	if a.penalties.level != repairing {
		a.penalties.withoutRules(func() { prices = a.samplePrices() })
	}
	if len(prices) == 0 {
		prices = append(a.samplePrices(), a.penalties.unit())
	}
	r := cooling.RangeOf(prices)
	r.Cold = max(r.Cold, min(coldest, r.Hot/10))
	return r
}

// samplePrices returns the sizes of the prices of random small moves, but for those that are nothing.
func (w *worker) samplePrices() (prices []float64) {
	small := slices.DeleteFunc(slices.Clone(w.operators), func(o *moves.Operator) bool { return !o.IsSmall() })
	samples := int(min(mostSamples, 8*w.size))
	for i := 0; i < 8*samples && len(prices) < samples && len(small) > 0 && !w.meter.Halted(); i++ {
		if move := w.generator.Propose(small[w.random.Below(len(small))]); move != nil {
			if price := math.Abs(w.state.Price(move)); price > 1e-9 && price < unchanging/2 {
				prices = append(prices, price)
			}
		}
	}
	return prices
}

const mostSamples = 1000

// Forget keeps the record at a lower level, which starts from what this episode
// has itself found.
func (a *annealer) Forget() {
	if len(a.penalties.limits) == 0 {
		a.setAside()
	}
}

func (a *annealer) Walk(temperature float64, work int64, budget *cooling.Budget) float64 {
	s := a.state
	a.uphill, a.generator.Noise = 0, temperature
	a.leeway = budget.Progress()
	for end := s.Work + work; s.Work < end && !budget.Halted(); {
		way, turn := a.mix.Draw(a.random)
		before := s.Work
		for until := min(before+turn, end); s.Work < until && !budget.Halted(); {
			switch {
			case a.mix.Operators[way].IsRow():
				a.scanRow(way, temperature)
			case a.team.method.BestOf > 1:
				a.stepBestOf(way, temperature)
			default:
				a.step(way, temperature)
			}
		}
		a.mix.Charge(way, s.Work-before)
		a.upkeep(temperature)
	}
	a.report()
	a.trace(temperature, budget)
	if a.isSettled(a.penalties.level) || a.penalties.level == repairing && s.Valid() {
		budget.Finish()
	}
	return a.uphill
}

func (a *annealer) upkeep(temperature float64) {
	s := a.state
	if s.Work >= a.adaptAt && !a.strict {
		// Each pair has had about one chance to mend what is broken.
		a.penalties.adapt(temperature, a.leeway, a.loose)
		a.adaptAt = s.Work + moveWork*max(leastAdaptMoves, a.size, int64(len(s.Weights)/4))
	}
	if s.Work >= a.learnAt {
		a.learnAt = s.Work + learnWork
		a.mix.Adapt()
		for i := range a.slack {
			a.slack[i][0] *= slackFade
			a.slack[i][1] *= slackFade
		}
	}
	if before := s.Work; before >= a.surveyAt {
		a.survey()
		a.surveyAt = s.Work + max(leastSurveyMoves*moveWork, surveyShare*(s.Work-before))
	}
}

// step tries one move of a way.
func (a *annealer) step(way int, temperature float64) {
	s, limit, slack := a.state, temperature*a.random.Exponential(), &a.slack[way]
	a.generator.Limit = limit
	move := a.propose(a.mix.Operators[way])
	if move == nil {
		return
	}
	if rows := s.Rows(a.mix.Operators[way].Role); a.mix.Operators[way].IsExchange() && len(move) < 32 && rows != nil && rows.Complete {
		if price := rows.PriceExchange(move); price <= limit {
			a.accept(way, move, price, temperature)
		}
		return
	}
	screen := a.meter.Moves%unscreened != 0 && (len(s.Broken()) == 0 || !a.mix.Operators[way].IsAtFault())
	singles := s.PriceSingles(move)
	if screen && singles > limit+slack[0] {
		return
	}
	direct := singles + s.PricePairs(move)
	if screen && direct > limit+slack[1] {
		return
	}
	if price := direct + s.PriceFormulas(move); price <= limit {
		mended := a.accept(way, move, price, temperature)
		slack[0], slack[1] = max(slack[0], singles-price-mended), max(slack[1], direct-price-mended)
	}
}

// stepBestOf is step, but tests only the best of a few moves.
func (a *annealer) stepBestOf(way int, temperature float64) {
	best := math.Inf(1)
	for i := 0; i < a.team.method.BestOf && !a.meter.Halted(); i++ {
		if move := a.propose(a.mix.Operators[way]); move != nil {
			if price := a.state.Price(move); price < best {
				best, a.chosen = price, append(a.chosen[:0], move...)
			}
		}
	}
	if best <= temperature*a.random.Exponential() {
		a.accept(way, a.chosen, best, temperature)
	}
}

// accept makes a move. It returns what that saved by mending rules, which says
// nothing about other moves and so is no part of the slack.
func (a *annealer) accept(way int, move state.Move, price, temperature float64) (mended float64) {
	if price < -unchanging/2 {
		return 0
	}
	const level = 1e-6 // a price of fewer temperatures than this is rounding
	s := a.state
	fines, broken := a.penalties.fines(), len(s.Broken())
	a.costs = append(a.costs[:0], s.Costs()...)
	fresh := a.generator.Novelty(move)
	a.make(move)
	if debug > 1 {
		a.mix.Made[way]++
	}
	worth := min(1, leastWorth*4/float64(max(4, len(move)))+math.Abs(price)/temperature)
	if len(move) > 6 && broken == len(s.Broken()) && slices.Equal(a.costs, s.Costs()) {
		worth = leastWorth * 4 / float64(len(move))
	} else {
		worth *= math.Pow(kNov*float64(len(move))/2+(1-kNov)*fresh, kLen)
		if price > level*temperature {
			a.uphill += min(1, price/temperature)
		}
	}
	a.mix.Reward(way, worth)
	return max(0, fines-a.penalties.fines())
}

var kHot, kCold, kAH, kAC = moves.K("HOT", 0), moves.K("COLD", 1), moves.K("AH", 0), moves.K("AC", 0)
var kEnd, kLen = moves.K("END", 0.75), moves.K("LEN", 0.7)
var kRep = moves.K("REP", 0.05)
var kNov = moves.K("NOV", 0.05)
