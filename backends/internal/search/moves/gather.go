package moves

import (
	"cmp"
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

// An offer is a mover with the price of its coming.
type offer struct {
	mover int32
	price float64
}

// gather fills the start's place within a trial, from the movers that find it cheap or are near its mover.
func (v *view) gather(s start) {
	offers := v.trial.offers[:0]
	consider := func(mover int32) {
		if mover == none || v.Halt.Load() || v.marks[mover] || !v.come(mover, s.place) {
			return
		}
		v.marks[mover] = true
		offers = append(offers, offer{mover, v.state.Price(v.move) - v.Noise*v.random.Exponential()})
	}
	consider(s.mover)
	if v.cheapMovers != nil {
		for _, mover := range v.cheapMovers[s.place] {
			consider(mover)
		}
	}
	for tries := glance; len(offers) < glance && tries > 0; tries-- {
		consider(v.random.Below(len(v.movers.Members)))
	}
	slices.SortFunc(offers, func(a, b offer) int { return cmp.Compare(a.price, b.price) })
	for _, o := range offers {
		v.marks[o.mover] = false
	}
	v.trial.offers = offers
	const patience = 4 // offers in a row that do not gain
	for i, refused := 0, 0; i < len(offers) && refused < patience; i++ {
		if !v.come(offers[i].mover, s.place) {
			continue
		}
		needed := len(v.places.Members[s.place]) == 0 || !v.places.Takes(s.place, offers[i].mover, 0)
		if refused++; needed || v.places.Takes(s.place, offers[i].mover, 1) && v.state.Price(v.move) < 0 {
			v.try(v.move)
			refused = 0
		}
	}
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
