package moves

import (
	"cmp"
	"math"
	"slices"

	"asgc/backends/internal/search/state"
)

// A repair is a branch and bound over the seats of the movers that a trial has taken out. Its bound
// is that no mover's cheapest seat gets cheaper when others sit down. Where that holds, as it does
// for costs of pairs, conflicts and capacities, a search that ends within its limit on nodes is exact.
type repair struct {
	seats   []seat
	waiting []waiter
	ruined  state.Move // the drops by which they were taken out
	closed  int32      // the place to which none may go, or none

	nodes int     // that it may still visit
	limit float64 // the price that a better way must be under
	best  state.Move
}

// A seat is a pair that a mover may add, or none if it has no sign.
type seat struct {
	op           state.Op
	price, bonus float64 // the first while all are out; the second varies the order
}

// A waiter is a mover's seats, the cheapest first.
type waiter struct {
	from, to            int
	least, regret, rest float64 // its least price, by how much the next is dearer, and the least of those after it
}

const (
	// A repair tries nodesForMover seats for each mover.
	nodesForMover = 6
	// leastGain is by how much a way must be cheaper than the best to be searched for, so that ties are not.
	leastGain = 1e-3
)

func (r *repair) begin() {
	r.seats, r.waiting, r.best, r.closed = r.seats[:0], r.waiting[:0], r.best[:0], none
}

// wait adds a mover with the seats from some place in the list on.
func (r *repair) wait(from int) {
	seats := r.seats[from:]
	slices.SortFunc(seats, func(a, b seat) int { return cmp.Compare(a.price-a.bonus, b.price-b.bonus) })
	w := waiter{from: from, to: len(r.seats), least: math.Inf(1), regret: math.Inf(1)}
	for _, s := range seats {
		w.least = min(w.least, s.price)
	}
	if len(seats) > 1 {
		w.regret = seats[1].price - seats[0].price
	}
	r.waiting = append(r.waiting, w)
}

// repairAll extends the trial, which began with so many drops, by the cheapest
// way to seat all that wait. It reports false if there is none that changes anything.
func (v *view) repairAll(ruined int) bool {
	r := &v.repair
	slices.SortFunc(r.waiting, func(a, b waiter) int { return cmp.Compare(b.regret, a.regret) })
	for i := len(r.waiting) - 1; i > 0; i-- {
		r.waiting[i-1].rest = r.waiting[i].rest + r.waiting[i].least
	}
	r.ruined, r.nodes, r.limit = append(r.ruined[:0], v.trial.ops[:ruined]...), nodesForMover*len(r.waiting), v.Limit
	v.branch(r.waiting, len(v.trial.ops), len(v.trial.ops) > ruined)
	v.try(r.best)
	return len(r.best) > 0
}

// branch tries each seat of the first that waits. The trial's ops from first on are the seats so far.
func (v *view) branch(waiting []waiter, first int, changed bool) {
	r, t := &v.repair, &v.trial
	if len(waiting) == 0 {
		if changed && v.state.Misfits() <= t.misfits {
			r.best, r.limit = append(r.best[:0], t.ops[first:]...), t.price-leastGain
		}
		return
	}
	w := waiting[0]
	for _, s := range r.seats[w.from:w.to] {
		if r.nodes <= 0 || t.price+s.price+w.rest > r.limit || v.Halt.Load() {
			continue
		}
		if s.op.Sign == 0 {
			v.branch(waiting[1:], first, true)
		} else if v.move = append(v.move[:0], s.op); v.mayTake(s.op) && t.price+v.state.Price(v.move)+w.rest <= r.limit {
			r.nodes--
			v.try(v.move)
			v.branch(waiting[1:], first, changed || !slices.Contains(r.ruined, s.op.Undone()))
			v.retract()
		}
	}
}
