package rotation

import (
	"math"
	"slices"

	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
)

// A walker anneals base rounds by swapping two items within a round.
type walker struct {
	*base
	random   *random.Source
	best     [][]int32
	bestCost int64
}

// newWalker fills the base rounds at random.
func newWalker(b *base, d *random.Source) *walker {
	w := &walker{base: b, random: d}
	b.orbits, b.cost = append(b.orbits[:0], b.empty...), 0
	for round := range b.seats {
		seats := d.Order(b.items)
		b.seats[round], w.best = seats, append(w.best, slices.Clone(seats))
		for seat, item := range seats {
			for _, r := range b.reaches[b.groupOf[seat]] {
				b.cost += b.meet(item, seats[r.from:max(r.from, min(r.to, int32(seat)))], r.orbits, 1)
			}
		}
	}
	w.bestCost = b.cost
	return w
}

// meet changes the item's meetings with the others, and returns the change in cost.
func (b *base) meet(item int32, others []int32, layer, by int32) int64 {
	row, orbits, change := b.orbitOf[int(item)*b.items:][:b.items], b.orbits[layer:], int64(0)
	for _, other := range others {
		o := &orbits[row[other]]
		change += b.costs[o.at+by] - b.costs[o.at]
		o.at += by
	}
	return change
}

// replace puts an item in a seat, and returns the change in cost.
func (b *base) replace(seats []int32, seat, item int32) (change int64) {
	reaches := b.reaches[b.groupOf[seat]]
	for _, r := range reaches {
		change += b.meet(seats[seat], seats[r.from:r.to], r.orbits, -1)
	}
	seats[seat] = item
	for _, r := range reaches {
		change += b.meet(item, seats[r.from:r.to], r.orbits, 1)
	}
	return change
}

// swap exchanges the items in two seats of different groups.
func (b *base) swap(seats []int32, x, y int32) int64 {
	first, second := seats[x], seats[y]
	return b.replace(seats, x, second) + b.replace(seats, y, first)
}

// swapWork returns the work of trying a swap and taking it back.
func (b *base) swapWork() int64 { return 3 + int64(int(b.sizes[0])*len(b.reaches[0])) }

// anneal cools the base rounds from a temperature until the budget is used up, and descends at the very end.
func (w *walker) anneal(hot float64, budget *cooling.Budget) {
	const quenchFrom = 0.95
	for progress := budget.Progress(); progress < 1; progress = budget.Progress() {
		if progress < quenchFrom {
			w.walk(hot*math.Pow(coolsTo, progress/quenchFrom), budget.Slice(), budget)
		} else {
			w.walk(hot*coolsTo*(1-progress)/(1-quenchFrom), budget.Slice(), budget)
		}
	}
}

func (w *walker) walk(temperature float64, work int64, budget *cooling.Budget) {
	tried, moves := int64(0), work/w.swapWork()+1
	for ; tried < moves && w.bestCost > w.floor; tried++ {
		seats := w.seats[w.random.Below(len(w.seats))]
		x, y := w.random.Below(w.items), w.random.Below(w.items)
		if w.groupOf[x] == w.groupOf[y] {
			continue
		}
		change := w.swap(seats, x, y)
		if change > 0 && float64(change) > temperature*w.random.Exponential() {
			w.swap(seats, x, y)
			continue
		}
		if w.cost += change; w.cost < w.bestCost {
			w.bestCost = w.cost
			for round, seats := range w.seats {
				copy(w.best[round], seats)
			}
		}
	}
	if budget.Spend(tried, tried*w.swapWork()); w.bestCost <= w.floor {
		budget.Finish()
	}
}
