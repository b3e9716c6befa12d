package moves

import (
	"math"
	"slices"

	"asgc/backends/internal/search/state"
)

const (
	// mostRuined is the most movers that a rebuild takes out. Each is priced at
	// every place with all the others' ops, so the work grows with its cube.
	mostRuined = 6
	// rebuildPlaces is how many places it involves at most.
	rebuildPlaces = 4
	// refuges is how many places are offered to the movers of one that is emptied.
	refuges = 12
)

// rebuild takes some movers out of a few related places, each the candidate of a
// mover of the one before, and puts each back where it then costs least.
func (g *Generator) rebuild(v *view, s start) bool {
	places := g.picks[0][:0]
	places = append(places, s.home, s.place)
	g.drop(v, s.mover, s.home)
	for at, count := 1, 3+int(g.random.Below(mostRuined-2)); count > 1; at, count = at+1, count-1 {
		place := places[at%len(places)]
		mover := g.holder(v.places, place, s.mover)
		if mover < 0 || g.move.Names(v.role, mover, place) {
			continue
		}
		g.drop(v, mover, place)
		if next := g.nextPlace(v, mover, place); len(places) < rebuildPlaces && next >= 0 && !slices.Contains(places, next) && g.random.OneIn(2) {
			places = append(places, next)
		}
	}
	g.picks[0] = places
	return g.reinsert(v, places)
}

// empty sends all the movers of a small place to others that are in use. What
// that breaks is for later moves to mend.
func (g *Generator) empty(v *view) bool {
	places := g.picks[0][:0]
	for range 2 * refuges {
		place := g.random.Below(len(v.places.Members))
		if len(v.places.Members[place]) > 0 && !slices.Contains(places, place) && len(places) <= refuges {
			places = append(places, place)
		}
	}
	if g.picks[0] = places; len(places) < 2 {
		return false
	}
	smallest := slices.MinFunc(places, func(a, b int32) int { return len(v.places.Members[a]) - len(v.places.Members[b]) })
	if 2*len(v.places.Members[smallest]) > maxOps {
		return false
	}
	for _, mover := range v.places.Members[smallest] {
		g.drop(v, mover, smallest)
	}
	return g.reinsert(v, slices.DeleteFunc(places, func(place int32) bool { return place == smallest }))
}

// reinsert gives each mover that the move drops the cheapest of the places that has room.
func (g *Generator) reinsert(v *view, places []int32) bool {
	movers := g.picks[1][:0]
	for _, op := range g.move {
		movers = append(movers, op.Ends[v.role&1])
	}
	g.picks[1] = movers
	for i, mover := range movers {
		best, least := int32(-1), math.Inf(1)
		for _, place := range places {
			// The first mover is not put back, or most rebuilds would change nothing.
			returns := g.toggle(v, mover, place)
			if returns == 0 {
				continue
			}
			if (returns > 0 || i > 0) && g.hasRoom(v, mover, place) {
				if price := g.state.Price(g.move) - g.Noise*g.random.Exponential(); price < least {
					best, least = place, price
				}
			}
			if returns > 0 {
				g.move = g.move[:len(g.move)-1]
			} else {
				g.drop(v, mover, place)
			}
		}
		if best < 0 {
			return false
		}
		g.toggle(v, mover, best)
	}
	return g.keepsSizes()
}

// toggle lets the move give the mover a place. It returns 1 if that adds an op,
// -1 if it takes back a drop, and 0 if the mover cannot have the place.
func (g *Generator) toggle(v *view, mover, place int32) int {
	if at := slices.Index(g.move, state.OpOn(v.role, mover, place, -1)); at >= 0 {
		g.move = slices.Delete(g.move, at, at+1)
		return -1
	}
	if !g.isOpen(v, mover, place) || g.move.Names(v.role, mover, place) {
		return 0
	}
	g.add(v, mover, place)
	return 1
}

// hasRoom reports whether the move leaves both ends of a pair within their greatest sizes.
func (g *Generator) hasRoom(v *view, mover, place int32) bool {
	return g.need(g.cellOf(v.role, mover, place), 0) >= 0 && g.need(g.cellOf(v.role.Other(), place, mover), 0) >= 0
}
