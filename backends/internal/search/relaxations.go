package search

import (
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/relax/rotation"
	"asgc/compile/ir"
)

const (
	// relaxedShare is the part of an episode that a relaxation takes if there is more to the model.
	relaxedShare = 0.5
	// Its result needs only mending, so annealing starts this far from hot to cold.
	mendingStart = 0.6
)

// relaxedStrategies lists the relaxations that fit the model, given an assignment that keeps to the sizes.
func (p *problem) relaxedStrategies(sample ir.Assignment) []strategy {
	rounds := rotation.Relax(p.model, sample)
	if rounds == nil {
		return nil
	}
	rotate := func(w *worker, budget *cooling.Budget) { w.rotate(rounds, budget) }
	return []strategy{{name: byRotation, patient: true, run: rotate}}
}

// mend makes the best of a relaxation good for the whole model.
func (w *worker) mend(budget *cooling.Budget) {
	const polishingShare = 0.2
	w.polish(w.patience(), false, budget.Share(polishingShare))
	w.coolAndRefine(course{from: mendingStart}, budget)
}

// rotate searches for a symmetric schedule, and renumbers it to fit the other rules.
func (w *worker) rotate(p *rotation.Problem, budget *cooling.Budget) {
	if w.rotation == nil {
		w.rotation = rotation.NewSearch(p, w.random)
	}
	if !p.Partial() {
		w.rotation.Run(budget, func(a ir.Assignment) {
			w.load(a, false)
			w.report()
		})
		w.load(w.rotation.Best(), false)
		return
	}
	w.rotation.Run(budget.Share(coolingShare), func(ir.Assignment) {})
	a := w.rotation.Best()
	w.penalties.strictly(w.team.model.Levels(), func() { a = p.Renumber(w.state, a, w.random, budget.Share(relaxedShare)) })
	if w.load(a, false) {
		w.mend(budget)
	}
}
