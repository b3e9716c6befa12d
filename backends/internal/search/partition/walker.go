package partition

import (
	"math"
	"slices"

	"asgc/backends/internal/search/cacheline"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/simd"
	"asgc/compile/ir"
)

// A Walker anneals one assignment of a Problem.
type Walker struct {
	_ cacheline.Margin
	*Problem
	random *random.Source

	at    []int32   // by item: its group
	sizes [][]int32 // by kind and group
	costs []int32   // by group and item: what the item would cost there
	own   []int32   // by item: what it costs where it is
	cost  int64

	best     []int32
	bestCost int64
	atBest   bool // best is out of date, because at is better

	next        int // the item to try next
	temperature float64
	samples     []float32 // of the exponential distribution
	limits      []int32   // samples times the temperature
	join        []int32
	nobody      []int16 // weights of 0
	uphill      int64
	_           cacheline.Margin
}

const (
	sampleCount = 4096
	barred      = 1 << 30 // the price of a move that is none
)

// NewWalker returns a walker, which must be loaded before it walks.
func NewWalker(p *Problem, d *random.Source) *Walker {
	n := p.items
	w := &Walker{
		Problem: p, random: d, at: cacheline.Slice[int32](n), best: make([]int32, n), own: cacheline.Slice[int32](n),
		costs: make([]int32, len(p.base)), join: cacheline.Slice[int32](p.groups), nobody: make([]int16, n),
		limits: make([]int32, sampleCount+n+p.groups),
	}
	for range w.limits {
		w.samples = append(w.samples, float32(d.Exponential()))
	}
	for range p.kinds {
		w.sizes = append(w.sizes, cacheline.Slice[int32](p.groups))
	}
	return w
}

// Load starts from an assignment that keeps to the sizes, and forgets the best.
func (w *Walker) Load(a ir.Assignment) {
	for assign, k := range w.kinds {
		for group, items := range a[assign] {
			for _, item := range items {
				w.at[k.first+int(item)] = int32(group)
			}
		}
	}
	w.recount()
}

func (w *Walker) recount() {
	n := w.items
	copy(w.costs, w.base)
	for assign, k := range w.kinds {
		clear(w.sizes[assign])
		for item := k.first; item < k.end; item++ {
			w.sizes[assign][w.at[item]]++
			costs := w.row(w.at[item])
			for other, weight := range w.weights[item*n:][:n] {
				costs[other] += int32(weight)
			}
		}
	}
	twice := int64(0)
	for item, group := range w.at {
		w.own[item] = w.row(group)[item]
		twice += int64(w.own[item]) + int64(w.base[int(group)*n+item])
	}
	w.cost = twice / 2
	w.Forget()
}

func (w *Walker) row(group int32) []int32 { return w.costs[int(group)*w.items:][:w.items] }

// Best returns the best assignment since Load.
func (w *Walker) Best() ir.Assignment {
	w.keepBest()
	a := make(ir.Assignment, len(w.kinds))
	for assign, k := range w.kinds {
		a[assign] = make([][]int32, w.groups)
		for item, group := range w.best[k.first:k.end] {
			a[assign][group] = append(a[assign][group], int32(item))
		}
	}
	return a
}

// BestCost returns the cost of Best, in the problem's own unit.
func (w *Walker) BestCost() float64 { return float64(w.bestCost) }

// Forget implements cooling.Walker.
func (w *Walker) Forget() { w.bestCost, w.atBest = w.cost, true }

func (w *Walker) keepBest() {
	if w.atBest {
		copy(w.best, w.at)
		w.atBest = false
	}
}

// Stride implements cooling.Walker.
func (w *Walker) Stride() int64 { return 200_000 }

// Walk implements cooling.Walker. It takes the items in turn, and tries every
// move of each.
func (w *Walker) Walk(temperature float64, moves int64, budget *cooling.Budget) cooling.Outcome {
	if math.Abs(temperature-w.temperature) > 0.002*temperature {
		w.temperature = temperature
		for i, sample := range w.samples {
			w.limits[i] = int32(sample * float32(temperature))
		}
	}
	w.uphill = 0
	tried := int64(0)
	for tried < moves && !budget.Halted() {
		item := w.next
		if w.next++; w.next == w.items {
			w.next = 0
		}
		assign := slices.IndexFunc(w.kinds, func(k kind) bool { return item < k.end })
		tried += w.tryItem(item, assign)
	}
	budget.Spend(tried)
	return cooling.Outcome{Uphill: w.uphill, Cost: float64(w.cost)}
}

// tryItem tries to shift the item to each group and to swap it with each other
// item of its kind, and returns the number of moves priced.
func (w *Walker) tryItem(item, assign int) int64 {
	k, sizes, n := &w.kinds[assign], w.sizes[assign], w.items
	limits := w.limits[w.random.Below(sampleCount):]
	w.priceJoins(item)
	tried := k.end - k.first
	if home := w.at[item]; sizes[home] > k.least[home] {
		tried += w.groups
		for group, price := range w.join {
			if price <= limits[n+group] && sizes[group] < k.most[group] {
				sizes[home]--
				sizes[group]++
				w.trade(item, -1, int32(group), price)
				break
			}
		}
	}
	swaps := simd.Swaps{
		Join: w.join, Groups: w.at[k.first:k.end], Own: w.own[k.first:],
		Weights: w.weights[item*n+k.first:], Limits: limits,
	}
	for other := 0; ; other++ {
		swaps.Arrive = w.row(w.at[item])[k.first:]
		if other = swaps.Next(other); other == len(swaps.Groups) {
			return int64(tried)
		}
		w.trade(item, k.first+other, swaps.Groups[other], swaps.Price(other))
	}
}

func (w *Walker) priceJoins(item int) {
	own, at := w.own[item], item
	for group := range w.join {
		w.join[group] = w.costs[at] - own
		at += w.items
	}
	w.join[w.at[item]] = barred
}

// trade moves the item to a group, and other, unless it is -1, from there to the item's.
func (w *Walker) trade(item, other int, group, price int32) {
	n, home := w.items, w.at[item]
	if price > 0 {
		w.uphill++
		w.keepBest()
	}
	t := simd.Trade{
		CostsA: w.row(home), CostsB: w.row(group), Own: w.own, Groups: w.at,
		Going: w.weights[item*n:][:n], Coming: w.nobody, A: home, B: group,
	}
	if other >= 0 {
		t.Coming = w.weights[other*n:][:n]
	}
	t.Apply()
	if w.at[item], w.own[item] = group, t.CostsB[item]; other >= 0 {
		w.at[other], w.own[other] = home, t.CostsA[other]
	}
	if w.cost += int64(price); w.cost < w.bestCost {
		w.bestCost, w.atBest = w.cost, true
	}
	w.priceJoins(item)
}
