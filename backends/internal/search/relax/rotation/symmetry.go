package rotation

import (
	"slices"

	"asgc/backends/internal/search/cacheline"
	"asgc/compile/ir"
)

// A symmetry says how base rounds make a schedule: each is rotated order times,
// and each of those is played repeats times. The first items stand in cycles of
// that order; the last few are fixed.
type symmetry struct{ order, fixed, repeats int }

// symmetries lists those that fit, the plain search first.
func (p *Problem) symmetries() []symmetry {
	var all []symmetry
	rounds := len(p.rounds)
	for repeats := 1; repeats < rounds; repeats++ {
		for order := 1; order*repeats <= rounds; order++ {
			if rounds%(order*repeats) != 0 {
				continue
			}
			// Fixed items meet in all rotations or none, so few of them can stay apart.
			for fixed := p.items % order; fixed <= min(len(p.sizes), p.items-order) && (order > 1 || fixed == 0); fixed += order {
				all = append(all, symmetry{order, fixed, repeats})
			}
		}
	}
	return all
}

func (s symmetry) rotate(item, items, by int) int {
	if item >= items-s.fixed {
		return item
	}
	return item - item%s.order + (item+by)%s.order
}

// An orbit is the pairs that rotation takes into each other, in one layer.
type orbit struct {
	at int32 // its cost is costs[at]; one more meeting in the base rounds is at+1
}

// A reach is some seats whose items one meets, and where their layer's orbits begin.
type reach struct{ from, to, orbits int32 }

// A base is base rounds under a symmetry, with the meetings of each orbit.
type base struct {
	*Problem
	symmetry
	seats   [][]int32 // by base round: the items, group after group
	groupOf []int32   // by seat
	reaches [][]reach // by group
	orbitOf []int32   // by item and item
	orbits  []orbit
	empty   []orbit // while nobody meets
	costs   []int64
	cost    int64
}

func (p *Problem) newBase(s symmetry) *base {
	n := p.items
	b := &base{Problem: p, symmetry: s, orbitOf: make([]int32, n*n), orbits: cacheline.Slice[orbit](0)}
	b.seats = make([][]int32, len(p.rounds)/(s.order*s.repeats))
	starts := []int32{0}
	for group, size := range p.sizes {
		b.groupOf = append(b.groupOf, slices.Repeat([]int32{int32(group)}, int(size))...)
		starts = append(starts, int32(len(b.groupOf)))
	}
	sizes := b.numberOrbits()
	b.reaches = make([][]reach, len(p.sizes))
	for _, l := range p.layers {
		for group, near := range l.near {
			for _, other := range near {
				b.reaches[group] = append(b.reaches[group], reach{starts[other], starts[other+1], int32(len(b.empty))})
			}
		}
		tables := map[int]int32{}
		for _, size := range sizes {
			if _, ok := tables[size]; !ok {
				tables[size] = b.addCosts(l.costs, size)
			}
			b.empty = append(b.empty, orbit{tables[size]})
		}
	}
	return b
}

// numberOrbits fills in orbitOf, and returns the number of pairs in each orbit.
// Orbit 0 takes each item's pair with itself, so that loops need no test for it.
func (b *base) numberOrbits() []int {
	n, sizes := b.items, []int{0}
	for first := range n {
		for second := first + 1; second < n; second++ {
			size := 0
			for by := range b.order {
				x, y := b.rotate(first, n, by), b.rotate(second, n, by)
				if b.orbitOf[x*n+y] == 0 {
					b.orbitOf[x*n+y], b.orbitOf[y*n+x] = int32(len(sizes)), int32(len(sizes))
					size++
				}
			}
			if size > 0 {
				sizes = append(sizes, size)
			}
		}
	}
	return sizes
}

// margin is how far a count may stray from its range in the middle of a swap.
const margin = 4

// addCosts adds the costs of an orbit of so many pairs, and returns the place of
// the cost of no meetings.
func (b *base) addCosts(costs []int64, pairs int) int32 {
	start := len(b.costs) + margin
	b.costs = append(b.costs, make([]int64, len(b.seats)*pairs+2*margin+1)...)
	for count := 1; count <= len(b.seats)*pairs; count++ {
		b.costs[start+count] = int64(pairs) * costs[count*b.order/pairs*b.repeats]
	}
	return int32(start)
}

// schedule returns the assignment that base rounds stand for.
func (b *base) schedule(seats [][]int32) ir.Assignment {
	groups := make([][]int32, b.groups)
	for round, own := range b.rounds {
		source, by := seats[round%len(seats)], round/len(seats)%b.order
		for seat, item := range source {
			group := own[b.groupOf[seat]]
			groups[group] = append(groups[group], int32(b.rotate(int(item), b.items, by)))
		}
	}
	for _, items := range groups {
		slices.Sort(items)
	}
	return ir.Assignment{groups}
}
