package state

import (
	"math"

	"asgc/backends/internal/model/lift"
)

// A network has a junction for each state that the short formulas and the
// sequences can be in after a stage, and an arc for each option from there. Every
// arc leads to a later junction.
type network struct {
	junctions []junction
	arcs      []arc
	passed    []feed // what short formulas pass on to long ones, along the arcs
}

type junction struct {
	from, to int32   // its arcs
	best     int32   // the first arc of the cheapest way on, or -1
	toCome   float64 // the cost of that way, with the tolls
}

type arc struct {
	junction, option int32
	from, to         int32 // in network.passed
	cost             float64
}

// lay builds the network, with at most width junctions in use at each stage, and
// returns the cost of keeping everything.
func (p *Planner) lay(width int, tolerance float64, around [2][2]int32) (keeping float64) {
	first := p.listNeighbours(around)
	// A plan is hopeless once it is further behind keeping everything than all that could be gained.
	kept, gains := first, p.excess+tolerance
	for at, stage := range p.stages {
		cheapest := math.Inf(1)
		for i := stage.from; i < stage.to; i++ {
			cheapest = min(cheapest, p.options[i].cost)
		}
		gains += p.options[stage.from].cost - cheapest + math.Abs(p.follow(&kept, stage.from, int32(at)))
	}
	gains += math.Abs(p.finish(&kept))

	p.dropHopeless(gains)
	kept = first
	p.start(first, p.formulas.slots[short])
	p.junctions, p.arcs, p.passed = append(p.junctions[:0], junction{toCome: math.Inf(1)}), p.arcs[:0], p.passed[:0]
	for at, stage := range p.stages {
		base := int32(len(p.junctions))
		kept.cost += p.options[stage.from].cost + p.follow(&kept, stage.from, int32(at))
		p.branch(int32(at), kept.cost+gains)
		// The junction of keeping everything stays, since every plan near that needs it.
		if j := p.junctions[kept.junction]; j.from < j.to {
			kept.junction = p.arcs[j.from].junction
			if at := kept.junction - base; at >= 0 {
				p.children[at].rank = math.Inf(-1)
			}
		}
		p.advance(width)
	}
	for i := range p.plans {
		p.junctions[p.plans[i].junction].toCome = p.finish(&p.plans[i])
	}
	return kept.cost + p.finish(&kept)
}

// branch adds an arc from each plan's junction for each of a stage's options.
func (p *Planner) branch(at int32, limit float64) {
	s, stage, base := p.state, &p.stages[at], int32(len(p.junctions))
	p.open(len(p.plans) * int(stage.to-stage.from))
	for _, parent := range p.plans {
		p.junctions[parent.junction].from = int32(len(p.arcs))
		for i := stage.from; i < stage.to; i++ {
			option, child, passed := &p.options[i], parent, len(p.passed)
			if child.cost += option.cost + p.follow(&child, i, at); child.cost > limit {
				continue
			}
			s.Work += int64(2 + len(stage.closing[short])/3 + len(stage.open[short])/4)
			if p.settle(&child, p.inherit(&child), option.feeds, at, short, limit); child.rank > limit {
				p.passed = p.passed[:passed]
				continue
			}
			child.junction = int32(len(p.junctions))
			index, isNew := p.keep(&child)
			if isNew {
				p.junctions = append(p.junctions, junction{toCome: math.Inf(1)})
			}
			p.arcs = append(p.arcs, arc{base + index, i, int32(passed), int32(len(p.passed)), child.cost - parent.cost})
		}
		p.junctions[parent.junction].to = int32(len(p.arcs))
	}
	s.Work += int64(len(p.plans) * int(stage.to-stage.from))
}

// settle gives a plan the feeds of one span, closes that span's formulas that are
// final after a stage, and ranks the plan by the bounds of the others.
func (p *Planner) settle(child *plan, values []int64, feeds []feed, at int32, span span, limit float64) {
	stage := &p.stages[at]
	for _, f := range feeds {
		if p.list[f.formula].span == span {
			p.add(child, values, f.formula, f.change)
		}
	}
	for _, index := range stage.closing[span] {
		p.close(child, values, index)
	}
	child.rank = child.cost
	for i := 0; i < len(stage.open[span]) && child.rank <= limit; i++ {
		child.rank += p.bound(p.state, child, values, stage.open[span][i], at)
	}
}

// close charges a plan for a formula whose input is final, and passes its change on.
func (p *Planner) close(child *plan, values []int64, index int32) {
	g, own := &p.state.graph, &p.list[index]
	n := &g.nodes[own.node]
	if values[own.slot] == 0 && n.join == lift.JoinNone {
		return
	}
	input := n.input + p.take(child, values, index)
	if n.join != lift.JoinNone {
		input = n.join.Apply(input, g.nodes[own.node+1].input+p.take(child, values, p.indexOf[own.node+1]-1))
	}
	change := g.functions[n.function].At(input) - n.output
	if change == 0 {
		return
	}
	child.cost += p.state.priceOf(n, change)
	for _, edge := range g.edgesOf(n) {
		switch next := p.indexOf[edge.Node] - 1; {
		case next < 0:
		case p.list[next].span == own.span:
			p.add(child, values, next, edge.Coefficient*change)
		default:
			p.passed = append(p.passed, feed{next, edge.Coefficient * change})
		}
	}
}
