package moves

const (
	keepsHome = 4 // a mover with room for both keeps its old place once in so many moves
	goesOn    = 4 // a chain takes one more link once in so many times, since long ones seldom pay
	mostLinks = 5
)

// chain puts a mover in a place that is open to it, and goes on as the kind
// says. Every mover that it displaces is in the same block as the first, and
// every place in the same block as the first place, so only the sizes at the two
// ends of the chain can change.
func (g *Generator) chain(v *view, s start, kind Kind) bool {
	mover, place, home := s.mover, s.place, s.home
	first, firstPlace := mover, place
	if kind == Swap && home >= 0 && !v.places.Plain && g.random.OneIn(2) {
		return g.swapAcross(v, s)
	}
	grows := v.movers.Takes(mover, place, 1)
	if grows && home >= 0 && g.random.OneIn(keepsHome) {
		home = -1
	}
	switch {
	case home >= 0:
		g.pass(v, mover, home, place)
	case grows:
		g.add(v, mover, place)
	default:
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

// swapAcross swaps the mover with one of any block, as when a Monday is traded for a Friday.
func (g *Generator) swapAcross(v *view, s start) bool {
	other := g.pick(v.places.Members[s.place])
	if other < 0 || !g.isOpen(v, other, s.home) {
		return false
	}
	g.pass(v, s.mover, s.home, s.place)
	g.pass(v, other, s.place, s.home)
	return g.keepsSizes()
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
	for links < mostLinks && g.random.OneIn(goesOn) {
		links++
	}
	return links
}
