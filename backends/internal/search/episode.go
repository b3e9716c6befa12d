package search

import (
	"math"

	"asgc/backends/internal/search/cooling"
	"asgc/compile/ir"
)

// episode is a worker's part of one round.
func (w *worker) episode(budget *cooling.Budget) {
	w.budget, w.enough = budget, w.team.job.Board.Enough()
	w.aside, w.unposted = w.aside[:0], false
	w.record.clear()
	switch kind := w.team.method.Kind; {
	case w.team.round == 0:
		w.begin()
	case w.team.elite.best().misfits > 0 || len(w.ways) == 0 || kind == Greedy:
		// Nothing can move until some construction has got the sizes right.
		for again := true; again; again = !budget.Done() && w.record.misfits > 0 {
			w.load(nil, w.random.OneIn(2))
		}
		budget.Spend(budget.Left())
	case kind == Tabu:
		w.flagship()
	case kind == Anneal:
		if w.load(w.team.elite.best().assignment, false) {
			w.cool(0, budget)
		}
	case kind == Genetic:
		w.evolve()
	default:
		for !budget.Done() {
			if w.load(nil, w.greedy()) {
				w.descend(w.stall(), budget)
			}
		}
	}
	w.returnHome()
}

// greedy reports whether to construct by price. Later starts are random in turn,
// because greedy ones are much alike.
func (w *worker) greedy() bool {
	return !w.team.method.RandomStart && (w.team.round == 0 || w.random.OneIn(2))
}

// stall returns how many fruitless moves end a tabu search or a descent.
func (w *worker) stall() int64 { return 200 + 20*w.size }

// begin builds a first assignment and improves it briefly, so that there is an answer early.
func (w *worker) begin() {
	var start ir.Assignment
	if w.index%2 == 0 {
		start = w.team.job.Start
	}
	movable := w.load(start, w.greedy() && start == nil)
	w.report()
	if movable && w.team.method.Kind == Tabu && w.flatWalker() == nil && w.rotator() == nil {
		w.polish(5*w.stall(), w.budget.Limit(leastMovesForPair*(w.size+10)))
	}
}

// How far from hot to cold annealing starts: on the best solution, whose broad
// shape is settled; and on the best of a relaxation, which needs only mending.
const warmStart, coldStart = 0.3, 0.6

// flagship is an episode of the tabu back end. A round that is longer than the
// last anneals afresh. While the best stands, every other episode crosses it with
// another elite solution instead, taking less of it the longer it has stood.
func (w *worker) flagship() {
	t := w.team
	if t.merging {
		w.refine(t.elite.solutions[w.index%len(t.elite.solutions)])
		return
	}
	if w.rotate(w.budget) {
		return
	}
	if t.hurried && w.flatWalker() == nil {
		if w.load(t.elite.best().assignment, false) {
			w.polish(math.MaxInt64, w.budget)
		}
		return
	}
	start, from := t.elite.best().assignment, 0.0
	if w.flatWalker() == nil && t.round > 1 {
		from = warmStart
	}
	switch others := t.elite.solutions[1:]; {
	case t.stalls > 0 && len(others) > 0 && (t.round+w.index)%2 == 0:
		share := max(0.5, 0.9-0.1*float64(t.stalls))
		start, from = w.cross(start, others[w.random.Below(len(others))].assignment, share), 0.5*w.random.Fraction()
	case t.stalls > 0 && w.random.OneIn(2):
		start, from = nil, 0
	}
	if !w.load(start, start == nil && w.greedy()) && !w.load(t.elite.best().assignment, false) {
		return
	}
	if (t.round+w.index)%2 == 1 && w.startRelaxed() {
		w.polish(w.stall(), w.budget.Share(0.2))
		from = coldStart
	}
	w.cool(from, w.budget.Share(0.96))
	w.refine(w.record.solution())
}

// refine takes what is better in the elite solutions into one, and polishes that.
func (w *worker) refine(s *solution) {
	if !w.load(s.assignment, false) {
		return
	}
	w.graft(w.budget.Share(0.5), w.team.elite.solutions)
	if best := w.team.elite.best(); !w.record.beats(best.rank) {
		found := w.record.solution()
		w.load(best.assignment, false)
		w.graft(w.budget.Share(0.5), []*solution{found, s})
	}
	w.polish(w.stall(), w.budget.Limit(w.stall()*8))
}

// polish runs a tabu search at each level, until it stalls for so many moves.
func (w *worker) polish(stall int64, budget *cooling.Budget) {
	w.eachLevel(budget, func(level int, budget *cooling.Budget) { w.searchTabu(level, stall, budget) })
}

// cool anneals the state, starting a fraction of the way from hot to cold.
func (w *worker) cool(from float64, budget *cooling.Budget) {
	if w.flatWalker() != nil {
		w.annealFlat(from, budget)
		return
	}
	w.eachLevel(budget, func(level int, budget *cooling.Budget) { w.annealer.anneal(level, from, budget) })
}

// firstLength returns the moves for the first round after the start.
func (w *worker) firstLength() int64 {
	if p := w.flatWalker(); p != nil {
		return 100 * p.Sweep()
	}
	return 500 * w.team.size
}

// speed returns how many of the worker's moves have cost as much as an ordinary one.
func (w *worker) speed(spent int64) float64 {
	const ordinaryWork = 30
	if w.flatWalker() != nil {
		return w.engines.speed
	}
	return min(1, ordinaryWork*float64(spent)/float64(w.state.Work+1))
}
