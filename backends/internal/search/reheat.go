package search

import "asgc/backends/internal/search/cooling"

const (
	// coolingShare is the part of an episode that annealing takes. The rest is for refining its result.
	coolingShare = 0.96
	// Ejection and tabu search share the refining evenly, since nothing says which suits the model.
	ejectingShare = 0.5
	// Reheating starts between these fractions of the way from hot to cold.
	warmest, coolest = 0.2, 0.65
	// Loosening starts between these. It can be colder, since its low weights keep it moving.
	warmestLoose, coolestLoose = 0.5, 0.8
)

// annealAfresh anneals a new start: one from coarser models, or one that is grown, or else any, down the whole ladder.
func (w *worker) annealAfresh(budget *cooling.Budget) {
	if start := w.annealCoarsely(budget); start != nil && w.load(start, false) {
		w.coolAndRefine(refining, budget)
		return
	}
	if !w.load(nil, w.greedy()) && !w.load(w.best.assignment, false) {
		return
	}
	if w.grow(budget.Share(graphShare)) {
		w.coolAndRefine(settling, budget)
	} else {
		w.coolAndRefine(wholeCourse, budget)
	}
}

// reheat anneals the best solution, whose broad shape is settled, from part of the way down.
func (w *worker) reheat(budget *cooling.Budget) {
	w.annealAgain(course{from: warmest + (coolest-warmest)*w.random.Fraction()}, budget)
}

// loosen melts the best solution by low weights and not by heat. The goal then stays near its
// best while the rules come back, which suits a run that is short for its model.
func (w *worker) loosen(budget *cooling.Budget) {
	from := warmestLoose + (coolestLoose-warmestLoose)*w.random.Fraction()
	w.annealAgain(course{from: from, loose: true, light: true}, budget)
}

// annealAgain anneals the best solution. It holds the levels above the one that the last round improved as they are.
func (w *worker) annealAgain(c course, budget *cooling.Budget) {
	if w.load(w.best.assignment, false) {
		w.firstLevel = w.team.gainedAt
		w.coolAndRefine(c, budget)
	}
}

func (w *worker) annealBest(budget *cooling.Budget) {
	if w.load(w.best.assignment, false) {
		w.cool(wholeCourse, budget)
	}
}

// cool anneals the state at each level.
func (w *worker) cool(c course, budget *cooling.Budget) {
	if !w.record.valid() && !w.best.valid() && w.team.hasSlowGoal {
		w.aimAt(repairing, false)
		w.annealer.anneal(repairing, c, budget.Share(1))
	}
	w.eachLevel(budget, true, func(level int, budget *cooling.Budget) { w.annealer.anneal(level, c, budget) })
}

// coolAndRefine anneals, and gives the other strategies their turn at the result. They aim at its last few faults.
func (w *worker) coolAndRefine(c course, budget *cooling.Budget) {
	if w.cool(c, budget.Share(coolingShare)); !w.resume() {
		return
	}
	w.polish(w.patience(), false, budget)
	if w.team.model.RuleAccounts > 0 && !w.team.off.isOff(switchable[byEjection]) {
		w.ejectFrom(w.record.solution(), budget.Share(ejectingShare))
	}
	if w.resume() {
		w.polish(endless, true, budget)
	}
}
