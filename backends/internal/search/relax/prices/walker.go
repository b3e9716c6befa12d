package prices

import (
	"math"
	"slices"

	"asgc/backends/internal/search/cacheline"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/compile/ir"
)

// A Walker anneals one assignment of a Problem. Its energy is the items' extras,
// the price of the room left idle, and a fine on what is over a limit. On valid
// assignments that differs from the cost by a constant.
type Walker struct {
	_ cacheline.Margin
	*Problem
	random *random.Source

	at      []int32 // by item: its group
	members [][]int32
	over    []float64 // by group and limit: the use less the room
	fines   []float64 // by group and limit: for each unit over
	energy  []float64 // by group: that of its limits
	cost    float64

	best     []int32
	bestCost float64

	chain  chain
	toFine int64 // steps until the fines next change
	_      cacheline.Margin
}

// NewWalker returns a walker, which must be loaded before it walks.
func NewWalker(p *Problem, d *random.Source) *Walker {
	w := &Walker{
		Problem: p, random: d, at: cacheline.Slice[int32](p.items), members: cacheline.Slice[[]int32](p.groups),
		over: cacheline.Slice[float64](len(p.room)), energy: cacheline.Slice[float64](p.groups), fines: cacheline.Slice[float64](0),
	}
	for _, unit := range p.units {
		w.fines = append(w.fines, p.spread/unit)
	}
	w.chain.visited, w.chain.links = cacheline.Slice[bool](p.groups), cacheline.Slice[link](0)
	return w
}

// Load starts from an assignment that keeps to the sizes, and forgets the best.
func (w *Walker) Load(a ir.Assignment) {
	w.cost = w.base
	for i, room := range w.room {
		w.over[i] = -room
	}
	for group, items := range a[0] {
		w.members[group] = w.members[group][:0]
		for _, item := range items {
			w.put(item, int32(group))
		}
		w.energy[group] = w.energyAfter(int32(group), -1, -1)
	}
	w.best = append(w.best[:0], w.at...)
	w.Forget()
}

// Forget implements cooling.Walker.
func (w *Walker) Forget() {
	w.bestCost = math.Inf(1)
	w.noteBest()
}

// Best returns the best valid assignment since Load or Forget, or else the best before.
func (w *Walker) Best() ir.Assignment { return w.assignment(w.best) }

// BestCost returns the cost of Best, which is infinite if that is not valid.
func (w *Walker) BestCost() float64 { return w.bestCost }

func (w *Walker) isValid() bool {
	return !slices.ContainsFunc(w.over, func(over float64) bool { return over > 0 })
}

func (w *Walker) noteBest() {
	if w.cost < w.bestCost && w.isValid() {
		w.bestCost = w.cost
		copy(w.best, w.at)
	}
}

func (w *Walker) put(item, group int32) {
	w.at[item], w.members[group] = group, append(w.members[group], item)
	w.account(item, group, 1)
}

func (w *Walker) remove(item int32) {
	members := w.members[w.at[item]]
	members[slices.Index(members, item)] = members[len(members)-1]
	w.members[w.at[item]] = members[:len(members)-1]
	w.account(item, w.at[item], -1)
}

func (w *Walker) account(item, group int32, sign float64) {
	w.cost += sign * w.costs[int(item)*w.groups+int(group)]
	for k, use := range w.use(item, group) {
		w.over[int(group)*w.limits+k] += sign * use
	}
}

// energyAfter returns the energy of a group's limits if one item came and
// another went. Either may be -1 for none.
func (w *Walker) energyAfter(group, coming, going int32) (energy float64) {
	for at := int(group) * w.limits; at < int(group+1)*w.limits; at++ {
		over := w.over[at]
		if coming >= 0 {
			over += w.uses[int(coming)*len(w.over)+at]
		}
		if going >= 0 {
			over -= w.uses[int(going)*len(w.over)+at]
		}
		energy += w.energyOf(at, over)
	}
	return energy
}

func (w *Walker) energyOf(limit int, over float64) float64 {
	// This is the fine above zero and the price below, without a branch to mispredict.
	size := math.Abs(over)
	return ((size+over)*w.fines[limit] + (size-over)*w.prices[limit]) / 2
}

// Walk implements cooling.Walker. Each step draws an item and a threshold, and
// makes the first chain from that item that costs less.
func (w *Walker) Walk(temperature float64, work int64, budget *cooling.Budget) cooling.Outcome {
	var outcome cooling.Outcome
	tried := int64(0)
	for tried < work && !budget.Halted() {
		if price, found := w.findChain(w.random.Below(w.items), temperature*w.random.Exponential()); found {
			if w.makeChain(); price > 1e-9*w.spread {
				outcome.Uphill++
			}
		}
		tried += w.chain.priced
		if w.toFine--; w.toFine <= 0 {
			w.toFine = int64(w.items / 4)
			w.adaptFines(temperature)
		}
	}
	budget.Spend(tried, tried) // pricing a link is about one unit of work
	for item, group := range w.at {
		outcome.Cost += w.extra[item*w.groups+int(group)]
	}
	for _, energy := range w.energy {
		outcome.Cost += energy
	}
	return outcome
}

// adaptFines raises the fines of broken limits, or lowers all if none is broken.
func (w *Walker) adaptFines(temperature float64) {
	const step = 1.02
	valid := w.isValid()
	for i, over := range w.over {
		switch {
		case valid:
			w.fines[i] = max(w.fines[i]/step, temperature/w.units[i])
		case over > 0:
			w.fines[i] = min(w.fines[i]*step, 1e3*w.spread)
		}
	}
	for group := range w.energy {
		w.energy[group] = w.energyAfter(int32(group), -1, -1)
	}
}
