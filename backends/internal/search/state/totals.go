package state

import (
	"cmp"
	"math"
	"slices"

	"asgc/compile/ir"
)

const (
	// multiplierSteps is the most steps of the subgradient method. The multipliers need
	// only be rough, since the beam follows the totals exactly.
	multiplierSteps = 10
	// A step aims to raise the bound by at most this share of what the options differ by.
	stepShare = 0.1
	// arcsPerWork is how many arcs a sweep of the network goes through for one unit of Work.
	arcsPerWork = 8
)

// weighTotals finds multipliers for the long formulas, by Polyak's steps towards
// a cost that some plan is known to reach. It returns the bound that they give.
func (p *Planner) weighTotals(reached float64) (bound float64) {
	var isBest bool
	bound, factor := math.Inf(-1), 1.0
	// No multiplier is worth more than what the options differ by, however much a broken rule adds to the cost reached.
	widest := 0.0
	for _, stage := range p.stages {
		for _, option := range p.options[stage.from:stage.to] {
			if !math.IsInf(option.cost, 1) {
				widest += math.Abs(option.cost-p.options[stage.from].cost) / float64(stage.to-stage.from)
			}
		}
	}
	for _, index := range p.totals {
		p.list[index].setMultiplier(p.state, p.multipliers[p.list[index].node])
	}
	for step := 0; ; step++ {
		own, norm := p.sweep()
		if isBest = own > bound; isBest {
			bound = own
			for _, index := range p.totals {
				p.multipliers[p.list[index].node] = p.list[index].multiplier
			}
		} else {
			factor /= 2
		}
		if norm == 0 || step == multiplierSteps || bound >= reached {
			break
		}
		for _, index := range p.totals {
			f := &p.list[index]
			f.setMultiplier(p.state, f.multiplier+factor*min(reached-own, widest*stepShare)/max(norm, 1)*float64(f.used-f.ideal)/(f.unit*f.unit))
		}
	}
	if !isBest {
		for _, index := range p.totals {
			p.list[index].multiplier = p.multipliers[p.list[index].node]
		}
		p.sweep()
	}
	return bound
}

// sweep finds the cheapest way on from each junction at the multipliers. It returns
// the Lagrangian bound, and the square of the subgradient's length.
func (p *Planner) sweep() (bound, norm float64) {
	for i := range p.options {
		p.options[i].toll = p.tollOf(p.options[i].feeds)
	}
	for at := len(p.junctions) - 1; at >= 0; at-- {
		j := &p.junctions[at]
		if j.best = -1; j.from == j.to {
			continue
		}
		j.toCome = math.Inf(1)
		for i := j.from; i < j.to; i++ {
			a := &p.arcs[i]
			cost := a.cost + p.options[a.option].toll + p.junctions[a.junction].toCome
			if a.from < a.to {
				cost += p.tollOf(p.passed[a.from:a.to])
			}
			if cost < j.toCome {
				j.toCome, j.best = cost, i
			}
		}
	}
	p.state.Work += int64((len(p.arcs)+len(p.junctions)+len(p.feeds))/arcsPerWork + 8*len(p.totals))
	for _, index := range p.totals {
		p.list[index].used = 0
	}
	for at := p.junctions[0].best; at >= 0; at = p.junctions[p.arcs[at].junction].best {
		a := &p.arcs[at]
		for _, feeds := range [...][]feed{p.options[a.option].feeds, p.passed[a.from:a.to]} {
			for _, f := range feeds {
				p.list[f.formula].used += f.change
			}
		}
	}
	bound = p.junctions[0].toCome
	for _, index := range p.totals {
		f := &p.list[index]
		f.ideal = f.used
		bound += f.findIdeal(p.state)
		norm += math.Pow(float64(f.used-f.ideal)/f.unit, 2)
	}
	return bound, norm
}

func (p *Planner) tollOf(feeds []feed) (toll float64) {
	for _, f := range feeds {
		toll += p.list[f.formula].multiplier * float64(f.change)
	}
	return toll
}

// search follows the long formulas through the network, and returns the last step
// of the cheapest plan that changes anything. Its option is -1 if there is none.
func (p *Planner) search(width int, limit float64) step {
	p.start(plan{step: step{-1, -1}}, p.formulas.slots[long])
	p.trail = p.trail[:0]
	for at := range int32(len(p.stages)) {
		stage := &p.stages[at]
		p.open(len(p.plans) * int(stage.to-stage.from))
		for _, parent := range p.plans {
			before, j := int32(len(p.trail)), &p.junctions[parent.junction]
			p.trail = append(p.trail, parent.step)
			for _, a := range p.arcs[j.from:j.to] {
				toCome := p.junctions[a.junction].toCome
				if math.IsInf(toCome, 1) {
					continue
				}
				child := parent
				child.cost, child.junction, child.step = child.cost+a.cost, a.junction, step{before, a.option}
				child.mark = [2]int32{a.junction, parent.mark[1] | int32(ir.Truth(a.option > stage.from).N)}
				values := p.inherit(&child)
				for _, f := range p.passed[a.from:a.to] {
					p.add(&child, values, f.formula, f.change)
				}
				p.settle(&child, values, p.options[a.option].feeds, at, long, math.Inf(1))
				if child.rank += toCome; child.rank <= limit {
					p.keep(&child)
				}
			}
			p.state.Work += int64(j.to-j.from) * int64(2+len(stage.closing[long])/3+len(stage.open[long])/4)
		}
		p.advance(width)
	}
	changed := slices.DeleteFunc(p.plans, func(own plan) bool { return own.mark[1] == 0 })
	if len(changed) == 0 {
		return step{-1, -1}
	}
	return slices.MinFunc(changed, func(a, b plan) int { return cmp.Compare(a.rank, b.rank) }).step
}

// setMultiplier keeps the multiplier between the slopes at the formula's two ends, beyond which it only lowers the bound.
func (f *formula) setMultiplier(s *State, multiplier float64) {
	low, high := f.total.low, f.total.high
	f.multiplier = min(max(multiplier, f.costOf(s, low+1)-f.costOf(s, low)), f.costOf(s, high)-f.costOf(s, high-1))
}

// dropHopeless bars the options that by themselves cost a total more than all
// that could be gained, so that no multiplier has to be found for that.
func (p *Planner) dropHopeless(gains float64) {
	for at, stage := range p.stages {
		for i := stage.from + 1; i < stage.to; i++ {
			for _, feed := range p.options[i].feeds {
				if f := &p.list[feed.formula]; f.span == long && f.total != (reach{}) {
					before := f.total
					if at > 0 {
						before = f.reaches[at-1]
					}
					low, high := f.total.low-before.low+f.reaches[at].low, f.total.high-before.high+f.reaches[at].high
					if f.costOf(p.state, min(max(f.ideal, feed.change+low), feed.change+high)) > gains {
						p.options[i].cost = math.Inf(1)
					}
				}
			}
		}
	}
}
