// Package cooling fits simulated annealing to a model and to a budget.
//
// The prices of random moves give a wide range of temperatures. A run hurries through
// those at which the walker moves freely, and notes where it froze, so that the next can leave both out.
package cooling

import (
	"math"
	"slices"
)

// A Walker takes Metropolis steps on some assignment.
type Walker interface {
	// Walk does about so much work at one temperature, and puts it on the budget's meter.
	// It returns how many moves it has made uphill, each counting for its price in temperatures, up to 1.
	Walk(temperature float64, work int64, budget *Budget) (uphill float64)
	// Forget lets the present assignment stand as the best so far.
	Forget()
}

// A Range is the temperatures that are worth a run's time.
type Range struct{ Hot, Cold float64 }

// evenPower is the power of the temperature that falls evenly during a run. Over a wide
// range that gives most time to the hot end, where the decisions that cost most are made.
const evenPower = 0.15

// At returns the temperature that lies a fraction of the way from hot to cold.
func (r Range) At(fraction float64) float64 {
	hot, cold := math.Pow(r.Hot, evenPower), math.Pow(r.Cold, evenPower)
	return math.Pow(hot+(cold-hot)*fraction, 1/evenPower)
}

// A first range runs from where hotShare of the uphill moves would be made to where coldShare would.
const hotShare, coldShare = 0.35, 0.001

// RangeOf returns a range for moves of some prices, which must be positive.
func RangeOf(prices []float64) Range {
	return Range{temperatureFor(prices, hotShare), temperatureFor(prices, coldShare)}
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

const (
	// By this part of a run the walker has left its start.
	warmFrom = 0.05
	// The run from this part on freezes what still moves, down to freezeTo times Cold.
	freezeFrom, freezeTo = 0.94, 0.05

	// A walker that makes this share of its tries uphill is molten. In the first half of a run, its range
	// then shrinks by the factor hurry with each uphill move for each item, down to narrowest.
	molten, hurry, narrowest = 0.025, 0.85, 4
	// A run's uphill moves for its work are read in so many stages. It is frozen under stillShare
	// of the most, and the most counts for no more than busiest, at which making moves takes all the time.
	stages, stillShare, busiest = 48, 0.01, 0.002
	// The range that a run leaves for the next is wider than what it saw by this factor at either end.
	margin = 1.25
)

// Anneal cools a walker of so many items through the range until the budget is used
// up, and returns the part of the range in which it was neither molten nor frozen.
// Once the walker is warm it forgets its start, which would else hide a result that is different but a little worse.
func Anneal(w Walker, r Range, items int64, budget *Budget) Range {
	var uphill, work [stages]float64
	hottest, made, since := r.Hot, 0.0, budget.Tries()
	for progress, warm := budget.Progress(), false; progress < 1; progress = budget.Progress() {
		if !warm && progress > warmFrom {
			w.Forget()
			warm = true
		}
		if progress > freezeFrom {
			w.Walk(Range{r.Cold, r.Cold * freezeTo}.At((progress-freezeFrom)/(1-freezeFrom)), budget.Slice(), budget)
			continue
		}
		spent, stage := budget.Spent(), int(progress/freezeFrom*(stages-1))
		own := w.Walk(r.At(progress/freezeFrom), budget.Slice(), budget)
		uphill[stage], work[stage] = uphill[stage]+own, work[stage]+float64(budget.Spent()-spent)
		if made += own; made > float64(items) {
			if made > molten*float64(budget.Tries()-since) && progress < 0.5 {
				r.Hot = max(r.Hot*hurry, min(r.Hot, r.Cold*narrowest))
			}
			made, since = 0, budget.Tries()
		}
	}
	for stage := range stages {
		uphill[stage] /= work[stage] + 1
	}
	return Range{min(hottest, r.Hot*margin), r.frozenAt(uphill[:]) / margin}
}

// frozenAt returns the temperature at which a run's activity ceased, but not one from the first two
// thirds of the run. If it never ceased, it returns one under the range.
func (r Range) frozenAt(activity []float64) float64 {
	still, last := stillShare*min(slices.Max(activity), busiest), stages-1
	for last > stages*2/3 && activity[last] < still {
		last--
	}
	if last >= stages-3 { // the last stage may be empty
		return r.Cold / margin
	}
	return r.At(float64(last+1) / stages)
}
