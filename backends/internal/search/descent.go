package search

import (
	"asgc/backends/internal/search/cooling"
	"asgc/compile/ir"
)

// descend makes improving moves until so many tries in a row have found none.
func (w *worker) descend(stall int64, budget *cooling.Budget) {
	w.scales.strict(func() {
		for idle := int64(0); idle < stall && !budget.Done(); {
			const batch = 64
			for i := 0; i < batch && !budget.Halted(); i++ {
				move := w.generator.Propose(w.ways[w.random.Below(len(w.ways))])
				if idle++; move == nil {
					continue
				}
				if w.priced++; w.state.Price(move) < 0 {
					w.make(move)
					idle = 0
				}
			}
			budget.Spend(batch)
			w.report()
		}
	})
}

// evolve is an episode of the genetic back end. Each worker keeps a population,
// which the team's best joins between rounds.
func (w *worker) evolve() {
	const populationSize = 24
	p := &w.population
	p.room = populationSize
	p.add(w.team.elite.best())
	for !w.budget.Done() {
		var child ir.Assignment
		// A small model has few different solutions, and a newcomer keeps them mixed.
		if n := len(p.solutions); !w.random.OneIn(1 + n*n/populationSize) {
			child = w.cross(p.solutions[w.random.Below(n)].assignment, p.solutions[w.random.Below(n)].assignment, 0.5)
		}
		if w.load(child, child != nil || w.greedy()) {
			w.descend(w.stall(), w.budget)
			now := record{state: w.state}
			now.note(nil)
			p.add(now.solution())
		}
	}
}
