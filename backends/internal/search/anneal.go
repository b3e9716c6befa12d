package search

import (
	"math"

	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/state"
)

// An annealer takes Metropolis steps on a worker's state.
type annealer struct {
	*worker
	mix    *moves.Mix
	ranges map[int]cooling.Range // by level
	chosen state.Move

	// relief holds, for each way, about the most by which the later parts of a
	// price have lately offset the first, and the first two, in a move that was
	// made. A move that needs more than that is not priced further, except now and
	// then to keep the figures true.
	relief [][2]float64

	period                     int64
	toAdapt, toLearn, toSurvey int64 // moves until each is next due
}

// anneal cools the state from a fraction of the way down the level's range.
func (a *annealer) anneal(level int, from float64, budget *cooling.Budget) {
	if a.mix == nil {
		a.mix, a.ranges, a.period = moves.NewMix(a.ways), map[int]cooling.Range{}, a.worker.period()
		a.relief = make([][2]float64, len(a.ways))
	}
	temperatures, known := a.ranges[level]
	if !known {
		temperatures, known = cooling.Calibrate(a, 2*a.scales.unit(), max(200, 16*a.size), a.size, budget)
		if known {
			a.ranges[level] = temperatures
		}
	}
	temperatures.Hot = temperatures.At(from)
	cooling.Anneal(a, temperatures, budget)
}

func (a *annealer) Stride() int64 { return 2048 }

// Forget keeps the record at a lower level, which starts from what this episode
// has itself found.
func (a *annealer) Forget() {
	if a.scales.level == 0 {
		a.setAside()
	}
}

func (a *annealer) Walk(temperature float64, tries int64, budget *cooling.Budget) cooling.Outcome {
	var outcome cooling.Outcome
	for left := tries; left > 0 && !budget.Halted(); {
		batch := min(left, max(1, a.toAdapt))
		if a.team.method.BestOf > 1 {
			outcome.Uphill += a.stepBestOf(temperature, batch, budget)
		} else {
			outcome.Uphill += a.step(temperature, batch, budget)
		}
		left -= batch
		a.upkeep(batch, temperature)
	}
	budget.Spend(tries)
	a.report()
	if level := a.scales.level; a.isSettled(level) {
		budget.Finish()
	} else if level < a.state.Model.Levels() {
		outcome.Cost = float64(a.state.Amounts[level])
	}
	for _, account := range a.state.Broken() {
		outcome.Cost += min(a.state.Weights[account], a.scales.unit()/a.state.Model.Accounts[account].Unit) * float64(a.state.Amounts[account])
	}
	return outcome
}

func (a *annealer) upkeep(tries int64, temperature float64) {
	if a.toAdapt -= tries; a.toAdapt <= 0 {
		a.toAdapt = a.period
		a.scales.adapt(temperature)
	}
	if a.toLearn -= tries; a.toLearn <= 0 {
		a.toLearn = 8192
		a.mix.Adapt()
		const fade = 0.95
		for i := range a.relief {
			a.relief[i][0] *= fade
			a.relief[i][1] *= fade
		}
	}
	if a.toSurvey -= tries; a.toSurvey <= 0 {
		a.toSurvey = max(256, 2*int64(len(a.state.Model.Graph.Nodes)))
		a.survey()
	}
}

func (a *annealer) step(temperature float64, tries int64, budget *cooling.Budget) (uphill int64) {
	s := a.state
	for ; tries > 0 && !budget.Halted(); tries-- {
		way, before := a.mix.Draw(a.random), s.Work
		move := a.generator.Propose(a.mix.Ways[way])
		if move == nil {
			a.mix.Charge(way, s.Work-before)
			continue
		}
		a.priced++
		screen := a.priced&63 != 0 && (len(s.Broken()) == 0 || a.ways[way].Aim != moves.AtCost)
		parts, ok := a.priceWithin(move, temperature*a.random.Exponential(), screen, &a.relief[way])
		if a.mix.Charge(way, s.Work-before); !ok {
			continue
		}
		// What a move gains by mending a rule says nothing about other moves.
		fined := a.scales.fines()
		uphill += a.accept(way, move, parts[2]/temperature)
		mended := max(0, fined-a.scales.fines())
		for i, relief := range a.relief[way] {
			a.relief[way][i] = max(relief, parts[i]-parts[2]-mended)
		}
	}
	return uphill
}

// priceWithin returns the running sums of the parts of a move's price, if the
// whole is at most limit.
func (a *annealer) priceWithin(move state.Move, limit float64, screen bool, relief *[2]float64) (parts [3]float64, ok bool) {
	if parts[0] = a.state.PriceSingles(move); screen && parts[0] > limit+relief[0] {
		return parts, false
	}
	if parts[1] = parts[0] + a.state.PricePairs(move); screen && parts[1] > limit+relief[1] {
		return parts, false
	}
	parts[2] = parts[1] + a.state.PriceFormulas(move)
	return parts, parts[2] <= limit
}

// stepBestOf is step, but tests only the best of every few moves.
func (a *annealer) stepBestOf(temperature float64, tries int64, budget *cooling.Budget) (uphill int64) {
	for tries > 0 && !budget.Halted() {
		best, bestWay := math.Inf(1), 0
		for seen := 0; seen < a.team.method.BestOf && tries > 0; tries-- {
			way, move, price := a.try(a.mix)
			if move != nil {
				seen++
			}
			if price < best {
				best, bestWay, a.chosen = price, way, append(a.chosen[:0], move...)
			}
		}
		if best <= temperature*a.random.Exponential() {
			uphill += a.accept(bestWay, a.chosen, best/temperature)
		}
	}
	return uphill
}

// accept makes a move whose price is given in temperatures, and returns 1 if it went uphill.
func (a *annealer) accept(way int, move state.Move, price float64) int64 {
	a.make(move)
	// Moves that change next to nothing are many and teach little.
	if a.mix.Reward(way, min(1, 0.01+math.Abs(price))); price > 1e-6 {
		return 1
	}
	return 0
}
