// Package sizes finds how large each group should be, where goals weigh every two
// items that share one.
//
// Which groups are large is settled early in a run of annealing, and single moves
// cannot undo it. So the sizes are annealed first and by themselves, on a
// relaxation in which every pair of items has the mean weight of its two assigns.
package sizes

import (
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/compile/ir"
)

// A Problem is the sizes of some assigns to one type of group.
type Problem struct {
	assigns     []int
	groups      int
	least, most [][]int32   // by one of assigns, and group
	means       [][]float64 // by two of assigns
}

// leastDensity is the share of pairs that must have a weight for their mean to say anything.
const leastDensity = 0.5

// Relax returns the sizes that the first level's pair sums depend on, or nil if there is no choice in them.
func Relax(m *lift.Model) *Problem {
	p, free := &Problem{}, false
	indexOf := func(role lift.Role) int {
		if !slices.Contains(p.assigns, role.Assign()) {
			p.assigns = append(p.assigns, role.Assign())
			free = p.takeLimits(m, role) || free
		}
		return slices.Index(p.assigns, role.Assign())
	}
	for range m.Relations {
		p.means = append(p.means, make([]float64, len(m.Relations)))
	}
	for _, pair := range m.Pairs {
		usable := func(role lift.Role) bool {
			return role.Side() == ir.GroupSide && m.Partitions(role.Assign()) &&
				(p.assigns == nil || m.Role(role).Owner == m.Role(lift.RoleOf(p.assigns[0], ir.GroupSide)).Owner)
		}
		if m.Levels() == 0 || !lift.Feeds(pair.Sinks, 0) || pair.Cells == nil || !usable(pair.Roles[0]) || !usable(pair.Roles[1]) {
			continue
		}
		rows, columns := m.Owners(pair.Roles[0].Other()), m.Owners(pair.Roles[1].Other())
		total, weights, cells := 0.0, 0.0, float64(rows*columns)
		pair.Each(rows, columns, func(_, _ int, weight int64) { total, weights = total+float64(weight), weights+1 })
		if weights > leastDensity*cells {
			a, b := indexOf(pair.Roles[0]), indexOf(pair.Roles[1])
			if p.means[a][b] += total / cells; a != b {
				p.means[b][a] += total / cells
			}
		}
	}
	if !free {
		return nil
	}
	return p
}

// takeLimits reports whether the sizes leave any choice.
func (p *Problem) takeLimits(m *lift.Model, role lift.Role) bool {
	var least, most []int32
	items, fewest, room := m.Owners(role.Other()), 0, 0
	for _, sizes := range m.Role(role).Sizes {
		least, most = append(least, int32(sizes[0].Least)), append(most, int32(min(sizes[0].Most, items)))
		fewest, room = fewest+sizes[0].Least, room+min(sizes[0].Most, items)
	}
	p.groups, p.least, p.most = len(least), append(p.least, least), append(p.most, most)
	// Groups without an upper limit sort themselves out.
	return fewest < items && items < room && room < items*len(most)
}

// Start returns an assignment that keeps to the sizes, with its items dealt out
// afresh to groups of the best sizes that it finds.
func (p *Problem) Start(a ir.Assignment, r *random.Source, meter *cooling.Meter) ir.Assignment {
	sizes := make([][]int32, len(p.assigns))
	for i, assign := range p.assigns {
		for _, items := range a[assign] {
			sizes[i] = append(sizes[i], int32(len(items)))
		}
	}
	a = a.Clone()
	for i, own := range p.anneal(sizes, r, meter) {
		groups := a[p.assigns[i]]
		waiting := r.Order(len(slices.Concat(groups...)))
		for group, size := range own {
			groups[group], waiting = waiting[:size:size], waiting[size:]
			slices.Sort(groups[group])
		}
	}
	return a
}

const (
	stepsForGroup, mostSteps = 2000, 200_000
	stepWork                 = 6
	// One move in so many hands over fewer seats than the limits allow.
	partial = 4
	// The temperature follows the size of the last so many changes.
	heatMemory = 64
)

// anneal returns the best sizes that it finds. A move hands seats from one group to another.
func (p *Problem) anneal(sizes [][]int32, r *random.Source, meter *cooling.Meter) [][]int32 {
	best := clone(sizes)
	costOf := func(group int32) (cost float64) {
		for a := range sizes {
			for b := range sizes {
				cost += p.means[a][b] * float64(sizes[a][group]) * float64(sizes[b][group]) / 2
			}
		}
		return cost
	}
	steps, handed := min(stepsForGroup*p.groups, mostSteps), make([]int32, len(sizes))
	cost, bestCost, heat := 0.0, 0.0, 0.0
	for step := range steps {
		from, to := r.Below(p.groups), r.Below(p.groups)
		change := -costOf(from) - costOf(to)
		for i := range sizes {
			if handed[i] = min(sizes[i][from]-p.least[i][from], p.most[i][to]-sizes[i][to]); r.OneIn(partial) {
				handed[i] = r.Below(int(handed[i]) + 1)
			}
		}
		hand(sizes, handed, from, to)
		change += costOf(from) + costOf(to)
		heat += (math.Abs(change) - heat) / heatMemory
		if change > heat*float64(steps-step)/float64(steps)*r.Exponential()/2 {
			hand(sizes, handed, to, from)
		} else if cost += change; cost < bestCost-heat/1e6 {
			best, bestCost = clone(sizes), cost
		}
	}
	meter.Spend(0, int64(steps)*stepWork)
	return best
}

func hand(sizes [][]int32, seats []int32, from, to int32) {
	for i, n := range seats {
		sizes[i][from] -= n
		sizes[i][to] += n
	}
}

func clone(sizes [][]int32) [][]int32 {
	out := make([][]int32, len(sizes))
	for i := range sizes {
		out[i] = slices.Clone(sizes[i])
	}
	return out
}
