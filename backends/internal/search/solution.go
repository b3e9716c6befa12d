package search

import (
	"cmp"
	"math"
	"slices"

	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

// A rank orders assignments: by sizes that are not allowed, then by broken
// rules, then by cost.
type rank struct {
	misfits int
	faults  int64 // misfits and broken rules, weighted so that misfits come first
	costs   []int64
}

// rankOf returns the state's rank, which shares its costs with the state.
func rankOf(s *state.State) rank {
	const misfit = 1 << 32 // more than any number of breaches
	return rank{s.Misfits(), int64(s.Misfits())*misfit + s.BreachCount(), s.Costs()}
}

func (r rank) clone() rank { return rank{r.misfits, r.faults, slices.Clone(r.costs)} }

func (r rank) valid() bool { return r.faults == 0 }

func (r rank) compare(other rank) int {
	return cmp.Or(cmp.Compare(r.faults, other.faults), slices.Compare(r.costs, other.costs))
}

func (r rank) beats(other rank) bool { return r.compare(other) < 0 }

// firstDifference returns the highest level at which two ranks differ, as they must.
func (r rank) firstDifference(other rank) (level int) {
	for r.costs[level] == other.costs[level] {
		level++
	}
	return level
}

// gainOver returns by how much r is better: in broken rules or, at the first level
// that differs, in a fraction of the cost, and less the lower that level is.
func (r rank) gainOver(other rank) float64 {
	if !other.valid() || !r.beats(other) {
		return float64(max(0, other.faults-r.faults))
	}
	level := r.firstDifference(other)
	before := float64(other.costs[level])
	return (before - float64(r.costs[level])) / (math.Abs(before) + 1) / math.Pow(outweigh, float64(level))
}

// clearlyBeats is beats, but not for a gain too small for anyone to wait for.
func (r rank) clearlyBeats(other rank) bool {
	const trifle = 50_000 // a gain of one part in this many
	if !other.valid() || !r.beats(other) {
		return r.faults < other.faults
	}
	level := r.firstDifference(other)
	return other.costs[level]-r.costs[level] > max(r.costs[level], -r.costs[level])/trifle
}

// A solution is an assignment and its rank. It does not change.
type solution struct {
	assignment ir.Assignment
	rank
	method string // what found it
}

// better returns the better of two solutions, and the first if they rank alike. The second may be nil.
func better(a, b *solution) *solution {
	if b != nil && b.beats(a.rank) {
		return b
	}
	return a
}

func (s *solution) pairs() int64 {
	n := 0
	for _, groups := range s.assignment {
		for _, items := range groups {
			n += len(items)
		}
	}
	return int64(n)
}

// A record is the best that a state has been. Copying the assignment at every
// improvement would cost more than the search, so it keeps the moves made since.
type record struct {
	state *state.State
	rank
	set        bool
	method, by string     // what is at work on the state, and what was when it was at its best
	saved      *solution  // nil while the trail leads back to the best
	trail      []state.Op // made since the state was at its best
	room       int        // for the trail
}

func (r *record) clear() { r.set, r.saved = false, nil }

// note takes in a move that has just been made, and reports whether the state is now better than ever.
// Of equals it keeps the latest, so that a search which goes back to it keeps its way across a plateau.
func (r *record) note(move state.Move) bool {
	now, order := rankOf(r.state), -1
	if r.set {
		order = now.compare(r.rank)
	}
	if order < 0 {
		r.rank, r.set, r.by = rank{now.misfits, now.faults, append(r.costs[:0], now.costs...)}, true, r.method
	}
	if order <= 0 {
		r.saved, r.trail = nil, r.trail[:0]
		return order < 0
	}
	if r.saved == nil {
		if r.trail = append(r.trail, move...); len(r.trail) > r.room {
			r.solution()
		}
	}
	return false
}

// solution returns the best, or nil if nothing has been noted. Call it before
// the state changes in any way that is not noted.
func (r *record) solution() *solution {
	if r.saved != nil || !r.set {
		return r.saved
	}
	a := r.state.Assignment()
	for _, op := range slices.Backward(r.trail) {
		items := &a[op.Assign][op.Ends[ir.GroupSide]]
		at, _ := slices.BinarySearch(*items, op.Ends[ir.ItemSide])
		if op.Sign > 0 {
			*items = slices.Delete(*items, at, at+1)
		} else {
			*items = slices.Insert(*items, at, op.Ends[ir.ItemSide])
		}
	}
	r.saved = &solution{a, r.clone(), r.by}
	return r.saved
}
