package search

import (
	"math"

	"asgc/backends/internal/cooling"
	"asgc/backends/internal/partition"
	"asgc/backends/internal/rotation"
	"asgc/compile/ir"
)

// engines holds a worker's searches for models of special shapes. They work on
// forms of their own, and whatever they find is loaded into the worker's state,
// which scores it exactly.
type engines struct {
	partition    *partition.Walker
	temperatures cooling.Range
	calibrated   bool
	unfit        bool // the partition walker has ended on a broken rule

	rotation   *rotation.Search
	recognised bool
}

// partitioner returns the worker's partition walker, or nil if it has none.
func (w *worker) partitioner() *partition.Walker {
	method, e := w.team.method, &w.engines
	if e.unfit || method.BestOf > 1 || method.Kind != Tabu && method.Kind != Anneal {
		return nil
	}
	if e.partition == nil && w.team.partition() != nil {
		e.partition = partition.NewWalker(w.team.partition(), w.dice)
	}
	return e.partition
}

// annealPartition anneals the state's assignment on the partition walker, and
// reports false if there is none.
func (w *worker) annealPartition(from float64, budget *cooling.Budget) bool {
	walker, e := w.partitioner(), &w.engines
	if walker == nil {
		return false
	}
	if walker.Load(w.state.Assignment()); from == 0 && (w.team.round+w.index)%2 == 1 && w.team.round <= 2 {
		walker.Reshape()
	}
	watched := &watchedWalker{Walker: walker, worker: w, shown: math.MaxInt64}
	if !e.calibrated {
		e.temperatures, e.calibrated = cooling.Calibrate(watched, walker.Melt(), 2*walker.Neighbours(), budget)
	}
	cooling.Anneal(watched, cooling.Range{Hot: e.temperatures.At(from), Cold: e.temperatures.Cold}, budget)
	w.load(walker.Best(), false)
	// Its penalties are fixed, so rules that are hard to keep need the plain search.
	e.unfit = !w.state.Valid() && !w.team.elite.best().valid()
	return true
}

// A watchedWalker shows its best to the worker from time to time.
type watchedWalker struct {
	*partition.Walker
	worker  *worker
	shown   int64
	waiting int64 // moves since then
}

func (v *watchedWalker) Walk(temperature float64, moves int64, budget *cooling.Budget) cooling.Outcome {
	before := budget.Spent()
	outcome := v.Walker.Walk(temperature, moves, budget)
	v.worker.priced += budget.Spent() - before
	if v.waiting += budget.Spent() - before; v.waiting > 100*v.Neighbours()+10_000_000 && v.BestCost() < v.shown {
		v.shown, v.waiting = v.BestCost(), 0
		v.worker.load(v.Best(), false)
	}
	v.worker.report()
	return outcome
}

// rotator returns the worker's search under symmetry, or nil if it has none.
// The state's sizes must hold.
func (w *worker) rotator() *rotation.Search {
	e := &w.engines
	if !e.recognised && w.state.Misfits() == 0 {
		e.recognised = true
		if p := rotation.Recognise(w.team.model, w.state.Assignment()); p != nil {
			e.rotation = rotation.NewSearch(p, w.dice)
		}
	}
	return e.rotation
}

// rotate gives the search under symmetry its share of a budget, and reports
// whether that was all of it. It keeps the groups' sizes, so where those are free
// the plain search must have its turn.
func (w *worker) rotate(budget *cooling.Budget) bool {
	search := w.rotator()
	if search == nil {
		return false
	}
	share := budget.Share(0.5)
	if search.Rigid() {
		share = budget.Share(0.95)
	}
	search.Run(share, func(a ir.Assignment) {
		w.load(a, false)
		w.report()
	})
	w.priced += share.Spent()
	return w.record.set && budget.Done()
}
