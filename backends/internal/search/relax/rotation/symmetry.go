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

// An orbit is the pairs that rotation takes into each other.
type orbit struct {
	at int32 // its cost is costs[at]; one more meeting in the base rounds is at+1
}

// A base is base rounds under a symmetry, with the meetings of each orbit.
type base struct {
	*Problem
	symmetry
	seats   [][]int32 // by base round: the items, group after group
	groupOf []int32   // by seat
	starts  []int32   // by group: its first seat; and the number of seats
	orbitOf []int32   // by item and item
	orbits  []orbit
	empty   []orbit // while nobody meets
	costs   []int64
	cost    int64
}

func (p *Problem) newBase(s symmetry) *base {
	n := p.items
	b := &base{Problem: p, symmetry: s, orbitOf: make([]int32, n*n), starts: []int32{0}, orbits: cacheline.Slice[orbit](0)}
	b.seats = make([][]int32, len(p.rounds)/(s.order*s.repeats))
	for group, size := range p.sizes {
		b.groupOf = append(b.groupOf, slices.Repeat([]int32{int32(group)}, int(size))...)
		b.starts = append(b.starts, int32(len(b.groupOf)))
	}
	// Orbit 0 takes each item's pair with itself, so that loops need no test for it.
	b.empty = []orbit{{b.addCosts(0)}}
	tables := map[int]int32{}
	for first := range n {
		for second := first + 1; second < n; second++ {
			size := 0
			for by := range s.order {
				x, y := s.rotate(first, n, by), s.rotate(second, n, by)
				if b.orbitOf[x*n+y] == 0 {
					b.orbitOf[x*n+y], b.orbitOf[y*n+x] = int32(len(b.empty)), int32(len(b.empty))
					size++
				}
			}
			if size > 0 {
				if _, ok := tables[size]; !ok {
					tables[size] = b.addCosts(size)
				}
				b.empty = append(b.empty, orbit{tables[size]})
			}
		}
	}
	return b
}

// margin is how far a count may stray from its range in the middle of a swap.
const margin = 4

// addCosts adds the costs of an orbit of so many pairs, and returns the place of
// the cost of no meetings.
func (b *base) addCosts(pairs int) int32 {
	start := len(b.costs) + margin
	b.costs = append(b.costs, make([]int64, len(b.seats)*pairs+2*margin+1)...)
	for count := 1; count <= len(b.seats)*pairs; count++ {
		b.costs[start+count] = int64(pairs) * b.Problem.costs[count*b.order/pairs*b.repeats]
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
