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

// Prices are what the relaxation has found.
type Prices struct {
	// Bound is a cost of the first level that no valid assignment is under, or minus infinity.
	Bound float64
	// Tolls has each pair's cost with the room that it takes, by item and group. It is nil if no room is scarce.
	Tolls []int64
}

// A limit is a hard rule that sign times the weights of a group's items add up to at most room.
type limit struct {
	lift.Limit
	sign, room, unit float64 // unit is the mean size of a weight
	price, heading   float64
}

type problem struct {
	items        int
	costs, tolls []float64 // by group and item; infinite if inadmissible
	limits       []limit
	weights      int       // of all the limits
	least        []float64 // by item: its least toll
	chosen       []int32   // and the group that has it
}

const (
	// mostCells bounds the pairs, and the weights of the limits that are taken.
	mostCells = 4_000_000
	// The steps go through about mostWork cells in all, but they are between fewestSteps and mostSteps.
	mostWork, fewestSteps, mostSteps = 100_000_000, 30, 800
	// The last step is finalStride times as long as the first. Each keeps this much momentum.
	finalStride, momentum = 1e-4, 0.7
	// roundingError is far more of their magnitude than sums can gather.
	roundingError = 1e-10
)

// groups is the role whose owners have the limits.
var groups = lift.RoleOf(0, ir.GroupSide)

// Relax leaves out the hard rules that are not limits, and the goals that are not on single pairs.
func Relax(ctx context.Context, m *lift.Model) Prices {
	found, p := Prices{Bound: math.Inf(-1)}, newProblem(m)
	if p == nil {
		return found
	}
	finite := slices.DeleteFunc(slices.Clone(p.costs), func(cost float64) bool { return math.IsInf(cost, 1) })
	steps := min(max(mostWork/(len(p.costs)+p.weights), fewestSteps), fewestSteps*(3+len(p.limits)), mostSteps)
	stride, bound := (slices.Max(finite)-slices.Min(finite))/2, p.relax()
	for step := 0; step < steps && ctx.Err() == nil && p.step(stride); step++ {
		bound, stride = max(bound, p.relax()), stride*math.Pow(finalStride, 1/float64(steps))
	}
	if base := float64(m.Accounts[0].Base); m.IsLinear(0) {
		found.Bound = bound + base - roundingError*math.Abs(base)
	}
	if slices.ContainsFunc(p.limits, func(l limit) bool { return l.price > 0 }) {
		found.Tolls = make([]int64, len(p.tolls))
		for at, toll := range p.tolls {
			found.Tolls[at%p.items*m.Relations[0].Groups+at/p.items] = int64(math.Round(min(toll, ir.MaxScaled)))
		}
	}
	return found
}

// newProblem returns nil if the model has no such part.
func newProblem(m *lift.Model) *problem {
	if len(m.Relations) != 1 || !m.Partitions(0) {
		return nil
	}
	r := &m.Relations[0]
	terms := slices.DeleteFunc(slices.Clone(r.Linear), func(l lift.Linear) bool { return l.Level > 0 })
	if len(terms) == 0 || slices.ContainsFunc(terms, func(l lift.Linear) bool { return l.Lazy != nil }) {
		return nil
	}
	hasNoPlace := slices.Contains(m.Barred(groups.Other()), int32(r.Groups))
	if r.Groups < 2 || r.Items == 0 || r.Items*r.Groups > mostCells || hasNoPlace {
		return nil
	}
	p := &problem{items: r.Items, costs: make([]float64, r.Items*r.Groups), chosen: make([]int32, r.Items)}
	for _, term := range terms {
		term.Each(r.Items, r.Groups, func(item, group int, weight int64) { p.costs[group*r.Items+item] += float64(weight) })
	}
	for at := range p.costs {
		if !r.Admits(int32(at%r.Items), int32(at/r.Items)) {
			p.costs[at] = math.Inf(1)
		}
	}
	size := lift.Limit{Site: lift.Site{Role: groups}, Weights: slices.Repeat([]int64{1}, r.Items)}
	for item := range int32(r.Items) {
		size.Members = append(size.Members, item)
	}
	for group, sizes := range m.Role(groups).Sizes {
		size.Owner, size.Least, size.Most = int32(group), int64(sizes[0].Least), int64(sizes[0].Most)
		p.take(size)
	}
	for _, l := range m.Limits() {
		p.take(l)
	}
	return p
}

// take adds the ends of a limit on a group that can be passed.
func (p *problem) take(l lift.Limit) {
	gains, losses := 0.0, 0.0
	for _, weight := range l.Weights {
		gains, losses = gains+max(0, float64(weight)), losses+max(0, -float64(weight))
	}
	if l.Role != groups || len(l.Members) == 0 || p.weights+len(l.Members) > mostCells {
		return
	}
	unit := (gains + losses) / float64(len(l.Members))
	takeEnd := func(sign, room, reach float64) {
		if room < reach {
			p.limits = append(p.limits, limit{Limit: l, sign: sign, room: room, unit: unit})
			p.weights += len(l.Members)
		}
	}
	takeEnd(1, float64(l.Most), gains)
	takeEnd(-1, -float64(l.Least), losses)
}

// relax gives each item its cheapest group at the prices, and returns the bound that this proves.
func (p *problem) relax() float64 {
	bound, magnitude := 0.0, 0.0
	p.tolls = append(p.tolls[:0], p.costs...)
	for _, l := range p.limits {
		for i := 0; i < len(l.Members) && l.price > 0; i++ {
			p.tolls[int(l.Owner)*p.items+int(l.Members[i])] += l.price * l.sign * float64(l.Weights[i])
		}
		bound, magnitude = bound-l.price*l.room, magnitude+l.price*(math.Abs(l.room)+l.unit*float64(len(l.Members)))
	}
	p.least = append(p.least[:0], p.tolls[:p.items]...)
	clear(p.chosen)
	for group := 1; group*p.items < len(p.tolls); group++ {
		for item, toll := range p.tolls[group*p.items:][:p.items] {
			if toll < p.least[item] {
				p.least[item], p.chosen[item] = toll, int32(group)
			}
		}
	}
	for _, toll := range p.least {
		bound, magnitude = bound+toll, magnitude+math.Abs(toll)
	}
	return bound - roundingError*magnitude
}

// step raises the price of room that is over-asked and lowers that of room left idle. It reports false if none changes.
func (p *problem) step(stride float64) bool {
	length := 0.0
	for i := range p.limits {
		l, used := &p.limits[i], int64(0)
		for at, item := range l.Members {
			if p.chosen[item] == l.Owner {
				used += l.Weights[at]
			}
		}
		if l.heading = momentum*l.heading + (l.sign*float64(used)-l.room)/l.unit; l.price == 0 {
			l.heading = max(l.heading, 0)
		}
		length += l.heading * l.heading
	}
	for i := 0; i < len(p.limits) && length > 0; i++ {
		l := &p.limits[i]
		l.price = max(0, l.price+stride*l.heading/math.Sqrt(length)/l.unit)
	}
	return length > 0
}
