package moves

import (
	"math"

	"asgc/backends/internal/search/state"
)

var windowFamily = family{
	name: "window", phrase: "a stretch of %[1]s in one %[2]s", find: findWindows,
	placings: []*placing{&exchange, &reinsert},
	kicks:    []*placing{&exchange},
}

// windows are bundles of the movers in a stretch of their order, which may be a head or a tail.
type windows struct {
	*view
	from, to int32 // the first mover in it, and the first after it
}

func findWindows(v *view) bundle {
	m, role := v.state.Model, v.role.Other()
	if !v.crowded || m.Role(role).Blocks <= 1 && len(m.General) == 0 && !v.state.ReadsInOrder(role) {
		return nil
	}
	return &windows{view: v}
}

const (
	// One end of a window in so many runs to the end of the order.
	openEnded = 6
	// One window in so many pays no heed to its seams, since a later move may mend those.
	heedless = 8
	// One cut in so many is passed over although it would do, so that windows vary in length.
	passOdds = 3
)

func (b *windows) choose(s start) bool {
	if s.home == none {
		return false
	}
	tolerance := b.Limit
	if b.random.OneIn(heedless) {
		tolerance = math.Inf(1)
	}
	places := [2]int32{s.home, s.place}
	b.from, b.to = b.cut(places, s.mover, -1, tolerance), b.cut(places, s.mover+1, 1, tolerance)
	return true
}

// cut goes on or back from a point in the order to one where two places could trade
// all that follows: between two blocks, and where the two new neighbours cost little enough.
func (b *windows) cut(places [2]int32, point, direction int32, tolerance float64) int32 {
	end := max(0, direction*int32(len(b.movers.Members)))
	if b.random.OneIn(openEnded) {
		return end
	}
	lists := [2][]int32{b.places.Members[places[0]], b.places.Members[places[1]]}
	at := [2]int{state.LowerBound(lists[0], point), state.LowerBound(lists[1], point)}
	for {
		before := [2]int32{elementAt(lists[0], at[0]-1), elementAt(lists[1], at[1]-1)}
		after := [2]int32{elementAt(lists[0], at[0]), elementAt(lists[1], at[1])}
		last, next := sideOf(before[1] > before[0]), sideOf(uint32(after[1]) < uint32(after[0]))
		if before[last] == none && direction < 0 || after[next] == none && direction > 0 {
			return end
		}
		b.state.Work += 2
		inBlock := before[last] != none && after[next] != none && !b.places.Plain &&
			b.places.Block[before[last]] == b.places.Block[after[next]]
		if !inBlock && !b.random.OneIn(passOdds) && b.seam(places, before, after) <= tolerance {
			return before[last] + 1
		}
		if direction > 0 {
			at[next]++
		} else {
			at[last]--
		}
	}
}

// seam returns the price of the new neighbours if two places trade all that comes after a point.
func (b *windows) seam(places, before, after [2]int32) (price float64) {
	for side, place := range places {
		price += b.state.PriceNeighbours(b.role.Other(), place, before[side], after[1-side])
		price -= b.state.PriceNeighbours(b.role.Other(), place, before[side], after[side])
	}
	return price
}

func elementAt(list []int32, at int) int32 {
	if at < 0 || at >= len(list) {
		return none
	}
	return list[at]
}

func sideOf(second bool) int {
	if second {
		return 1
	}
	return 0
}

func (b *windows) at(place int32, movers []int32) []int32 {
	list := b.places.Members[place]
	return append(movers, list[state.LowerBound(list, b.from):state.LowerBound(list, b.to)]...)
}
