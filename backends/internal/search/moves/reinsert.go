package moves

import (
	"slices"

	"asgc/backends/internal/search/state"
)

// reinsert is ruin and repair. It takes a bundle out of a few related places, and searches
// for the cheapest other way to put it back. A whole group does not go back to its place.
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
	ruined := len(v.move)
	if v.repair.begin(); closing {
		v.repair.closed = s.home
		if places[0] = s.place; len(v.places.Members[s.place]) == 0 {
			v.gather(s)
		}
	}
	for _, op := range v.trial.ops[:ruined] {
		v.offerSeats(v.startOf(op), places)
	}
	return v.end(v.repairAll(ruined))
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

// offerSeats makes a mover that has left its home wait for one of some places or a few near ones, if it needs one.
func (v *view) offerSeats(s start, places []int32) {
	first := len(v.repair.seats)
	offer := func(place int32) bool {
		op := state.OpOn(v.role, s.mover, place, 1)
		isKnown := func(own seat) bool { return own.op == op }
		if place == none || v.movers.BlockOf(place) != v.movers.BlockOf(s.home) || !v.mayTake(op) ||
			slices.ContainsFunc(v.repair.seats[first:], isKnown) {
			return false
		}
		v.move = append(v.move[:0], op)
		v.repair.seats = append(v.repair.seats, seat{op, v.state.Price(v.move), v.Noise * v.random.Exponential()})
		return true
	}
	for _, place := range places {
		offer(place)
	}
	// Empty places are mostly alike in being dear to open, so only the cheapest is offered.
	offered := [2]int{refuges, 1}
	for i := 0; v.cheapPlaces != nil && i < len(v.cheapPlaces[s.mover]) && offered[0] > 0; i++ {
		place := v.cheapPlaces[s.mover][i]
		if count := &offered[sideOf(len(v.places.Members[place]) == 0)]; *count > 0 && offer(place) {
			*count--
		}
	}
	for range offered[0] {
		offer(v.nextPlace(s.mover, s.home))
	}
	if v.movers.Takes(s.mover, s.home, 0) {
		v.repair.seats = append(v.repair.seats, seat{})
	}
	v.repair.wait(first)
}

// mayTake reports whether a pair can be added, and neither reopens its place nor takes it into a gap in its sizes.
func (v *view) mayTake(op state.Op) bool {
	s := v.startOf(op)
	entersGap := v.places.Takes(s.place, s.mover, 0) && !v.places.Takes(s.place, s.mover, 1)
	return !entersGap && v.state.CanAdd(op) && s.place != v.repair.closed
}
