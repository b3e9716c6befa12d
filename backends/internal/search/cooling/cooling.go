// Package cooling fits simulated annealing to a model and to a budget.
//
// A short trial, cooled from random to frozen, shows between which temperatures
// the cost takes shape. Longer runs then spend their whole budget there.
package cooling

import (
	"math"
	"slices"
)

// A Walker takes Metropolis steps on some assignment.
type Walker interface {
	// Walk does about so much work at one temperature, and puts it on the budget's meter.
	Walk(temperature float64, work int64, budget *Budget) Outcome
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

const (
	// By this part of a run the walker has left its start.
	warmFrom = 0.05
	// The run from this part on freezes what still moves, down to freezeTo times Cold.
	freezeFrom, freezeTo = 0.92, 0.05
)

// Anneal cools the walker through the range until the budget is used up. Once
// the walker is warm it forgets its start, which would else hide a result that is
// different but a little worse.
func Anneal(w Walker, r Range, budget *Budget) {
	for progress, warm := budget.Progress(), false; progress < 1; progress = budget.Progress() {
		if !warm && progress > warmFrom {
			w.Forget()
			warm = true
		}
		// The root of the temperature falls evenly. Over a wide range that gives most time to the
		// hot end, where the decisions that cost most are made.
		root := math.Sqrt(r.Hot) + (math.Sqrt(r.Cold)-math.Sqrt(r.Hot))*progress/freezeFrom
		temperature := root * root
		if progress > freezeFrom {
			temperature = Range{r.Cold, r.Cold * freezeTo}.At((progress - freezeFrom) / (1 - freezeFrom))
		}
		w.Walk(temperature, budget.Slice(), budget)
	}
}

// A Calibration finds a walker's range by cooling it in steps. It can be taken up again.
type Calibration struct {
	Start float64 // a temperature at which the walker moves at random
	Work  int64   // the most for each step
	Items int64   // the number of things that move

	readings []reading
	frozen   int // steps without an uphill move
}

type reading struct {
	temperature, cost float64
	uphill            float64 // for each move
}

const (
	stepRatio = 0.75 // of one step's temperature to the last
	mostSteps = 64
	// The walker is frozen after so many steps without an uphill move.
	frozenSteps = 2
	// In the first steps, a want of uphill moves only shows that few moves keep to the rules.
	warmSteps = 12
)

// Done reports whether the walker has been cooled until it froze.
func (c *Calibration) Done() bool { return c.frozen >= frozenSteps || len(c.readings) >= mostSteps }

// Run goes on cooling the walker until it freezes or the budget is used up.
func (c *Calibration) Run(w Walker, budget *Budget) {
	ceiling := math.Inf(1)
	if len(c.readings) > 0 {
		ceiling = c.readings[len(c.readings)-1].cost // the walker may since have been put in a worse state
	}
	for !c.Done() && !budget.Done() {
		temperature := c.Start * math.Pow(stepRatio, float64(len(c.readings)))
		c.read(w, temperature, budget.Limit(c.Work/2)) // lets the walker settle
		if r := c.read(w, temperature, budget.Limit(c.Work/2)); !budget.Done() {
			r.cost = min(r.cost, ceiling)
			if c.readings = append(c.readings, r); r.uphill == 0 && len(c.readings) > warmSteps {
				c.frozen++
			}
		}
	}
}

// read walks at one temperature. It stops early once each item has had a few
// moves, because making a move can cost far more than pricing it.
func (c *Calibration) read(w Walker, temperature float64, step *Budget) reading {
	r, walks := reading{temperature: temperature}, 0.0
	const leastWalks = 8
	most := min(c.Work/2/leastWalks+1, step.parent.Slice())
	for slice := min(c.Items+1, most); walks == 0 || !step.Done() && r.uphill < 2*float64(c.Items); slice = min(2*slice, most) {
		outcome := w.Walk(temperature, slice, step)
		r.cost, r.uphill, walks = r.cost+outcome.Cost, r.uphill+float64(outcome.Uphill), walks+1
	}
	return reading{temperature, r.cost / walks, r.uphill / float64(step.Tries()+1)}
}

// stillShare is the share of uphill moves, relative to that at the hot end, at which a walker counts as still.
const stillShare = 0.01

// Range returns the temperatures at which given shares of the fall in cost are
// still to come. It ends sooner if uphill moves have nearly ceased by then. The
// calibration must be done.
func (c *Calibration) Range(hotShare, coldShare float64) Range {
	readings := c.readings
	highest, lowest := math.Inf(-1), math.Inf(1)
	for _, r := range readings {
		highest, lowest = max(highest, r.cost), min(lowest, r.cost)
	}
	toCome := func(step int) float64 { return (readings[step].cost - lowest) / (highest - lowest) }
	hot := len(readings) - 1
	for hot > 0 && !(toCome(hot) > hotShare) {
		hot--
	}
	cold := min(hot+2, len(readings)-1)
	moving := func(r reading) bool { return r.uphill > stillShare*readings[hot].uphill }
	for cold < len(readings)-1 && slices.ContainsFunc(readings[cold:], moving) && !(toCome(cold) < coldShare) {
		cold++
	}
	return Range{readings[hot].temperature, readings[cold].temperature}
}
