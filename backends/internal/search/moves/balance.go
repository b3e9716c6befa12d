package moves

import (
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
)

// An imbalance is a class of movers, as one column of the places' sums counts
// them, that would cost less if one went from a giver to a taker. Among thousands
// of places there may be one of each, which chance would not bring together.
type imbalance struct {
	column         int32
	givers, takers []int32
}

func (v *view) surveyBalance() {
	sums := &v.state.Model.Sums[v.role.Other()]
	v.imbalances = v.imbalances[:0]
	v.state.Work += int64(len(sums.Slots))
	for column := range sums.Columns {
		// Growing the slice within its capacity reuses the lists of the last survey.
		v.imbalances = slices.Grow(v.imbalances, 1)[:len(v.imbalances)+1]
		b := &v.imbalances[len(v.imbalances)-1]
		b.column, b.givers, b.takers = int32(column), b.givers[:0], b.takers[:0]
		give, take := math.Inf(1), math.Inf(1)
		for place := range int32(len(v.places.Members)) {
			node := sums.Slots[int(place)*sums.Columns+column]
			if node < 0 {
				continue
			}
			loads := [2]state.Load{{Node: node}}
			if v.state.Input(node) > 0 {
				give, b.givers = cheapest(give, b.givers, v.state.PriceChanges(&loads, [2]int64{-1}), place)
			}
			take, b.takers = cheapest(take, b.takers, v.state.PriceChanges(&loads, [2]int64{1}), place)
		}
		if !(give+take < 0) {
			v.imbalances = v.imbalances[:len(v.imbalances)-1]
		}
	}
}

// cheapest keeps the least price and the places that have it.
func cheapest(least float64, places []int32, price float64, place int32) (float64, []int32) {
	switch {
	case price < least:
		return price, append(places[:0], place)
	case price == least:
		return least, append(places, place)
	}
	return least, places
}

func drawImbalance(v *view, _ start) start {
	if len(v.imbalances) == 0 {
		return noStart
	}
	b := &v.imbalances[v.random.Below(len(v.imbalances))]
	giver := v.random.Pick(b.givers)
	held, classes := v.places.Members[giver], v.state.Model.Sums[v.role.Other()].Shared
	for i, first := 0, int(v.random.Below(len(held))); i < len(held); i++ {
		mover := held[(first+i)%len(held)]
		if slices.ContainsFunc(classes[mover], func(e lift.Entry) bool { return e.Column == b.column }) {
			return start{mover, v.random.Pick(b.takers), none, none}
		}
	}
	return noStart
}
