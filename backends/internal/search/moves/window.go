package moves

import (
	"asgc/backends/internal/search/state"
)

var windowFamily = family{
	name: "window", phrase: "a stretch of %[1]s in one %[2]s",
	find:     func(v *view) bundle { return findWindows(v, false) },
	placings: []*placing{&exchange},
}

var tailFamily = family{
	name: "tail", phrase: "the first or last %[1]s in one %[2]s",
	find:     func(v *view) bundle { return findWindows(v, true) },
	placings: []*placing{&exchange},
}

// windows are bundles of the movers in a stretch of their order.
type windows struct {
	*view
	openEnded bool  // each runs to one end of the order
	from, to  int32 // the first mover in it, and the first after it
}

func findWindows(v *view, openEnded bool) bundle {
	m, role := v.state.Model, v.role.Other()
	if !v.crowded || m.Role(role).Blocks <= 1 && len(m.General) == 0 && !v.state.HasSeams(role) {
		return nil
	}
	return &windows{view: v, openEnded: openEnded}
}

const (
	// One cut in so many is passed over although it would do, so that windows vary in length.
	passOdds = 4
	// A cut is looked for among at least so many movers.
	shortestScan = 16
)

func (b *windows) choose(s start) bool {
	if s.home == none {
		return false
	}
	places, end := [2]int32{s.home, s.place}, int32(len(b.movers.Members))
	b.from, b.to = 0, end
	// The shorter of a head and a tail is quicker to price.
	if !b.openEnded || s.mover >= end/2 {
		b.from = b.cut(places, s.mover, -1)
	}
	if b.from != none && (!b.openEnded || s.mover < end/2) {
		b.to = b.cut(places, s.mover+1, 1)
	}
	return b.from != none && b.to != none && b.to-b.from < end
}

// cut goes on or back from a point in the order to one where two places could trade
// all that follows: between two blocks, and where the new neighbours cost little enough.
// It returns none if it finds none soon, or first meets a mover that cannot go to the other place.
func (b *windows) cut(places [2]int32, point, direction int32) int32 {
	lists := [2][]int32{b.places.Members[places[0]], b.places.Members[places[1]]}
	at := [2]int{state.LowerBound(lists[0], point), state.LowerBound(lists[1], point)}
	for range b.drawSize(shortestScan, maxBulkOps/4) {
		before := [2]int32{state.ElementAt(lists[0], at[0]-1), state.ElementAt(lists[1], at[1]-1)}
		after := [2]int32{state.ElementAt(lists[0], at[0]), state.ElementAt(lists[1], at[1])}
		last, next := sideOf(before[1] > before[0]), sideOf(uint32(after[1]) < uint32(after[0]))
		if before[last] == none && direction < 0 || after[next] == none && direction > 0 {
			return max(0, direction*int32(len(b.movers.Members)))
		}
		b.state.Work++
		inBlock := before[last] != none && after[next] != none && !b.places.Plain &&
			b.places.Block[before[last]] == b.places.Block[after[next]]
		if !inBlock && !b.random.OneIn(passOdds) && b.state.PriceSeam(b.role.Other(), places, at, b.Limit) <= b.Limit {
			return before[last] + 1
		}
		side, mover := next, after[next]
		if direction < 0 {
			side, mover = last, before[last]
		}
		if at[side] += int(direction); !b.admits(mover, places[1-side]) {
			break
		}
	}
	return none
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
