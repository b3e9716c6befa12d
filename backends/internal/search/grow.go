package search

import (
	"math"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/cooling"
	"asgc/compile/ir"
)

const (
	// graphShare is the part of an episode that goes to growing starts. They differ much, and each takes little.
	graphShare = 0.05
	// While a start is grown, a breach weighs this part of its usual weight. A mover should rather crowd in
	// with those that it is linked to than begin a second colony, since annealing mends the first and not the second.
	crowdingPenalty = 0.25
)

// settling is the course of a grown start: a middling reheating, but one that begins with the rules broken.
var settling = course{from: (warmest + coolest) / 2, loose: true}

func (p *problem) growsStarts() bool { return p.structure().HasLinks() && !p.off.isOff(growing) }

// grow replaces the state by the cheapest of several starts that are built outwards from one mover along its links
// (greedy graph growing). It reports false if the model has no links, and leaves the state as it is then.
//
// Annealing alone lets several parts of a long or wide graph settle at once, each in its own way, and
// the walls between them stay. One that is grown has a single origin.
func (w *worker) grow(budget *cooling.Budget) bool {
	m, s, structure := w.team.model, w.state, w.team.structure()
	if !w.team.growsStarts() {
		return false
	}
	best, least := w.record.solution().assignment, math.Inf(1)
	w.aimAtBlend(0, min(m.Levels(), mostBlended)-1)
	for account := m.Levels(); account < m.Levels()+m.RuleAccounts; account++ {
		s.Weights[account] *= crowdingPenalty
	}
	s.Reweigh()
	builder := w.builder
	builder.Greedy, builder.FirstFit = true, false
	builder.Growth = func(role lift.Role) []int32 { return structure.GrowthOrder(role, w.random) }
	// Only the few places next to what has been built will do, so it prices as many as the round can afford.
	builder.Breadth = int(graphShare * float64(w.team.present.work) / float64(moveWork*w.size))
	for again := true; again; again = !budget.Done() {
		s.Load(ir.NewAssignment(m.Source))
		complete, price := builder.Complete(w.ctx), 0.0
		for account := range m.Levels() + m.RuleAccounts {
			price += s.Weights[account] * float64(s.Amounts[account])
		}
		if complete && price < least {
			best, least = s.Assignment(), price
		}
		w.spendOn(&builder)
	}
	return w.load(best, false)
}
