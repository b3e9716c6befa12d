package moves

const (
	keepsHome = 4 // a mover with room for both keeps its old place once in so many moves
	goesOn    = 4 // a chain takes one more link once in so many times, since long ones seldom pay
	mostLinks = 5
)

// The chains, in which each mover takes the place of the next.
var (
	// A mover leaves one place for another, or takes one more.
	shift = placing{name: "shift", small: true, fits: isElasticView,
		build: func(v *view, _ bundle, s start) bool { return v.chain(s, 0, false) }}
	// Two movers trade places, or one takes the other's.
	swap = placing{name: "swap", small: true,
		build: func(v *view, _ bundle, s start) bool { return v.swap(s) }}
	// A shift displaces a mover, who shifts in turn.
	eject = placing{name: "ejection-chain", small: true, fits: isElasticView,
		build: func(v *view, _ bundle, s start) bool { return v.chain(s, v.drawLinks(1), false) }}
	// Three or more movers pass their places on.
	cycle = placing{name: "cycle", small: true,
		build: func(v *view, _ bundle, s start) bool { return v.chain(s, v.drawLinks(2), true) }}
	// The search scans every shift and swap of a mover itself. Asked for one move, this gives a swap.
	rows = placing{name: "rows", fits: func(v *view) bool { return v.state.Rows(v.role) != nil },
		build: func(v *view, _ bundle, s start) bool { return v.swap(s) }}
)

func isElasticView(v *view) bool { return v.elastic }

func (g *Generator) drawLinks(links int) int {
	for links < mostLinks && g.random.OneIn(goesOn) {
		links++
	}
	return links
}

// chain puts a mover in a place that is open to it, and displaces so many others in
// turn. In a closed chain the last takes the first one's home. Every mover that it
// displaces is in the same block as the first, and every place in the same block as the
// first place, so only the sizes at the two ends of the chain can change.
func (v *view) chain(s start, links int, closed bool) bool {
	mover, place, home := s.mover, s.place, s.home
	grows := v.movers.Takes(mover, place, 1)
	if grows && home != none && v.random.OneIn(keepsHome) {
		home = none
	}
	changesBlock := home != none && v.movers.BlockOf(home) != v.movers.BlockOf(place)
	switch {
	case changesBlock && (!grows || !v.movers.Takes(mover, home, -1)):
		return false
	case home != none:
		v.pass(mover, home, place)
	case grows:
		v.add(mover, place)
	default:
		return false
	}
	for ; links > 0; links-- {
		if mover = s.other; len(v.move) > 2 || mover == none || v.places.BlockOf(mover) != v.places.BlockOf(s.mover) {
			mover = v.holder(v.places, place, s.mover)
		}
		if mover == none || len(v.move) > 2 && v.move.Names(v.role, mover, place) {
			return false
		}
		v.drop(mover, place)
		left := place
		switch {
		case links > 1 || !closed:
			place = v.nextPlace(mover, left)
		case home == none:
			return v.movers.Takes(mover, left, -1)
		default:
			place = home
		}
		if place == none || !v.isOpen(mover, place) || len(v.move) > 3 && v.move.Names(v.role, mover, place) {
			return false
		}
		if v.add(mover, place); place == home {
			return v.movers.BlockOf(home) == v.movers.BlockOf(left) || v.keepsSizes()
		}
	}
	return v.places.Takes(place, s.mover, 1) && (home == none || v.places.Takes(home, s.mover, -1))
}

// swap also swaps the mover with one of another block, as when a Monday is traded for a Friday.
func (v *view) swap(s start) bool {
	if s.home == none || v.places.Plain || v.random.OneIn(2) {
		return v.chain(s, 1, true)
	}
	other := v.pick(v.places.Members[s.place])
	if other == none || !v.isOpen(other, s.home) {
		return false
	}
	v.pass(s.mover, s.home, s.place)
	v.pass(other, s.place, s.home)
	return v.keepsSizes()
}
