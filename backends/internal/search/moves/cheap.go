package moves

import (
	"cmp"
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
)

// cheapCount is the length of a list of cheap pairs. Its head is drawn far more often than its tail, so it can be long.
const cheapCount = 64

// Tolls gives each pair of the first assign its cost at the first level, plus the worth of the room that it takes,
// by item and group.
type Tolls []int64

// pairCosts are the costs of single pairs at the highest level that has any.
type pairCosts struct {
	lift.Weights
	level int
}

// costsOf returns an assign's costs, or nil.
func costsOf(m *lift.Model, assign int, tolls Tolls) *pairCosts {
	relation := &m.Relations[assign]
	if tolls != nil && assign == 0 {
		return &pairCosts{Weights: lift.Weights{Cells: tolls, StrideA: relation.Groups, StrideB: 1}}
	}
	var costs *pairCosts
	for _, l := range relation.Linear {
		if (l.StrideA != 0 && l.StrideB != 0 || l.Sparse != nil) && (costs == nil || l.Level < costs.level) {
			costs = &pairCosts{l.Weights, l.Level}
		}
	}
	return costs
}

// CheapPlaces returns the places that cost an owner least, if it is a mover and its pairs have costs.
func (s *Structure) CheapPlaces(role lift.Role, owner int32) []int32 {
	if l := s.layouts[role]; l != nil && l.cheapPlaces != nil {
		return l.cheapPlaces[owner]
	}
	return nil
}

// estimate returns what a pair costs by itself.
func (l *layout) estimate(mover, place int32) float64 {
	ends := state.OpOn(l.role, mover, place, 1).Ends
	if l.costs.Sparse != nil {
		return float64(l.costs.Sparse[ends])
	}
	return float64(l.costs.Cells[int(ends[0])*l.costs.StrideA+int(ends[1])])
}

// cheapest lists for each mover its cheapest places, and for each place its cheapest movers. Pairs at
// the greatest cost are left out, since nothing speaks for them. Both are nil if that leaves none.
func (l *layout) cheapest() (places, movers [][]int32) {
	relation, costs, role := l.relation, l.costs, l.role
	if costs == nil {
		return nil, nil
	}
	worst := int64(0) // the pairs that a sparse table leaves out are too many to list
	if costs.Sparse == nil {
		worst = slices.Max(costs.Cells)
	}
	lists := [2][]shortlist{newShortlists(relation.Items, worst), newShortlists(relation.Groups, worst)}
	offer := func(item, group int32, cost int64) {
		if (cost <= lists[0][item].bar || cost <= lists[1][group].bar) && relation.Admits(item, group) {
			lot := uint32(state.Op{Ends: [2]int32{item, group}}.Hash() >> 32)
			lists[0][item].offer(priced{cost, lot * lot, group})
			lists[1][group].offer(priced{cost, lot * lot, item})
		}
	}
	for pair, cost := range costs.Sparse {
		offer(pair[0], pair[1], cost)
	}
	for item := 0; item < relation.Items && costs.Sparse == nil; item++ {
		for group, cost := range costs.Cells[item*costs.StrideA:][:relation.Groups] {
			offer(int32(item), int32(group), cost)
		}
	}
	places, movers = membersOf(lists[role.Side()]), membersOf(lists[role.Side().Other()])
	if !slices.ContainsFunc(places, func(list []int32) bool { return len(list) > 0 }) {
		return nil, nil
	}
	return places, movers
}

// A priced is a member with its cost, and a lot that breaks ties.
type priced struct {
	cost   int64
	lot    uint32
	member int32
}

// A shortlist keeps the cheapest of what it is offered.
type shortlist struct {
	entries []priced
	bar     int64 // nothing that costs more can be among them
}

func newShortlists(count int, worst int64) []shortlist {
	return slices.Repeat([]shortlist{{bar: max(worst, math.MinInt64+1) - 1}}, count)
}

func (l *shortlist) offer(p priced) {
	if p.cost > l.bar {
		return
	}
	if l.entries = append(l.entries, p); len(l.entries) == 2*cheapCount {
		l.trim()
		l.bar = l.entries[cheapCount-1].cost
	}
}

func (l *shortlist) trim() {
	slices.SortFunc(l.entries, func(a, b priced) int {
		if a.cost != b.cost {
			return cmp.Compare(a.cost, b.cost)
		}
		return cmp.Or(cmp.Compare(a.lot, b.lot), cmp.Compare(a.member, b.member))
	})
	l.entries = l.entries[:min(len(l.entries), cheapCount)]
}

func membersOf(lists []shortlist) [][]int32 {
	members := make([][]int32, len(lists))
	for owner, l := range lists {
		l.trim()
		for _, p := range l.entries {
			members[owner] = append(members[owner], p.member)
		}
	}
	return members
}

// pickEarly returns an element of a list, the earlier ones more often, or none if it is empty.
func (g *Generator) pickEarly(list []int32) int32 {
	if len(list) == 0 {
		return none
	}
	return list[g.random.Below(1+int(g.random.Below(1+int(g.random.Below(len(list))))))]
}

func drawCheap(v *view, s start) start {
	s.place = v.pickEarly(v.cheapPlaces[s.mover])
	return s
}

// drawNeighbour draws the place of a mover that finds the same places cheap. Unlike a cheap place, that is in use.
func drawNeighbour(v *view, s start) start {
	if place := v.pickEarly(v.cheapPlaces[s.mover]); place != none {
		s.other = v.pickEarly(v.cheapMovers[place])
		s.place = v.placeOf(s.other)
	}
	return s
}
