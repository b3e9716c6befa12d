package search

import (
	"asgc/backends/internal/search/cooling"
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
