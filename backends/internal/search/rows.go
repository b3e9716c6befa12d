package search

import (
	"asgc/backends/internal/search/cacheline"
	"asgc/backends/internal/search/state"
)

// sampleCount is how many different runs of thresholds the rows are tested against.
const sampleCount = 4096

// A rowScan is what annealing by rows keeps between rows.
type rowScan struct {
	next    []int32   // by role: the mover whose turn it is
	samples []float32 // of the exponential distribution
}

// samplesFor returns n samples of the exponential distribution.
func (w *worker) samplesFor(scan *rowScan, n int) []float32 {
	for len(scan.samples) < sampleCount+n {
		scan.samples = append(scan.samples, float32(w.random.Exponential()))
	}
	return scan.samples[w.random.Below(sampleCount):][:n]
}

// scanRow takes the movers in turn, and tries every shift and swap of the next.
func (a *annealer) scanRow(operator int, temperature float64) {
	rows := a.state.Rows(a.mix.Operators[operator].Role)
	if a.scan.next == nil {
		a.scan.next = cacheline.Slice[int32](len(a.state.Roles))
	}
	next := &a.scan.next[rows.Role]
	mover := *next
	if *next++; int(*next) == len(rows.At) {
		*next = 0
	}
	samples := a.samplesFor(&a.scan, len(rows.At)+int(rows.None)+1)
	slack, spread := float32(a.slack[operator][0]), float32(temperature)
	if !rows.Complete && a.random.OneIn(unscreened) {
		slack += slack + spread
	}
	shifts := rows.Shifts(mover)
	if rows.MayLeave(mover) {
		for i, place := 0, int(a.random.Below(len(shifts))); i < len(shifts); i, place = i+1, place+1 {
			if place == len(shifts) {
				place = 0
			}
			a.meter.Moves++ // only those that are tested, or a molten walker would seem to refuse most
			limit := float32(spread * samples[len(rows.At)+place])
			if shifts[place] < limit+slack && rows.MayEnter(mover, int32(place)) &&
				a.tryEntry(operator, rows, mover, int32(place), -1, shifts[place], limit, temperature) {
				rows.Shifts(mover)
				break
			}
		}
	}
	if !rows.NeedsSwaps {
		return
	}
	a.meter.Moves += int64(len(rows.At))
	swaps := rows.Swaps(mover, 0)
	swaps.Samples, swaps.Limit, swaps.Spread = samples, slack, spread
	for other := swaps.Next(0); other < len(rows.At) && !a.meter.Halted(); other = swaps.Next(other + 1) {
		if a.tryEntry(operator, rows, mover, rows.At[other], int32(other), swaps.Price(other), spread*samples[other], temperature) {
			rows.Shifts(mover)
			rows.Swaps(mover, other+1)
		}
	}
}

// tryEntry makes the move of an entry whose estimate has passed, if its price is within the limit too.
func (a *annealer) tryEntry(operator int, rows *state.Rows, mover, place, other int32, estimate, limit float32, temperature float64) bool {
	move, price := a.priceEntry(rows, mover, place, other, estimate)
	if move == nil || price > float64(limit) {
		return false
	}
	if a.accept(operator, move, price, temperature); !rows.Complete {
		a.slack[operator][0] = max(a.slack[operator][0], float64(estimate)-price)
	}
	return true
}

// priceEntry returns the move that an entry of a row stands for, or nil, and its price.
func (w *worker) priceEntry(rows *state.Rows, mover, place, other int32, estimate float32) (state.Move, float64) {
	w.state.Work++
	move := w.generator.Relocate(rows, mover, place, other)
	if move == nil || rows.Complete && place != rows.None && rows.At[mover] != rows.None {
		return move, float64(estimate)
	}
	return move, w.state.Price(move)
}
