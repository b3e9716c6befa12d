// Package packing anneals the models that give each item to one group at a
// cost, within limits on what each group's items add up to.
//
// Where the limits are tight, nearly every shift or swap either breaks one or
// wastes room, and a plain search freezes far from the best. So room is given a
// price, by Lagrangian relaxation. At those prices few groups are worth trying
// for an item, and a partial chain of displacements shows early whether it can
// pay, so long chains can be searched in depth.
package packing

import (
	"cmp"
	"context"
	"math"
	"slices"

	"asgc/backends/internal/lift"
	"asgc/compile/ir"
)

// A Problem is a lifted model in flat form. Each group has the same number of
// limits, some of which may be idle.
type Problem struct {
	items, groups, limits int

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
	maxLimits = 6
)

// Recognise returns the model as a Problem, or nil if it is not one.
func Recognise(ctx context.Context, m *lift.Model) *Problem {
	if len(m.Relations) != 1 || m.Levels() != 1 || len(m.Relations[0].Linear) == 0 ||
		len(m.Pairs)+len(m.Sequences)+len(m.Meetings)+len(m.Partners)+len(m.Extremes)+len(m.General) > 0 {
		return nil
	}
	r := &m.Relations[0]
	if !m.Partitions(0) || r.Groups < 2 || r.Items == 0 || r.Items*r.Groups > maxCells ||
		slices.ContainsFunc(r.Linear, func(l lift.Linear) bool { return l.Lazy != nil }) {
		return nil
	}
	limits, ok := limitsOf(m)
	most := len(slices.MaxFunc(limits, func(a, b []limit) int { return len(a) - len(b) }))
	if !ok || most > maxLimits || r.Items*r.Groups*most > maxCells {
		return nil
	}
	p := &Problem{items: r.Items, groups: r.Groups, limits: most, base: float64(m.Accounts[0].Base)}
	if !p.takeCosts(r) {
		return nil
	}
	p.takeLimits(limits)
	p.setPrices(ctx)
	p.listOptions()
	return p
}

// limitsOf returns each group's limits, its sizes among them. It reports false
// if the graph holds anything else.
func limitsOf(m *lift.Model) ([][]limit, bool) {
	r, graph := &m.Relations[0], &m.Graph
	limits := make([][]limit, r.Groups)
	for group, sizes := range m.Role(1).Sizes {
		if most := sizes[0].Most; most < r.Items {
			limits[group] = append(limits[group], limit{slices.Repeat([]float64{1}, r.Items), float64(most)})
		}
		if least := sizes[0].Least; least > 0 {
			limits[group] = append(limits[group], limit{slices.Repeat([]float64{-1}, r.Items), -float64(least)})
		}
	}
	if len(graph.Nodes) > 2*maxLimits*r.Groups {
		return limits, false
	}
	for index, node := range graph.Nodes {
		stages, source := graph.Functions[node.Function].Stages, int32(index)
		if node.Account < 0 && len(stages) == 0 && len(graph.Notes[index].Inputs) == 0 {
			continue // a sum that several limits share
		}
		if inputs := graph.Notes[index].Inputs; len(inputs) == 1 && node.Depth == 1 {
			source = inputs[0]
		}
		site := graph.Notes[source].Site
		if node.Account < 1 || node.Coefficient <= 0 || m.Accounts[node.Account].Base != 0 || node.From != node.To ||
			node.Join != lift.JoinNone || len(stages) != 1 || stages[0].Shape != lift.ShapeHinge || site.Role != 1 {
			return limits, false
		}
		l := limit{make([]float64, r.Items), -float64(stages[0].Plus)}
		for item, weight := range m.Sums[1].Weights(source, site.Owner, r.Items) {
			l.uses[item] = float64(weight * stages[0].Times)
		}
		limits[site.Owner] = append(limits[site.Owner], l)
	}
	return limits, true
}

// takeCosts reports false if some item has no admissible group.
func (p *Problem) takeCosts(r *lift.Relation) bool {
	p.costs = make([]float64, p.items*p.groups)
	for _, linear := range r.Linear {
		linear.Each(p.items, p.groups, func(item, group int, weight int64) { p.costs[item*p.groups+group] += float64(weight) })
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

// Bound returns a cost that no valid assignment is under.
func (p *Problem) Bound() float64 { return p.bound }

// Melt returns a temperature at which moves are all but random.
func (p *Problem) Melt() float64 { return p.spread }

// Sweep returns a number of moves in which each item has a fair chance to move.
func (p *Problem) Sweep() int64 { return 200 * int64(p.items) }

func (p *Problem) assignment(at []int32) ir.Assignment {
	groups := make([][]int32, p.groups)
	for item, group := range at {
		groups[group] = append(groups[group], int32(item))
	}
	return ir.Assignment{groups}
}
