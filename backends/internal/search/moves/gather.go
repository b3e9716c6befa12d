package moves

import (
	"slices"

	"asgc/backends/internal/search/state"
)

// gather opens an empty place. It brings in those that gain by coming, and as many more as its sizes need.
var gather = placing{name: "gather", fits: (*view).mayOpen, build: func(v *view, _ bundle, s start) bool {
	if len(v.places.Members[s.place]) > 0 {
		return false
	}
	v.begin()
	v.gather(s)
	return v.end(true)
}}

// mayOpen reports whether some place may be empty, and may hold several.
func (v *view) mayOpen() bool {
	return v.crowded && slices.ContainsFunc(v.places.Limits, func(l state.Limits) bool { return l.Least == 0 })
}

// gather fills the start's place within a trial. It asks the start's mover, those that find the place
// cheapest, and then any, until a few in a row would not gain.
func (v *view) gather(s start) {
	const patience = 12 // the order is by cost and not by gain, so one refusal says little about the next
	mover, refused := s.mover, 0
	for i := 0; refused < patience && len(v.trial.ops) < maxBulkOps && !v.Halt.Load(); i++ {
		if refused++; v.come(mover, s.place) && v.isWelcome(mover, s.place) {
			v.try(v.move)
			refused = 0
		}
		if mover = v.random.Below(len(v.movers.Members)); v.cheapMovers != nil && i < len(v.cheapMovers[s.place]) {
			mover = v.cheapMovers[s.place][i]
		}
	}
}

// isWelcome reports whether a place needs the mover whose coming is in hand, or gains by that.
func (v *view) isWelcome(mover, place int32) bool {
	isNeeded := len(v.places.Members[place]) == 0 || !v.places.Takes(place, mover, 0)
	return isNeeded || v.places.Takes(place, mover, 1) && v.state.Price(v.move) < 0
}

// come makes the mover's coming to a place the move in hand, if its home can spare it.
func (v *view) come(mover, place int32) bool {
	if v.move = v.move[:0]; !v.isOpen(mover, place) || !v.places.HasRoom(place, mover) {
		return false
	}
	if !v.movers.HasRoom(mover, place) {
		home := v.holder(v.movers, mover, place)
		if home == none || !v.places.Takes(home, mover, -1) {
			return false
		}
		v.drop(mover, home)
	}
	v.add(mover, place)
	return true
}
