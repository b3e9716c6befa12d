package search

import (
	"asgc/backends/internal/search/cooling"
	"asgc/compile/ir"
)

// descend makes improving moves until so much work has found none.
func (w *worker) descend(budget *cooling.Budget) {
	s := w.state
	w.generator.Noise, w.generator.Limit = 0, 0
	w.penalties.strictly(s.Model.Levels(), func() {
		for gainedAt := s.Work; s.Work-gainedAt < w.patience() && !budget.Done(); w.report() {
			for end := s.Work + min(budget.Slice(), w.patience()); s.Work < end && !budget.Halted(); {
				if move := w.propose(w.operators[w.random.Below(len(w.operators))]); move != nil && s.Price(move) < 0 {
					w.make(move)
					gainedAt = s.Work
				}
			}
		}
	})
}

// descendAfresh climbs from one new start after another.
func (w *worker) descendAfresh(budget *cooling.Budget) {
	for !budget.Done() {
		if w.load(nil, w.greedy()) {
			w.descend(budget)
		}
	}
}

// evolve is an episode of the genetic back end. Each worker keeps a population,
// which the team's best joins between rounds.
func (w *worker) evolve(budget *cooling.Budget) {
	const populationSize = 24
	p := &w.population
	p.room = populationSize
	p.add(w.team.elite.best())
	for !budget.Done() {
		var child ir.Assignment
		// A small model has few different solutions, and a newcomer keeps them mixed.
		if n := len(p.solutions); !w.random.OneIn(1 + n*n/populationSize) {
			child = w.cross(p.solutions[w.random.Below(n)].assignment, p.solutions[w.random.Below(n)].assignment, 0.5)
		}
		if w.load(child, child != nil || w.greedy()) {
			w.descend(budget)
			now := record{state: w.state, method: byEvolution}
			now.note(nil)
			p.add(now.solution())
		}
	}
}
