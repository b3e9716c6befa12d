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
	meltingUnits = 16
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
	mix          *moves.Mix
	calibrations map[int]*cooling.Calibration // by level
	chosen       state.Move
	strict       bool // it breaks no rule
	uphill       int64
	scan         rowScan

	// slack holds, for each way, about the most by which the later parts of a
	// price have lately offset the first, and the first two, in a move that was
	// made. A move that needs more than that is not priced further.
	slack [][2]float64

	adaptAt, learnAt, surveyAt int64 // the work at which each is next due
}

func newAnnealer(w *worker, strict bool) *annealer {
	// Complete rows hold every shift and swap, and price them far sooner.
	ways := slices.DeleteFunc(slices.Clone(w.ways), func(way moves.Way) bool {
		if w.team.method.BestOf > 1 {
			return way.Kind == moves.Row
		}
		rows := w.state.Rows(way.Role)
		return (way.Kind == moves.Shift || way.Kind == moves.Swap) && rows != nil && rows.Complete
	})
	floor := usualLargeWeight
	if strict {
		floor = strictLargeWeight
	}
	return &annealer{worker: w, strict: strict, mix: moves.NewMix(ways, floor), calibrations: map[int]*cooling.Calibration{}, slack: make([][2]float64, len(ways))}
}

// anneal cools the state from a fraction of the way down the level's range.
func (a *annealer) anneal(level int, from float64, budget *cooling.Budget) {
	if a.strict {
		defer a.penalties.forbidBreaches()()
	}
	c := a.calibrations[level]
	if c == nil {
		c = &cooling.Calibration{Start: meltingUnits * a.penalties.unit(), Work: calibrationMoves * moveWork * (a.size + 12), Items: a.size}
		a.calibrations[level] = c
	}
	if c.Run(a, budget); !c.Done() {
		return
	}
	temperatures := c.Range(usualHotShare, 0)
	if a.strict {
		temperatures = c.Range(strictHotShare, strictColdShare)
	}
	temperatures.Cold = min(max(temperatures.Cold, coldest), temperatures.Hot)
	temperatures.Hot = temperatures.At(from)
	cooling.Anneal(a, temperatures, budget.Share(1))
}

// Forget keeps the record at a lower level, which starts from what this episode
// has itself found.
func (a *annealer) Forget() {
	if a.penalties.level <= 0 {
		a.setAside()
	}
}

func (a *annealer) Walk(temperature float64, work int64, budget *cooling.Budget) cooling.Outcome {
	s := a.state
	a.uphill, a.generator.Noise = 0, temperature
	for end := s.Work + work; s.Work < end && !budget.Halted(); {
		way, turn := a.mix.Draw(a.random)
		before := s.Work
		for until := min(before+turn, end); s.Work < until; {
			switch {
			case a.mix.Ways[way].Kind == moves.Row:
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
	outcome := cooling.Outcome{Uphill: a.uphill}
	if level := a.penalties.level; a.isSettled(level) {
		budget.Finish()
	} else if level >= 0 && level < s.Model.Levels() {
		outcome.Cost = float64(s.Amounts[level])
	}
	for _, account := range s.Broken() {
		outcome.Cost += min(s.Weights[account], a.penalties.unit()/s.Model.Accounts[account].Unit) * float64(s.Amounts[account])
	}
	return outcome
}

func (a *annealer) upkeep(temperature float64) {
	s := a.state
	if s.Work >= a.adaptAt && !a.strict {
		// Each pair has had about one chance to mend what is broken.
		a.penalties.adapt(temperature)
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
	move := a.propose(a.mix.Ways[way])
	if move == nil {
		return
	}
	s, limit, slack := a.state, temperature*a.random.Exponential(), &a.slack[way]
	if rows := s.Rows(a.mix.Ways[way].Role); a.mix.Ways[way].Kind == moves.Kempe && rows != nil && rows.Complete {
		if price := rows.PriceExchange(move); price <= limit {
			a.accept(way, move, price, temperature)
		}
		return
	}
	screen := a.meter.Moves%unscreened != 0 && (len(s.Broken()) == 0 || a.mix.Ways[way].Aim != moves.AtFault)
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
		if move := a.propose(a.mix.Ways[way]); move != nil {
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
	const level = 1e-6 // a price of fewer temperatures than this is rounding
	fines := a.penalties.fines()
	a.make(move)
	if a.mix.Reward(way, min(1, leastWorth*4/float64(max(4, len(move)))+math.Abs(price)/temperature)); price > level*temperature {
		a.uphill++
	}
	return max(0, fines-a.penalties.fines())
}
