package search

import (
	"math"

	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/partition"
	"asgc/backends/internal/search/relax/prices"
	"asgc/backends/internal/search/relax/rotation"
	"asgc/compile/ir"
)

// A flatWalker anneals a model of a special shape in a form of its own.
type flatWalker interface {
	cooling.Walker
	Load(ir.Assignment)
	Best() ir.Assignment
	BestCost() float64
	Melt() float64 // a temperature at which moves are all but random
	Sweep() int64  // moves in which each item has a fair chance to move
}

// engines holds a worker's searches for models of special shapes. Whatever they
// find is loaded into the worker's state, which scores it exactly.
type engines struct {
	flat         flatWalker
	speed        float64 // how many of its moves cost as much as an ordinary one
	temperatures cooling.Range
	calibrated   bool
	relaxed      bool // it leaves out some hard rules
	unfit        bool // it has found nothing valid

	rotation   *rotation.Search
	recognised bool
}

// flatWalker returns the worker's flat walker if that takes the whole model, or nil.
func (w *worker) flatWalker() flatWalker {
	t, e := w.team, &w.engines
	switch {
	case e.unfit || t.method.BestOf > 1 || t.method.Kind != Tabu && t.method.Kind != Anneal:
		return nil
	case e.flat != nil:
	case t.partition() != nil:
		e.flat, e.speed = partition.NewWalker(t.partition(), w.random), 100
	case t.method.Kind == Tabu && t.packing() != nil:
		e.flat, e.speed, e.relaxed = prices.NewWalker(t.packing(), w.random), 10, t.packing().Relaxed()
	}
	if e.relaxed {
		return nil
	}
	return e.flat
}

// annealFlat anneals the state's assignment on the worker's flat walker.
func (w *worker) annealFlat(from float64, budget *cooling.Budget) {
	e := &w.engines
	e.flat.Load(w.state.Assignment())
	watched := &watchedWalker{flatWalker: e.flat, worker: w, shown: math.Inf(1)}
	if !e.calibrated {
		e.temperatures, e.calibrated = cooling.Calibrate(watched, e.flat.Melt(), 2*e.flat.Sweep(), w.size, budget)
	}
	// Early rounds try both the sizes that ought to be best and those that arise.
	if p, ok := e.flat.(*partition.Walker); ok && from == 0 && w.team.round <= 4 && (w.team.round+w.index)%2 == 1 {
		p.Reshape()
	}
	cooling.Anneal(watched, cooling.Range{Hot: e.temperatures.At(from), Cold: e.temperatures.Cold}, budget)
	w.load(e.flat.Best(), false)
	// Rules that are hard to keep may need the plain search.
	e.unfit = !e.relaxed && !w.state.Valid() && !w.team.elite.best().valid()
}

// startRelaxed moves the state to the best that the flat walker finds without
// the rules that it leaves out. It reports false if there is no such walker.
func (w *worker) startRelaxed() bool {
	if w.flatWalker(); !w.engines.relaxed {
		return false
	}
	budget := w.budget.Share(0.3)
	if !w.team.reproducible() {
		budget = budget.Stretched(w.engines.speed)
	}
	w.annealFlat(0, budget)
	return true
}

// A watchedWalker shows its best to the worker from time to time.
type watchedWalker struct {
	flatWalker
	worker  *worker
	shown   float64
	waiting int64 // moves since then
}

func (v *watchedWalker) Forget() {
	v.flatWalker.Forget()
	v.worker.load(v.Best(), false)
	v.worker.setAside()
}

func (v *watchedWalker) Walk(temperature float64, moves int64, budget *cooling.Budget) cooling.Outcome {
	before := budget.Spent()
	outcome := v.flatWalker.Walk(temperature, moves, budget)
	tried := budget.Spent() - before
	v.worker.priced += tried
	if v.waiting += tried; v.waiting > 50*(v.Sweep()+v.Stride()) && v.BestCost() < v.shown {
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
			e.rotation = rotation.NewSearch(p, w.random)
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
