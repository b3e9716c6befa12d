// Package prices finds what room is worth, by Lagrangian relaxation, in the part of a model
// that gives each item to one group at a cost, within limits on what each group's items add up to.
//
// That gives a bound. It also tells the search which groups are worth trying for an item:
// where the limits are tight, those are far from the ones that merely cost least.
package prices

import (
	"context"
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/ir"
)

// A Problem is a lifted model in flat form. Each group has the same number of
// limits, some of which may be idle.
type Problem struct {
	items, groups, limits int
	linear                bool // it has all of the first level

	base   float64   // the cost apart from the pairs'
	costs  []float64 // by item and group; infinite if inadmissible
	uses   []float64 // by item, group and limit
	room   []float64 // by group and limit
	units  []float64 // by group and limit: the mean size of a use
	prices []float64 // by group and limit

	bound float64
}

// A limit is a hard rule that a group's items' uses add up to at most room.
type limit struct {
	uses []float64 // by item
	room float64
}

const (
	maxCells  = 4_000_000
	maxLimits = 8 // of one group
)

// Relax returns the part of a model that is a Problem, or nil if it has none. Hard
// rules that are not limits are left out, and so are goals that are not on single pairs.
func Relax(ctx context.Context, m *lift.Model) *Problem {
	if len(m.Relations) != 1 || !slices.ContainsFunc(m.Relations[0].Linear, func(l lift.Linear) bool { return l.Level == 0 }) {
		return nil
	}
	r := &m.Relations[0]
	if !m.Partitions(0) || r.Groups < 2 || r.Items == 0 || r.Items*r.Groups > maxCells ||
		slices.ContainsFunc(r.Linear, func(l lift.Linear) bool { return l.Lazy != nil }) {
		return nil
	}
	limits := limitsOf(m)
	most := len(slices.MaxFunc(limits, func(a, b []limit) int { return len(a) - len(b) }))
	if r.Items*r.Groups*most > maxCells {
		return nil
	}
	p := &Problem{items: r.Items, groups: r.Groups, limits: most, base: float64(m.Accounts[0].Base)}
	p.linear = m.IsLinear(0)
	if !p.takeCosts(r) {
		return nil
	}
	p.takeLimits(limits)
	p.setPrices(ctx)
	return p
}

// limitsOf returns each group's limits, its sizes among them.
func limitsOf(m *lift.Model) (limits [][]limit) {
	r := &m.Relations[0]
	limits = make([][]limit, r.Groups)
	for group, sizes := range m.Role(1).Sizes {
		if most := sizes[0].Most; most < r.Items {
			limits[group] = append(limits[group], limit{slices.Repeat([]float64{1}, r.Items), float64(most)})
		}
		if least := sizes[0].Least; least > 0 {
			limits[group] = append(limits[group], limit{slices.Repeat([]float64{-1}, r.Items), -float64(least)})
		}
	}
	for _, found := range m.Limits() {
		if found.Role != lift.RoleOf(0, ir.GroupSide) || len(limits[found.Owner])+2 > maxLimits {
			continue
		}
		for sign, room := range [2]int64{found.Most, -found.Least} {
			if room >= lift.NoLimit {
				continue
			}
			l := limit{make([]float64, r.Items), float64(room)}
			for i, item := range found.Members {
				l.uses[item] = float64(found.Weights[i] * int64(1-2*sign))
			}
			limits[found.Owner] = append(limits[found.Owner], l)
		}
	}
	return limits
}

// takeCosts reports false if some item has no admissible group.
func (p *Problem) takeCosts(r *lift.Relation) bool {
	p.costs = make([]float64, p.items*p.groups)
	for _, linear := range r.Linear {
		if linear.Level == 0 {
			linear.Each(p.items, p.groups, func(item, group int, weight int64) { p.costs[item*p.groups+group] += float64(weight) })
		}
	}
	for item := range p.items {
		costs := p.costs[item*p.groups:][:p.groups]
		for group := range costs {
			if !r.Admits(int32(item), int32(group)) {
				costs[group] = math.Inf(1)
			}
		}
		if math.IsInf(slices.Min(costs), 1) {
			return false
		}
	}
	return true
}

func (p *Problem) takeLimits(limits [][]limit) {
	p.uses = make([]float64, p.items*p.groups*p.limits)
	p.room, p.units = make([]float64, p.groups*p.limits), slices.Repeat([]float64{1}, p.groups*p.limits)
	for group, own := range limits {
		for k, l := range own {
			at, total, users := group*p.limits+k, 0.0, 0.0
			for item, use := range l.uses {
				if p.uses[item*len(p.room)+at] = use; use != 0 {
					total, users = total+math.Abs(use), users+1
				}
			}
			p.room[at], p.units[at] = l.room, max(total/max(users, 1), 1)
		}
	}
}

// use returns what an item takes of each of a group's limits.
func (p *Problem) use(item, group int32) []float64 {
	return p.uses[(int(item)*p.groups+int(group))*p.limits:][:p.limits]
}

// priced returns the cost of a pair with the room that it takes.
func (p *Problem) priced(item, group int32, prices []float64) float64 {
	cost := p.costs[int(item)*p.groups+int(group)]
	for k, use := range p.use(item, group) {
		cost += use * prices[int(group)*p.limits+k]
	}
	return cost
}

// Tolls returns the cost of each pair with the room that it takes, by item and group. It
// returns nil if there is no problem or no room is scarce.
func (p *Problem) Tolls() []int64 {
	if p == nil || !slices.ContainsFunc(p.prices, func(price float64) bool { return price > 0 }) {
		return nil
	}
	tolls := make([]int64, len(p.costs))
	for at := range tolls {
		tolls[at] = int64(math.Round(min(p.priced(int32(at/p.groups), int32(at%p.groups), p.prices), ir.MaxScaled)))
	}
	return tolls
}

// Bound returns a cost of the first level that no valid assignment is under.
func (p *Problem) Bound() float64 {
	if !p.linear {
		return math.Inf(-1)
	}
	return p.bound
}
