package moves

import (
	"slices"

	"asgc/backends/internal/search/state"
)

// reinsert is ruin and repair. It takes a bundle out of a few related places, and puts
// each mover back where it then costs least. A whole group does not go back to its place.
var reinsert = placing{name: "reinsert", fits: func(v *view) bool { return v.crowded }, build: (*view).reinsert}

const (
	// mostRuined is the most places that are ruined at once.
	mostRuined = 8
	// refuges is how many near places each mover is offered besides those.
	refuges = 6
)

func (v *view) reinsert(b bundle, s start) bool {
	if s.home == none {
		return false
	}
	_, closing := b.(groups)
	places := v.picks[1][:0]
	places = append(places, s.home)
	if !closing {
		places = v.relatedPlaces(places, s, v.drawSize(2, mostRuined))
	}
	for _, place := range places {
		v.picks[0] = b.at(place, v.picks[0][:0])
		for _, mover := range v.picks[0] {
			v.drop(mover, place)
		}
	}
	if v.picks[1] = places; len(v.move) == 0 || len(v.move) > maxBulkOps/4 {
		return false
	}
	v.begin()
	v.try(v.move)
	waiting := len(v.move)
	if closing {
		v.trial.lock(v.move)
		if places[0] = s.place; len(v.places.Members[s.place]) == 0 {
			v.gather(s)
		}
	}
	for _, at := range v.random.Order(waiting) {
		mover, left := v.trial.ops[at].Ends[v.role&1], v.trial.ops[at].Ends[v.role&1^1]
		if v.Halt.Load() || !v.seat(mover, left, places) {
			return v.end(false)
		}
	}
	return v.end(true)
}

// relatedPlaces adds the start's place to its home, and then places that are near for their movers, up to a count.
func (v *view) relatedPlaces(places []int32, s start, count int) []int32 {
	places = append(places, s.place)
	for tries := 2 * count; len(places) < count && tries > 0; tries-- {
		mover, from := s.mover, v.random.Pick(places)
		if resident := v.holder(v.places, from, s.mover); resident != none && v.random.OneIn(2) {
			mover = resident
		}
		if next := v.nextPlace(mover, from); next != none && !slices.Contains(places, next) {
			places = append(places, next)
		}
	}
	return places
}

// seat gives a mover that has left a place the cheapest of some places and a few near ones, if it needs one or
// gains by it.
func (v *view) seat(mover, left int32, places []int32) bool {
	best := &v.trial.best
	best.reset()
	for _, place := range places {
		v.offerSeat(mover, left, place)
	}
	// Empty places are mostly alike in being dear to open, so only the cheapest is offered.
	offered := [2]int{refuges, 1}
	for i := 0; v.cheapPlaces != nil && i < len(v.cheapPlaces[mover]) && offered[0] > 0; i++ {
		place := v.cheapPlaces[mover][i]
		if count := &offered[sideOf(len(v.places.Members[place]) == 0)]; *count > 0 && v.offerSeat(mover, left, place) {
			*count--
		}
	}
	for range offered[0] {
		v.offerSeat(mover, left, v.nextPlace(mover, left))
	}
	if v.movers.Takes(mover, left, 0) && best.price >= 0 {
		return true
	}
	v.try(best.step)
	return len(best.step) > 0
}

// offerSeat weighs a mover's taking a place in the block of the one that it has left, if it can.
func (v *view) offerSeat(mover, left, place int32) bool {
	if place == none || v.movers.BlockOf(place) != v.movers.BlockOf(left) {
		return false
	}
	op := state.OpOn(v.role, mover, place, 1)
	entersGap := v.places.Takes(place, mover, 0) && !v.places.Takes(place, mover, 1)
	if entersGap || !v.state.CanAdd(op) || v.trial.isLocked(op) {
		return false
	}
	v.move = append(v.move[:0], op)
	v.weigh(&v.trial.best)
	return true
}
