package moves

import (
	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
)

// chain puts a mover in a place that is open to it, and goes on as the kind
// says. Every mover that it displaces is in the same block as the first, and
// every place in the same block as the first place, so only the sizes at the two
// ends of the chain can change.
func (g *Generator) chain(v *view, mover, place int32, kind Kind) bool {
	first, firstPlace := mover, place
	home := g.holder(v.movers, mover, place)
	grows := v.movers.Takes(mover, place, 1)
	if grows && home >= 0 && g.random.OneIn(4) {
		home = -1
	}
	switch g.add(v, mover, place); {
	case home >= 0:
		g.drop(v, mover, home)
	case !grows:
		return false
	}
	for links := g.links(kind); links > 0; links-- {
		if mover = g.holder(v.places, place, first); mover < 0 || len(g.move) > 2 && g.move.Names(v.role, mover, place) {
			return false
		}
		g.drop(v, mover, place)
		switch {
		case links > 1 || kind == Eject:
			place = g.nextPlace(v, mover, firstPlace)
		case home < 0:
			return v.movers.Takes(mover, place, -1)
		default:
			place = home
		}
		if place < 0 || !g.isOpen(v, mover, place) || len(g.move) > 3 && g.move.Names(v.role, mover, place) {
			return false
		}
		if g.add(v, mover, place); place == home {
			return true
		}
	}
	return v.places.Takes(place, first, 1) && (home < 0 || v.places.Takes(home, first, -1))
}

// links returns the number of movers that a chain displaces.
func (g *Generator) links(kind Kind) int {
	links := 1
	switch kind {
	case Shift:
		return 0
	case Swap:
		return 1
	case Cycle:
		links = 2
	default:
	}
	for links < 5 && g.random.OneIn(4) {
		links++
	}
	return links
}

// run makes the mover's old and new place trade every mover in a stretch around it.
func (g *Generator) run(v *view, mover, place int32) bool {
	home := g.holder(v.movers, mover, place)
	if home < 0 {
		return false
	}
	places := [2]int32{home, place}
	lists := [2][]int32{v.places.Members[home], v.places.Members[place]}
	// Stretches are short as a rule; now and then the places trade all they have.
	first, last := g.reach(lists, mover, -1), g.reach(lists, mover, 1)
	if g.random.OneIn(16) {
		first, last = 0, int32(len(v.movers.Members))
	}
	for side, list := range lists {
		for _, other := range list[state.LowerBound(list, first):state.LowerBound(list, last+1)] {
			if len(g.move) >= maxOps {
				return false
			}
			if g.isOpen(v, other, places[1-side]) {
				g.drop(v, other, places[side])
				g.add(v, other, places[1-side])
			}
		}
	}
	return len(g.move) > 2 && g.mend(true)
}

// reach goes a few members of the two lists onward from a mover, or back.
func (g *Generator) reach(lists [2][]int32, mover, direction int32) int32 {
	for !g.random.OneIn(2) {
		next := mover
		for _, list := range lists {
			at := state.LowerBound(list, mover+max(direction, 0)) + int(min(direction, 0))
			if at >= 0 && at < len(list) && (next == mover || (list[at]-next)*direction < 0) {
				next = list[at]
			}
		}
		mover = next
	}
	return mover
}

// clusters returns the sets of items that bonds join.
func clusters(bonds []lift.Bond) [][]lift.Site {
	var all [][]lift.Site
	index := map[lift.Site]int{}
	for _, bond := range bonds {
		for _, site := range bond {
			if _, ok := index[site]; !ok {
				index[site], all = len(all), append(all, []lift.Site{site})
			}
		}
		into, from := index[bond[0]], index[bond[1]]
		if len(all[into]) < len(all[from]) {
			into, from = from, into
		}
		if into != from {
			for _, site := range all[from] {
				index[site] = into
			}
			all[into], all[from] = append(all[into], all[from]...), nil
		}
	}
	kept := all[:0]
	for _, cluster := range all {
		if len(cluster) > 1 {
			kept = append(kept, cluster)
		}
	}
	return kept
}
