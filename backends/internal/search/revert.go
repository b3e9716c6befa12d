package search

import "asgc/backends/internal/search/cooling"

// revertingPasses is the most times that a worker goes over its differences from the start.
const revertingPasses = 8

// revertChanges takes back those departures from the job's start that did not pay.
// A search wanders while it mends a rule or crosses a plateau, and where changes
// have a cost, undoing them by chance would take far longer.
func (w *worker) revertChanges(episode *cooling.Budget) {
	start := w.team.start
	if start == nil || w.team.method.Kind != Tabu || !w.record.set || w.record.misfits > 0 {
		return
	}
	budget := w.meter.Budget(cooling.Allowance{Work: max(episode.Spent(), w.patience())})
	for range revertingPasses {
		before := w.record.solution()
		if budget.Done() || !w.load(before.assignment, false) {
			return
		}
		if w.graft(budget, []*solution{{assignment: start}}); !w.record.beats(before.rank) {
			return
		}
	}
}
