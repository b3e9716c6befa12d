// Package prices anneals the part of a model that gives each item to one group at
// a cost, within limits on what each group's items add up to.
//
// Where the limits are tight, nearly every shift or swap either breaks one or
// wastes room, and a plain search freezes far from the best. So room is given a
// price, by Lagrangian relaxation. At those prices few groups are worth trying
// for an item, and a partial chain of displacements shows early whether it can
// pay, so long chains can be searched in depth.
package prices

import (
	"cmp"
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
	partial               bool
	linear                bool // it has all of the first level

	base   float64   // the cost apart from the pairs'
	costs  []float64 // by item and group; infinite if inadmissible
	uses   []float64 // by item, group and limit
	room   []float64 // by group and limit
	units  []float64 // by group and limit: the mean size of a use
	prices []float64 // by group and limit

	bound   float64
	spread  float64    // of the items' costs, with room paid for
	options [][]option // by item, cheapest first
	extra   []float64  // by item and group: the option's extra
}

// An option is a group for an item, and what it costs over the item's cheapest
// once room is paid for.
type option struct {
	group int32
	extra float64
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
	limits, rules := limitsOf(m)
	most := len(slices.MaxFunc(limits, func(a, b []limit) int { return len(a) - len(b) }))
	if r.Items*r.Groups*most > maxCells {
		return nil
	}
	p := &Problem{items: r.Items, groups: r.Groups, limits: most, base: float64(m.Accounts[0].Base)}
	p.linear = m.IsLinear(0)
	p.partial = rules < m.RuleAccounts || !p.linear || m.Levels() > 1
	if !p.takeCosts(r) {
		return nil
	}
	p.takeLimits(limits)
	p.setPrices(ctx)
	p.listOptions()
	return p
}

// limitsOf returns each group's limits, its sizes among them, and the number of
// hard accounts that they stand for.
func limitsOf(m *lift.Model) (limits [][]limit, rules int) {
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
		rules++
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
	return limits, rules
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

func (p *Problem) listOptions() {
	p.options, p.extra = make([][]option, p.items), make([]float64, len(p.costs))
	counted := 0.0
	for item := range int32(p.items) {
		extras := p.extra[int(item)*p.groups:][:p.groups]
		for group := range extras {
			extras[group] = p.priced(item, int32(group), p.prices)
		}
		least := slices.Min(extras)
		for group := range extras {
			if extras[group] -= least; !math.IsInf(extras[group], 1) {
				p.options[item] = append(p.options[item], option{int32(group), extras[group]})
				p.spread, counted = p.spread+extras[group], counted+1
			}
		}
		slices.SortStableFunc(p.options[item], func(a, b option) int { return cmp.Compare(a.extra, b.extra) })
	}
	p.spread = max(p.spread/counted, 1)
}

// Partial reports whether the model has rules or goals that the problem leaves out.
// Its best assignments are then only good starts.
func (p *Problem) Partial() bool { return p.partial }

// Bound returns a cost of the first level that no valid assignment is under.
func (p *Problem) Bound() float64 {
	if !p.linear {
		return math.Inf(-1)
	}
	return p.bound
}

// Melt returns a temperature at which moves are all but random.
func (p *Problem) Melt() float64 { return p.spread }

// Sweep returns the work in which each item has a fair chance to move.
func (p *Problem) Sweep() int64 {
	const linksForItem = 200
	return linksForItem * int64(p.items)
}

func (p *Problem) assignment(at []int32) ir.Assignment {
	groups := make([][]int32, p.groups)
	for item, group := range at {
		groups[group] = append(groups[group], int32(item))
	}
	return ir.Assignment{groups}
}
