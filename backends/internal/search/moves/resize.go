package moves

import (
	"slices"

	"asgc/backends/internal/search/state"
)

var (
	resize = placing{name: "resize", small: true, takesAnyStart: true, build: (*view).resize, fits: func(v *view) bool {
		return v.resizable || slices.ContainsFunc(v.places.Limits, func(l state.Limits) bool { return l.Gaps })
	}}
	handOver = placing{name: "hand-over", small: true, build: (*view).hand, fits: func(v *view) bool { return v.resizable }}
)

// resize adds the pair or drops one of the mover's, and mends the sizes. Where
// they have gaps, that adds or drops several at once, or hands one place's size
// to another.
func (v *view) resize(_ bundle, s start) bool {
	mover, place, home := s.mover, s.place, s.home
	choice := v.random.Below(3)
	if home < 0 || choice > 0 {
		if !v.isOpen(mover, place) {
			return false
		}
		v.add(mover, place)
	}
	if home >= 0 && choice < 2 {
		v.drop(mover, home)
	}
	return v.mend()
}

// hand adds an open pair, and drops a pair of some other mover that can spare one.
func (v *view) hand(_ bundle, s start) bool {
	mover, place := s.mover, s.place
	if !v.movers.Takes(mover, place, 1) {
		return false
	}
	movers := len(v.movers.Members)
	for tries := min(movers, 2*glance); tries > 0; tries-- {
		other := v.random.Below(movers)
		held := v.movers.Members[other]
		if other == mover || len(held) <= int(v.movers.Limits[other].Least)*v.movers.Blocks {
			continue
		}
		v.add(mover, place)
		v.drop(other, v.random.Pick(held))
		return v.mend()
	}
	return false
}
