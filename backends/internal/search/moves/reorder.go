package moves

// The placings that reorder what a run of places holds, from the start's home to its place. Where
// neighbouring places matter, as in a running order, most keep their neighbours.
var (
	// The contents come in the opposite order, as in a 2-opt move.
	reverse = placing{name: "reverse", takesAnyStart: true, fits: (*view).hasRuns, build: (*view).reverse}
	// Those of the first few places go to the end and the others close up, as in an or-opt move.
	slide = placing{name: "slide", takesAnyStart: true, fits: (*view).hasRuns, build: (*view).slide}
)

const (
	// shortestRun is the fewest places whose reordering is more than a swap.
	shortestRun = 3
	// usualRunOps is the length up to which such a move is always built. Long ones cost much to price.
	usualRunOps = 64
)

func (v *view) hasRuns() bool { return len(v.places.Members) > shortestRun }

func (v *view) reverse(_ bundle, s start) bool {
	return v.reorder(s, func(at, length int32) int32 { return length - 1 - at })
}

func (v *view) slide(_ bundle, s start) bool {
	by := int32(v.drawSize(1, maxBulkOps))
	return v.reorder(s, func(at, length int32) int32 { return (at + length - min(by, length-1)) % length })
}

// reorder passes what each place of the run holds to another, which it counts from home.
func (v *view) reorder(s start, target func(at, length int32) int32) bool {
	length, step := s.place-s.home+1, int32(1)
	if s.place < s.home {
		length, step = s.home-s.place+1, -1
	}
	mostOps := v.drawSize(usualRunOps, maxBulkOps)
	if s.home == none || length < shortestRun || 2*int(length)*len(v.places.Members[s.home]) > mostOps {
		return false
	}
	for at := range length {
		from, to := s.home+step*at, s.home+step*target(at, length)
		if to == from {
			continue
		}
		for _, mover := range v.places.Members[from] {
			if len(v.move) >= mostOps || !v.isOpen(mover, to) {
				return false
			}
			v.pass(mover, from, to)
		}
	}
	return v.keepsSizes()
}
