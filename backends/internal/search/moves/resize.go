package moves

import (
	"slices"

	"asgc/backends/internal/search/state"
)

var resize = placing{name: "resize", small: true, takesAnyStart: true, build: (*view).resize, fits: func(v *view) bool {
	return v.resizable || slices.ContainsFunc(v.places.Limits, func(l state.Limits) bool { return l.Gaps })
}}

// rareDrops is how many times rarer a bare drop is in a generous search.
const rareDrops = 10

// resize adds the pair or drops one of the mover's, and mends the sizes. Where
// they have gaps, that adds or drops several at once, or hands one place's size
// to another.
//
// A mover has far fewer pairs to drop than to add, so even odds lean to small assignments. Which way
// is best depends on the model, and so some runs are generous.
func (v *view) resize(_ bundle, s start) bool {
	mover, place, home := s.mover, s.place, s.home
	const drop, add = 0, 2 // or else both
	choice := v.random.Below(3)
	if choice == drop && v.Generous && !v.random.OneIn(rareDrops) {
		choice = add
	}
	if home < 0 || choice != drop {
		if !v.isOpen(mover, place) {
			return false
		}
		v.add(mover, place)
	}
	if home >= 0 && choice != add {
		v.drop(mover, home)
	}
	return v.mend()
}

// handOver adds a pair, and drops one of another mover that can spare it. That keeps totals and means.
var handOver = placing{name: "hand-over", small: true, build: (*view).handOver,
	fits: func(v *view) bool { return v.resizable }}

func (v *view) handOver(_ bundle, s start) bool {
	if !v.movers.Takes(s.mover, s.place, 1) {
		return false
	}
	for range glance {
		other, left := v.pick(v.places.Members[s.place]), s.place
		if v.random.OneIn(2) {
			other = v.random.Below(len(v.movers.Members))
			left = v.placeOf(other)
		}
		if other != none && left != none && other != s.mover && v.movers.Takes(other, left, -1) {
			v.add(s.mover, s.place)
			v.drop(other, left)
			return v.mend()
		}
	}
	return false
}
