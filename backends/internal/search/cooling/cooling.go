// Package cooling fits simulated annealing to a model and to a budget.
//
// The prices of random moves give a wide range of temperatures. A run hurries through
// those at which the walker moves freely, and notes where it froze, so that the next can leave both out.
package cooling

import (
	"math"
	"slices"

	"asgc/backends/internal/search/moves"
)

// A Walker takes Metropolis steps on some assignment.
type Walker interface {
	// Walk does about so much work at one temperature, and puts it on the budget's meter.
	// It returns how many moves it has made uphill, counting each for up to one temperature of its price.
	Walk(temperature float64, work int64, budget *Budget) (uphill float64)
	// Forget lets the present assignment stand as the best so far.
	Forget()
}

// A Range is the temperatures that are worth a run's time.
type Range struct{ Hot, Cold float64 }

// At returns the temperature that lies a fraction of the way from hot to cold. Its root falls
// evenly. Over a wide range that gives most time to the hot end, where the decisions that cost most are made.
func (r Range) At(fraction float64) float64 {
	return math.Pow(math.Pow(r.Hot, kPow)+(math.Pow(r.Cold, kPow)-math.Pow(r.Hot, kPow))*fraction, 1/kPow)
}

var hotShare, coldShare = moves.K("HS", 0.35), moves.K("CS", 0.001)

// RangeOf returns the temperatures between which a walker goes from making many of some uphill moves to next to none.
func RangeOf(prices []float64) Range {
	return Range{temperatureFor(prices, hotShare), temperatureFor(prices, coldShare)}
}

// temperatureFor finds by bisection the temperature at which a share of the moves would be made.
func temperatureFor(prices []float64, share float64) float64 {
	const halvings = 12
	r := Range{slices.Max(prices) / -math.Log(share), slices.Min(prices) / -math.Log(share)}
	for range halvings {
		temperature, made := math.Sqrt(r.Hot*r.Cold), 0.0
		for _, price := range prices {
			made += math.Exp(-price / temperature)
		}
		if made > share*float64(len(prices)) {
			r.Hot = temperature
		} else {
			r.Cold = temperature
		}
	}
	return r.Hot
}

const (
	// By this part of a run the walker has left its start.
	warmFrom = 0.05
	// The run from this part on freezes what still moves, down to freezeTo times Cold.
	freezeFrom, freezeTo = 0.94, 0.05
	// A run's activity is read in so many stages.
	stages = 48
	// A molten walker's temperature falls by this factor with each uphill move for each item.
	hurry = 0.85
	// The range that a run leaves for the next is wider than what it saw by this factor at either end.
	margin = 1.25
)

var molten, still, kPow = moves.K("MOLT", 0.04), moves.K("STILL", 0.01), moves.K("POW", 0.4)

// Anneal cools a walker of so many items through the range until the budget is used
// up, and returns the part of the range in which it was neither molten nor frozen.
// Once the walker is warm it forgets its start, which would else hide a result that is different but a little worse.
func Anneal(w Walker, r Range, items int64, budget *Budget) Range {
	var uphill, work [stages]float64
	var since struct{ uphill, tries float64 } // the last look at whether it is molten
	first := r
	for progress, warm := budget.Progress(), false; progress < 1; progress = budget.Progress() {
		if !warm && progress > warmFrom {
			w.Forget()
			warm = true
		}
		if progress > freezeFrom {
			w.Walk(Range{r.Cold, r.Cold * freezeTo}.At((progress-freezeFrom)/(1-freezeFrom)), budget.Slice(), budget)
			continue
		}
		before, spent, stage := budget.Tries(), budget.Spent(), int(progress/freezeFrom*(stages-1))
		made := w.Walk(r.At(progress/freezeFrom), budget.Slice(), budget)
		tried := float64(budget.Tries() - before)
		uphill[stage], work[stage] = uphill[stage]+made, work[stage]+float64(budget.Spent()-spent)
		if since.uphill, since.tries = since.uphill+made, since.tries+tried; since.uphill > float64(items) {
			if since.uphill > molten*since.tries && progress < 0.5 {
				r.Hot = max(r.Hot*hurry, min(r.Hot, r.Cold*4))
			}
			since.uphill, since.tries = 0, 0
		}
	}
	peak, last := 0.0, stages-1
	for stage := range stages {
		uphill[stage] /= work[stage] + 1
		peak = max(peak, min(uphill[stage], kPeak))
	}
	for last > stages*2/3 && uphill[last] < still*peak {
		last--
	}
	cold := r.At(float64(last+1)/stages) / margin
	if last >= stages-3 {
		cold /= margin
	}
	return Range{min(first.Hot, r.Hot*margin), cold}
}

var kPeak = moves.K("PEAK", 0.002)
