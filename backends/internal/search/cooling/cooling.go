// Package cooling fits simulated annealing to a model and to a budget.
//
// A short trial, cooled from random to frozen, shows between which temperatures
// the cost takes shape. Longer runs then spend their whole budget there.
package cooling

import "math"

// A Walker takes Metropolis steps on some assignment.
type Walker interface {
	// Walk tries about so many moves at one temperature, and draws them from the budget.
	Walk(temperature float64, moves int64, budget *Budget) Outcome
	// Stride is a number of moves that takes a fraction of a millisecond.
	Stride() int64
	// Forget lets the present assignment stand as the best so far.
	Forget()
}

// An Outcome sums up a Walk.
type Outcome struct {
	Uphill int64   // moves that were made although they cost more
	Cost   float64 // at the end
}

// A Range is the temperatures that are worth a run's time.
type Range struct{ Hot, Cold float64 }

// At returns the temperature that lies a fraction of the way from hot to cold.
func (r Range) At(fraction float64) float64 { return r.Hot * math.Pow(r.Cold/r.Hot, fraction) }

// Anneal cools the walker through the range until the budget is used up. Once
// the walker is warm it forgets its start, which would else hide a result that is
// different but a little worse.
func Anneal(w Walker, r Range, budget *Budget) {
	// The end of the run freezes what still moves.
	const freezeFrom, freezeBy, warmFrom = 0.95, 0.05, 0.05
	for progress, warm := budget.Progress(), false; progress < 1; progress = budget.Progress() {
		if !warm && progress > warmFrom {
			w.Forget()
			warm = true
		}
		temperature := r.At(progress / freezeFrom)
		if progress > freezeFrom {
			temperature = Range{r.Cold, r.Cold * freezeBy}.At((progress - freezeFrom) / (1 - freezeFrom))
		}
		w.Walk(temperature, budget.slice(w.Stride()), budget)
	}
}

type reading struct {
	temperature, cost float64
	uphill            float64 // the share of moves
}

// Calibrate cools the walker from a temperature at which it moves at random until
// it freezes, with at most so many moves at each step. It reports false if the
// budget ended first. items is the number of things that move.
func Calibrate(w Walker, start float64, moves, items int64, budget *Budget) (Range, bool) {
	const ratio, maxSteps = 0.75, 64
	var readings []reading
	for frozen, temperature := 0, start; frozen < 2 && len(readings) < maxSteps; temperature *= ratio {
		read(w, temperature, items, budget.Limit(moves/2)) // lets the walker settle
		r := read(w, temperature, items, budget.Limit(moves/2))
		if readings = append(readings, r); budget.Done() {
			return fit(readings), false
		}
		if r.uphill == 0 {
			frozen++
		}
	}
	return fit(readings), true
}

// read walks at one temperature. It stops early once each item has had a few
// moves, because making a move can cost far more than pricing it.
func read(w Walker, temperature float64, items int64, step *Budget) reading {
	r, walks, most := reading{temperature: temperature}, 0.0, min(w.Stride(), step.Left()/4+1)
	for slice := min(items+1, most); walks == 0 || !step.Done() && r.uphill < 2*float64(items); slice = min(2*slice, most) {
		outcome := w.Walk(temperature, slice, step)
		r.cost, r.uphill, walks = r.cost+outcome.Cost, r.uphill+float64(outcome.Uphill), walks+1
	}
	return reading{temperature, r.cost / walks, r.uphill / float64(step.Spent()+1)}
}

// fit starts the range where most of the fall in cost is over, and ends it where
// uphill moves have nearly ceased.
func fit(readings []reading) Range {
	const hotShare, coldShare = 0.35, 0.01
	highest, lowest := math.Inf(-1), math.Inf(1)
	for _, r := range readings {
		highest, lowest = max(highest, r.cost), min(lowest, r.cost)
	}
	hot := len(readings) - 1
	for hot > 0 && readings[hot].cost-lowest <= hotShare*(highest-lowest) {
		hot--
	}
	cold := min(hot+2, len(readings)-1)
	for cold < len(readings)-1 && readings[cold].uphill > coldShare*readings[hot].uphill {
		cold++
	}
	return Range{readings[hot].temperature, readings[cold].temperature}
}
