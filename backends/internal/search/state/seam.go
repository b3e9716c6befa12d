package state

import (
	"slices"

	"asgc/backends/internal/model/lift"
)

// A band is a sum over pairs that only charges, and only for members that are near each other in their order.
type band struct {
	*pairSum
	reach []int32 // by member: the last that it or an earlier one has a weight with
}

// A band reaches on average over at most one in so many of the members.
const narrowBand = 3

// bandOf returns a sum as a band, if it is one.
func bandOf(k *pairSum) (band, bool) {
	if k.sides != 1 || !k.Exact || !lift.IsDirect(k.Sinks) || !k.NeverNegative() {
		return band{}, false
	}
	members := k.Matrices[0].Columns
	b, width := band{k, make([]int32, members)}, 0
	k.Each(members, members, func(x, y int, _ int64) { b.reach[x] = max(b.reach[x], int32(y)) })
	for member := 1; member < members; member++ {
		b.reach[member] = max(b.reach[member], b.reach[member-1])
		width += max(0, int(b.reach[member])-member)
	}
	return b, width*narrowBand <= members*members
}

// HasSeams reports whether some rule of a role depends on which members are near each other in their order.
func (s *State) HasSeams(role lift.Role) bool {
	isOwn := func(k sequence) bool { return k.role == role }
	return s.bands[role] != nil || slices.ContainsFunc(s.direct.sequences, isOwn)
}

// PriceSeam returns what sequences and bands would charge if two owners traded all their
// members from some places in their lists on. It may return any price above a limit once that is passed.
func (s *State) PriceSeam(role lift.Role, owners [2]int32, at [2]int, limit float64) (price float64) {
	var heads, tails [2][]int32
	for side, owner := range owners {
		members := s.Roles[role].Members[owner]
		heads[side], tails[side] = members[:at[side]], members[at[side]:]
	}
	for side, owner := range owners {
		last := ElementAt(heads[side], at[side]-1)
		price += s.priceNeighbours(role, owner, last, ElementAt(tails[1-side], 0))
		price -= s.priceNeighbours(role, owner, last, ElementAt(tails[side], 0))
		price -= s.priceAcross(role, owner, heads[side], tails[side])
	}
	for side := 0; side < 2 && price <= limit; side++ {
		price += s.priceAcross(role, owners[1-side], heads[side], tails[1-side])
	}
	s.Work += 2
	return price
}

// priceAcross returns what the bands charge between some members and later ones, which an owner holds.
func (s *State) priceAcross(role lift.Role, owner int32, head, tail []int32) (price float64) {
	for _, b := range s.bands[role] {
		total, gains := int64(0), b.tables[0].row(owner)
		for i := len(head) - 1; i >= 0 && len(tail) > 0 && b.reach[head[i]] >= tail[0]; i-- {
			for j := 0; gains[head[i]] > 0 && j < len(tail) && tail[j] <= b.reach[head[i]]; j++ {
				total += int64(b.Matrices[0].At(head[i], tail[j]))
			}
		}
		price += s.Weights[b.Sinks[0]] * float64(b.Unit*total)
		s.Work++
	}
	return price
}

// ElementAt returns an element of a list, or -1 if there is none at that place.
func ElementAt(list []int32, at int) int32 {
	if at < 0 || at >= len(list) {
		return -1
	}
	return list[at]
}
