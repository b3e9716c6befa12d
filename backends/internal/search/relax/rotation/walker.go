package rotation

import (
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
	atBest   bool // best is out of date, because seats is better
}

// newWalker fills the base rounds at random.
func newWalker(b *base, d *random.Source) *walker {
	w := &walker{base: b, random: d}
	b.orbits, b.cost = append(b.orbits[:0], b.empty...), 0
	for round := range b.seats {
		seats := d.Order(b.items)
		b.seats[round], w.best = seats, append(w.best, slices.Clone(seats))
		for seat, item := range seats {
			b.cost += b.meet(item, seats[b.starts[b.groupOf[seat]]:seat], 1)
		}
	}
	w.bestCost = b.cost
	return w
}

// meet changes the item's meetings with the others, and returns the change in cost.
func (b *base) meet(item int32, others []int32, by int32) int64 {
	row, change := b.orbitOf[int(item)*b.items:][:b.items], int64(0)
	for _, other := range others {
		o := &b.orbits[row[other]]
		change += b.costs[o.at+by] - b.costs[o.at]
		o.at += by
	}
	return change
}

// replace puts an item in a seat, and returns the change in cost.
func (b *base) replace(seats []int32, seat, item int32) int64 {
	group := b.groupOf[seat]
	members := seats[b.starts[group]:b.starts[group+1]]
	change := b.meet(seats[seat], members, -1)
	seats[seat] = item
	return change + b.meet(item, members, 1)
}

// swap exchanges the items in two seats of different groups.
func (b *base) swap(seats []int32, x, y int32) int64 {
	first, second := seats[x], seats[y]
	return b.replace(seats, x, second) + b.replace(seats, y, first)
}

func (w *walker) Stride() int64 { return 4096 }

// Forget does nothing, because a trial starts at random.
func (w *walker) Forget() {}

func (w *walker) Walk(temperature float64, moves int64, budget *cooling.Budget) cooling.Outcome {
	tried := int64(0)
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
		if change > 0 && w.atBest {
			seats[x], seats[y] = seats[y], seats[x]
			w.keepBest()
			seats[x], seats[y] = seats[y], seats[x]
		}
		if w.cost += change; w.cost < w.bestCost {
			w.bestCost, w.atBest = w.cost, true
		}
	}
	if w.atBest {
		w.keepBest()
	}
	budget.Spend(moves)
	return cooling.Outcome{Cost: float64(w.cost)}
}

func (w *walker) keepBest() {
	for round, seats := range w.seats {
		copy(w.best[round], seats)
	}
	w.atBest = false
}
