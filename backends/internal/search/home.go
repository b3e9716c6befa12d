package search

import "asgc/backends/internal/search/cooling"

// homingPasses is the most times that a worker goes over its differences from the start.
const homingPasses = 8

// returnHome takes back those departures from the job's start that did not pay.
// A search wanders while it mends a rule or crosses a plateau, and where changes
// have a cost, undoing them by chance would take far longer.
func (w *worker) returnHome() {
	start := w.team.job.Start
	if start == nil || w.team.method.Kind != Tabu || !w.record.set || w.record.misfits > 0 {
		return
	}
	budget := cooling.Moves(max(w.budget.Spent(), w.stall()), &w.team.halt)
	for range homingPasses {
		before := w.record.solution()
		if budget.Done() || !w.load(before.assignment, false) {
			return
		}
		if w.graft(budget, []*solution{{assignment: start}}); !w.record.beats(before.rank) {
			return
		}
	}
}
