package search

import (
	"asgc/backends/internal/search/cooling"
	"asgc/compile/ir"
)

const (
	// childPatiences is the length of a child's tabu search, in units of worker.patience:
	// some twenty steps for each item.
	childPatiences = 14
	// After each cycle of so many generations, the best of the cycle before comes back as a parent.
	cycleLength = 10
	// The parents grow alike in the end, so it starts afresh after so many cycles without a gain.
	idleCycles = 15
)

// A couple is a population of two, whose children each get a short tabu search
// (Moalic and Gondran, 2018). Where groups are alike it needs about half the steps of one long search.
type couple struct {
	parents, children [2]*solution
	record            *solution
	born, gainedAt    int       // children in all, and up to the record
	best, earlier     *solution // of this cycle, and of the one before
}

// canBreed reports whether groups are alike, and the rows hold the whole model.
// Without them a short search gets nowhere.
func (w *worker) canBreed() bool {
	if !w.team.groupsAreAlike || w.team.off.isOff(breeding) {
		return false
	}
	rows := w.state.Rows(w.team.model.MoverRole(0))
	return rows != nil && rows.Complete
}

// breed goes on with the worker's couple, and leaves the best child as the record.
func (w *worker) breed(budget *cooling.Budget) {
	var best *solution
	for d := &w.couple; !budget.Done(); {
		turn := d.born % 2
		var start ir.Assignment
		if d.parents[turn] != nil && d.parents[1-turn] != nil {
			start = w.cross(d.parents[turn].assignment, d.parents[1-turn].assignment, 0.5)
		}
		if w.record.clear(); w.load(start, false) {
			w.polish(endless, false, budget.Limit(childPatiences*w.patience()))
		}
		child := w.record.solution()
		if best == nil || child.beats(best.rank) {
			best = child
		}
		if !budget.Done() {
			d.add(child)
		}
	}
	if best != nil {
		w.record.clear()
		w.load(best.assignment, false)
	}
}

func (d *couple) add(child *solution) {
	if d.children[d.born%2] = child; d.best == nil || child.beats(d.best.rank) {
		d.best = child
	}
	if d.record == nil || child.beats(d.record.rank) {
		d.record, d.gainedAt = child, d.born
	}
	if d.born++; d.born%2 == 0 {
		d.parents = d.children
	}
	if d.born%(2*cycleLength) == 0 {
		if d.earlier != nil {
			d.parents[0] = d.earlier
		}
		d.earlier, d.best = d.best, nil
	}
	if d.born-d.gainedAt > 2*cycleLength*idleCycles {
		*d = couple{}
	}
}
