package search

import "asgc/backends/internal/search/cooling"

// loadElite loads the best solution or, more often the longer that has stood, a
// cross of it with another elite one.
func (w *worker) loadElite() bool {
	t := w.team
	best, others := w.elite.best(), w.elite.solutions[1:]
	if t.stalls > 0 && len(others) > 0 && !w.random.OneIn(t.stalls+1) {
		// The child takes less of the best each round, but never less than half.
		share := max(0.5, 0.9-0.1*float64(t.stalls))
		if w.load(w.cross(best.assignment, others[w.random.Below(len(others))].assignment, share), false) {
			return true
		}
	}
	return w.load(best.assignment, false)
}

const (
	// coolingShare is the part of an episode that annealing takes. The rest is for refining its result.
	coolingShare = 0.96
	// Reheating starts between these fractions of the way from hot to cold.
	warmest, coolest = 0.05, 0.5
)

// annealAfresh anneals a new start through the whole range, or refines one from coarser models.
func (w *worker) annealAfresh(budget *cooling.Budget) {
	if start := w.annealCoarsely(budget); start != nil && w.load(start, false) {
		w.coolAndRefine(w.annealers[0], refiningStart, budget)
	} else if w.load(nil, w.greedy()) || w.load(w.elite.best().assignment, false) {
		w.coolAndRefine(w.annealers[0], 0, budget)
	}
}

// reheat anneals an elite solution, whose broad shape is settled, from part of the way down.
func (w *worker) reheat(budget *cooling.Budget) {
	if w.loadElite() {
		w.coolAndRefine(w.annealers[0], w.drawWarmth(), budget)
	}
}

func (w *worker) drawWarmth() float64 { return warmest + (coolest-warmest)*w.random.Fraction() }

// annealValid anneals the best solution without ever breaking a rule: through the
// whole range or, as often, from part of the way down.
func (w *worker) annealValid(budget *cooling.Budget) {
	if w.load(w.elite.best().assignment, false) && w.repair(endless, budget) {
		from := 0.0
		if w.team.round > 1 && w.random.OneIn(2) {
			from = w.drawWarmth()
		}
		w.coolAndRefine(w.annealers[1], from, budget)
	}
}

func (w *worker) annealBest(budget *cooling.Budget) {
	if w.load(w.elite.best().assignment, false) {
		w.cool(w.annealers[0], 0, budget)
	}
}

// cool anneals the state, starting a fraction of the way from hot to cold.
func (w *worker) cool(a *annealer, from float64, budget *cooling.Budget) {
	if !w.record.valid() && !w.elite.best().valid() && w.team.hasSlowGoal {
		w.aimAt(repairing, false)
		a.anneal(repairing, from, budget.Share(1))
	}
	w.eachLevel(budget, true, func(level int, budget *cooling.Budget) { a.anneal(level, from, budget) })
}

// coolAndRefine anneals, takes what is better in the elite solutions into the
// result, and polishes that. If the best solution is still ahead, that gets what
// is better in the result.
func (w *worker) coolAndRefine(a *annealer, from float64, budget *cooling.Budget) {
	w.cool(a, from, budget.Share(coolingShare))
	if !w.load(w.record.solution().assignment, false) {
		return
	}
	const graftingShare = 0.3
	best := w.elite.best()
	w.graft(budget.Share(graftingShare), w.elite.solutions)
	if w.polish(w.patience(), false, budget.Share(0.5)); w.record.beats(best.rank) {
		return
	}
	found := w.record.solution()
	if w.state.Load(best.assignment); w.state.Misfits() == 0 {
		w.graftQuietly(budget, found, best)
	}
}

// graftQuietly grafts a donor into the state, which holds the best solution. The
// record keeps the outcome only if that is better still.
func (w *worker) graftQuietly(budget *cooling.Budget, donor, best *solution) {
	own := w.record
	w.record = record{state: w.state, room: own.room, method: byGrafting}
	w.note(nil)
	if w.graft(budget, []*solution{donor}); !w.record.beats(best.rank) {
		w.record = own
	}
}

// merge takes what is better in each of the elite solutions into one of them.
func (w *worker) merge(budget *cooling.Budget) {
	elite := w.elite.solutions
	if w.load(elite[w.index%len(elite)].assignment, false) {
		w.graft(budget, elite)
		w.polish(w.patience(), false, budget)
	}
}
