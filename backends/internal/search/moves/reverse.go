package moves

// reverse turns round what a run of places holds, from the start's home to its place, as in a 2-opt move.
// Where neighbouring places matter, as in a running order, most keep their neighbours.
var reverse = placing{name: "reverse", takesAnyStart: true, build: (*view).reverse,
	fits: func(v *view) bool { return len(v.places.Members) > shortestRun }}

const (
	// shortestRun is the fewest places whose reversal is more than a swap.
	shortestRun = 3
	// usualRunOps is the length up to which such a move is always built. Long ones cost much to price.
	usualRunOps = 64
)

func (v *view) reverse(_ bundle, s start) bool {
	first, last := min(s.home, s.place), max(s.home, s.place)
	length, mostOps := int(last-first+1), v.drawSize(usualRunOps, maxBulkOps)
	if s.home == none || length < shortestRun || 2*length*len(v.places.Members[s.home]) > mostOps {
		return false
	}
	for from, to := first, last; from <= last; from, to = from+1, to-1 {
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
