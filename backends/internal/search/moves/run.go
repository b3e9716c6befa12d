package moves

import "asgc/backends/internal/search/state"

// run makes the mover's old and new place trade every mover in a short stretch around it.
func (g *Generator) run(v *view, s start) bool {
	lists := [2][]int32{v.places.Members[s.home], v.places.Members[s.place]}
	return g.tradeStretch(v, s, g.reach(lists, s.mover, -1), g.reach(lists, s.mover, 1), maxOps)
}

// tradeStretch makes the two places trade their movers from first to last.
func (g *Generator) tradeStretch(v *view, s start, first, last int32, limit int) bool {
	places := [2]int32{s.home, s.place}
	for side, place := range places {
		list := v.places.Members[place]
		for _, mover := range list[state.LowerBound(list, first):state.LowerBound(list, last+1)] {
			if len(g.move) >= limit {
				return false
			}
			if g.isOpen(v, mover, places[1-side]) {
				g.pass(v, mover, place, places[1-side])
			}
		}
	}
	return len(g.move) > 2 && g.keepsSizes()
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
