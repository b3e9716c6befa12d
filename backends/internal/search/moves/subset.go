package moves

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
)

// subsetSum makes two places trade several movers at once, chosen by dynamic programming over one of their sums.
// Where members weigh differently, a total may be a unit off and yet many trades away from being right.
var subsetSum = placing{name: "subset-sum", thorough: true, fits: (*view).hasWeights, build: (*view).tradeSubset}

const (
	// mostTrades is how many trades are drawn. A subset has a bit for each.
	mostTrades = 32
	// mostSubsets is how many totals are kept. A quarter as many missed exact ones, and four times were too slow.
	mostSubsets = 512
	// indexBits gives the index of the totals room for few of them to collide.
	indexBits = 11
)

// A knapsack is the scratch space of subsetSum.
type knapsack struct {
	loads           [2]state.Load // of the two places
	trades          [][2]int32    // the mover that each place gives, or none
	singles         []subset      // of one trade each
	subsets, before []subset      // the cheapest for each change of the loads; the first is empty
	index           [1 << indexBits]uint16
}

// A subset is some trades. Its price leaves out the loads, and takes the trades to be independent in all else.
type subset struct {
	changes [2]int64
	price   float64
	trades  uint32
}

// hasWeights reports whether the places have a sum that is more than a count.
func (v *view) hasWeights() bool {
	sums := &v.state.Model.Sums[v.role.Other()]
	return sums.Own != nil || slices.ContainsFunc(sums.Shared, func(entries []lift.Entry) bool {
		return slices.ContainsFunc(entries, func(entry lift.Entry) bool { return max(entry.Weight, -entry.Weight) > 1 })
	})
}

func (v *view) tradeSubset(b bundle, s start) bool {
	k, places, number := &v.knapsack, [2]int32{s.home, s.place}, int(v.random.Below(math.MaxInt32))
	for side, place := range places {
		k.loads[side] = v.state.LoadOf(v.role.Other(), place, s.mover, number)
	}
	gain := v.mostGain(k.loads[0].Weight(s.mover))
	if gain <= 0 {
		return false
	}
	v.drawTrades(b, places)
	v.priceTrades(places, v.Limit+2*gain) // the other place may gain as much
	clear(k.index[:])
	k.subsets = append(k.subsets[:0], subset{})
	for _, single := range k.singles {
		k.extend(single)
		v.state.Work += int64(len(k.subsets) / 2)
	}
	best := subset{price: v.Limit + leastGain}
	for _, c := range k.subsets {
		if bits.OnesCount32(c.trades) < 2 {
			continue // other moves find a single trade sooner
		}
		if c.price += v.state.PriceChanges(&k.loads, c.changes); c.price < best.price {
			best = c
		}
	}
	return v.makeTrades(best.trades, places)
}

// mostGain returns about the most that the first load could save by changing, by up to a member's weight.
func (v *view) mostGain(weight int64) (gain float64) {
	for step := weight; step != 0; step /= 2 {
		for _, change := range [...]int64{step, -step} {
			gain = max(gain, -v.state.PriceChanges(&v.knapsack.loads, [2]int64{change, 0}))
		}
	}
	return gain
}

// drawTrades lists movers of the two places at random, each with one that comes back if the sizes need that.
func (v *view) drawTrades(b bundle, places [2]int32) {
	k, left := &v.knapsack, v.picks[:2]
	for side, place := range places {
		left[side] = b.at(place, left[side][:0])
	}
	for k.trades = k.trades[:0]; len(k.trades) < mostTrades && len(left[0])+len(left[1]) > 0; {
		side := sideOf(int(v.random.Below(len(left[0])+len(left[1]))) >= len(left[0]))
		trade, mover := [2]int32{none, none}, v.takeOut(&left[side], none)
		if trade[side] = mover; !v.places.Takes(places[side], mover, -1) || !v.places.Takes(places[1-side], mover, 1) {
			trade[1-side] = v.takeOut(&left[1-side], mover)
		}
		k.trades = append(k.trades, trade)
	}
	v.state.Work += int64(2 * len(k.trades))
}

// takeOut takes a random mover off a list, of the same block as like unless that is none. It may find none.
func (v *view) takeOut(list *[]int32, like int32) int32 {
	movers, first := *list, int(v.random.Below(len(*list)))
	for i := range movers {
		at := (first + i) % len(movers)
		if mover := movers[at]; like == none || v.places.BlockOf(mover) == v.places.BlockOf(like) {
			movers[at], *list = movers[len(movers)-1], movers[:len(movers)-1]
			return mover
		}
	}
	return none
}

// priceTrades lists the trades that are allowed and cost no more than a price, the cheapest first.
func (v *view) priceTrades(places [2]int32, most float64) {
	k := &v.knapsack
	k.singles = k.singles[:0]
	for i, trade := range k.trades {
		one := subset{trades: 1 << i}
		if !v.makeTrades(one.trades, places) || v.state.PriceSingles(v.move) > most {
			continue
		}
		for side := range places {
			one.changes[side] = k.loads[side].Weight(trade[1-side]) - k.loads[side].Weight(trade[side])
		}
		if one.price = v.state.Price(v.move) - v.state.PriceChanges(&k.loads, one.changes); one.price <= most {
			k.singles = append(k.singles, one)
		}
	}
	slices.SortStableFunc(k.singles, func(a, b subset) int { return cmp.Compare(a.price, b.price) })
}

// extend adds a trade to each subset, and keeps the cheaper of two that change the loads alike.
func (k *knapsack) extend(one subset) {
	k.before = append(k.before[:0], k.subsets...)
	for _, c := range k.before {
		c.changes[0], c.changes[1] = c.changes[0]+one.changes[0], c.changes[1]+one.changes[1]
		c.price, c.trades = c.price+one.price, c.trades|one.trades
		at := &k.index[state.Op{Ends: [2]int32{int32(c.changes[0]), int32(c.changes[1])}}.Hash()>>(64-indexBits)]
		switch known := &k.subsets[*at]; {
		case *at > 0 && known.changes == c.changes:
			if c.price < known.price {
				*known = c
			}
		case len(k.subsets) < mostSubsets:
			*at, k.subsets = uint16(len(k.subsets)), append(k.subsets, c)
		}
	}
}

// makeTrades makes some trades the move in hand, and reports whether that is allowed.
func (v *view) makeTrades(trades uint32, places [2]int32) bool {
	for v.move = v.move[:0]; trades != 0; trades &= trades - 1 {
		for side, mover := range v.knapsack.trades[bits.TrailingZeros32(trades)] {
			from, to := places[side], places[1-side]
			if mover != none && (v.state.Has(v.role, mover, to) || !v.relocate(mover, from, to, none)) {
				return false
			}
		}
	}
	return v.keepsSizes()
}
