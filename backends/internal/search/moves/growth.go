package moves

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/random"
)

// sparsity says that links are of use only if a mover has them with at most one in so many others.
// Where there are more, one order is about as good as another.
const sparsity = 8

// linksOf lists, for each owner of a role, the others that a goal wants near it.
// It returns nil if there are none, or too many.
func linksOf(m *lift.Model, role lift.Role) [][]int32 {
	links, count := make([][]int32, m.Owners(role)), 0
	for _, k := range m.Products {
		if k.Roles != [2]lift.Role{role, role} || m.IsRule(int(k.Account)) {
			continue
		}
		attracts := make([][2]bool, len(k.Tables)) // under a positive weight, and under a negative one
		for i, table := range k.Tables {
			attracts[i] = [2]bool{isRare(slices.Min(table), table), isRare(slices.Max(table), table)}
		}
		for mover, own := range k.Links[0] {
			for _, link := range own {
				if int(link.Other) != mover && attracts[link.Table][sideOf(link.Weight < 0)] {
					links[mover], count = append(links[mover], link.Other), count+1
				}
			}
		}
	}
	if count == 0 || count*sparsity > len(links)*len(links) {
		return nil
	}
	return links
}

// isRare reports whether at most half of a table has a value. If that is its best, one mover's place says much
// about where the other should go. A goal that only keeps two apart leaves them most places.
func isRare(value float64, table []float64) bool {
	count := 0
	for _, cell := range table {
		count += sideOf(cell == value)
	}
	return 2*count <= len(table)
}

// HasLinks reports whether some role has a GrowthOrder.
func (s *Structure) HasLinks() bool {
	return slices.ContainsFunc(s.layouts, func(l *layout) bool { return l != nil && l.links != nil })
}

// GrowthOrder returns a role's owners from a random one on, so that each has the most links with those before it
// (maximum cardinality search). It returns nil if they have no links.
func (s *Structure) GrowthOrder(role lift.Role, r *random.Source) (order []int32) {
	l := s.layouts[role]
	if l == nil || l.links == nil {
		return nil
	}
	// A mover is put in a new bucket for each link that it gains, and is left behind in the old one.
	buckets, linked := [][]int32{r.Order(len(l.links))}, make([]int, len(l.links))
	for len(order) < len(l.links) {
		top := len(buckets) - 1
		bucket := buckets[top]
		if len(bucket) == 0 {
			buckets = buckets[:top]
			continue
		}
		at := r.Below(len(bucket))
		mover := bucket[at]
		if bucket[at], buckets[top] = bucket[0], bucket[1:]; linked[mover] == none {
			continue
		}
		order, linked[mover] = append(order, mover), none
		for _, other := range l.links[mover] {
			if linked[other] == none {
				continue
			}
			if linked[other]++; linked[other] == len(buckets) {
				buckets = append(buckets, nil)
			}
			buckets[linked[other]] = append(buckets[linked[other]], other)
		}
	}
	return order
}
