package search

import "asgc/backends/internal/search/cooling"

const (
	// coolingShare is the part of an episode that annealing takes. The rest is for refining its result.
	coolingShare = 0.96
	// Reheating starts between these fractions of the way from hot to cold.
	warmest, coolest = 0.2, 0.65
)

// annealAfresh anneals a new start down the whole ladder, or refines one from coarser models.
func (w *worker) annealAfresh(budget *cooling.Budget) {
	if start := w.annealCoarsely(budget); start != nil && w.load(start, false) {
		w.coolAndRefine(refiningStart, budget)
	} else if w.load(nil, w.greedy()) || w.load(w.best.assignment, false) {
		w.coolAndRefine(0, budget)
	}
}

// reheat anneals the best solution, whose broad shape is settled, from part of the way down.
// It holds the levels above the one that the last round improved as they are.
func (w *worker) reheat(budget *cooling.Budget) {
	if w.load(w.best.assignment, false) {
		w.firstLevel = w.team.gainedAt
		w.coolAndRefine(warmest+(coolest-warmest)*w.random.Fraction(), budget)
	}
}

func (w *worker) annealBest(budget *cooling.Budget) {
	if w.load(w.best.assignment, false) {
		w.cool(0, budget)
	}
}

// cool anneals the state, starting a fraction of the way from hot to cold.
func (w *worker) cool(from float64, budget *cooling.Budget) {
	if !w.record.valid() && !w.best.valid() && w.team.hasSlowGoal {
		w.aimAt(repairing, false)
		w.annealer.anneal(repairing, from, budget.Share(1))
	}
	w.eachLevel(budget, true, func(level int, budget *cooling.Budget) { w.annealer.anneal(level, from, budget) })
}

// coolAndRefine anneals, and polishes the result.
func (w *worker) coolAndRefine(from float64, budget *cooling.Budget) {
	if w.cool(from, budget.Share(coolingShare)); w.resume() {
		w.polish(w.patience(), false, budget)
	}
}
