package state

import (
	"math/bits"
	"slices"
)

// A beam holds a Planner's partial plans at one stage, and their children. Two
// that agree in all that is still open have the same future, so only the cheaper is kept.
type beam struct {
	plans, children []plan
	values          [2][]int64 // of the plans and of the children: slots for each
	slots           int
	seen            []int32 // by hash: a child's index plus 1
}

type plan struct {
	cost, rank float64 // so far, and with a bound on what is to come
	hash       uint64  // of its values
	last       Both    // the last members that the owners hold, or -1 if no later one has a weight with that
	changed    bool    // it does not keep everything
	values     int32   // its place in beam.values
	step
}

func (p *plan) hasFutureOf(other *plan) bool { return p.hash == other.hash && p.last == other.last }

// A step is a plan's last option, or -1, and its steps before that in the trail.
type step struct{ before, option int32 }

func (b *beam) start(first plan, slots int) {
	b.plans, b.slots = append(b.plans[:0], first), slots
	b.values[0] = append(b.values[0][:0], make([]int64, slots)...)
}

// seenSpread is how many times as many places the table of children has as there can be children.
const seenSpread = 2

// open makes room for so many children.
func (b *beam) open(most int) {
	size := 1 << bits.Len(uint(seenSpread*most))
	b.children, b.seen = b.children[:0], slices.Grow(b.seen[:0], size)[:size]
	b.values[1] = slices.Grow(b.values[1][:0], most*b.slots)[:most*b.slots]
	clear(b.seen)
}

// inherit gives the next child a copy of its parent's values.
func (b *beam) inherit(child *plan) []int64 {
	from := b.values[0][child.values:]
	child.values = int32(len(b.children) * b.slots)
	values := b.values[1][child.values:][:b.slots]
	copy(values, from)
	return values
}

// keep adds a child, unless one with the same future is cheaper. The one that changes nothing stays apart.
func (b *beam) keep(child *plan) {
	for at := int((child.hash + uint64(child.last[0])<<40 + uint64(child.last[1])<<20) * goldenRatio >> 33); ; at++ {
		seen := &b.seen[at&(len(b.seen)-1)]
		if *seen == 0 {
			b.children = append(b.children, *child)
			*seen = int32(len(b.children))
			return
		}
		if twin := &b.children[*seen-1]; twin.changed && twin.hasFutureOf(child) {
			if child.cost < twin.cost {
				twin.cost, twin.rank, twin.step = child.cost, child.rank, child.step
			}
			return
		}
	}
}

// advance makes the best children the plans.
func (b *beam) advance(width int) {
	if len(b.children) > width {
		selectBest(b.children, width)
		b.children = b.children[:width]
	}
	b.plans, b.children, b.values = b.children, b.plans, [2][]int64{b.values[1], b.values[0]}
}

// selectBest puts the n plans of the least rank first.
func selectBest(plans []plan, n int) {
	for low, high := 0, len(plans)-1; low < high; {
		pivot, i, j := plans[(low+high)/2].rank, low, high
		for i <= j {
			for plans[i].rank < pivot {
				i++
			}
			for plans[j].rank > pivot {
				j--
			}
			if i <= j {
				plans[i], plans[j] = plans[j], plans[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case n <= j:
			high = j
		case n >= i:
			low = i
		default:
			return
		}
	}
}
