package search

import (
	"math"

	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/relax/columns"
	"asgc/backends/internal/search/relax/flow"
	"asgc/backends/internal/search/relax/packing"
	"asgc/backends/internal/search/relax/prices"
	"asgc/backends/internal/search/relax/rotation"
	"asgc/backends/internal/search/relax/sizes"
	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

// relaxations holds a worker's searches on parts of the model. Whatever they find
// is loaded into the worker's state, which scores it exactly and mends the rest.
type relaxations struct {
	prices      *prices.Walker
	calibration cooling.Calibration
	rotation    *rotation.Search
	mender      *flow.Mender
	untilFlow   *cooling.Budget // see team.withFlow
	suggested   bool            // the flow's candidates have been taken
}

const (
	// relaxedShare is the part of an episode that a relaxation takes if there is more to the model.
	relaxedShare = 0.5
	// Its result needs only mending, so annealing starts this far from hot to cold.
	mendingStart = 0.6
	// A relaxation shows its best to the worker after this many times the work of doing so.
	showingShare = 50
)

// relaxedStrategies lists the relaxations that fit the model, given an assignment that keeps to the sizes.
func (p *problem) relaxedStrategies(s *state.State, sample ir.Assignment) []strategy {
	var strategies []strategy
	if rounds := rotation.Relax(p.model, sample); rounds != nil {
		strategies = append(strategies, strategy{name: byRotation, patient: true, run: func(w *worker, budget *cooling.Budget) { w.rotate(rounds, budget) }})
	}
	if bins := packing.Relax(p.model); bins != nil {
		strategies = append(strategies, strategy{name: byPacking, run: func(w *worker, budget *cooling.Budget) { w.pack(bins, budget) }})
	}
	if p.prices() != nil {
		strategies = append(strategies, strategy{name: byPrices, run: (*worker).annealPrices})
	}
	if plans := columns.Relax(s); plans != nil {
		strategies = append(strategies, strategy{name: byColumns, run: (&generation{problem: plans}).run, single: true})
	}
	if means := sizes.Relax(p.model); means != nil {
		strategies = append(strategies, strategy{name: bySizes, run: func(w *worker, budget *cooling.Budget) { w.annealFromSizes(means, budget) }})
	}
	return strategies
}

// annealPrices searches on the costs of single pairs and the limits of the groups.
func (w *worker) annealPrices(budget *cooling.Budget) {
	r, p := &w.relaxations, w.team.prices()
	if r.prices == nil {
		r.prices = prices.NewWalker(p, w.random)
		r.calibration = cooling.Calibration{Start: p.Melt(), Work: 2 * p.Sweep(), Items: w.size}
	}
	part := budget.Share(1)
	if p.Partial() {
		part = budget.Share(relaxedShare)
	}
	r.prices.Load(w.team.elite.best().assignment)
	watched := &watchedWalker{Walker: r.prices, worker: w, shown: math.Inf(1)}
	if r.calibration.Run(watched, part); r.calibration.Done() {
		cooling.Anneal(watched, r.calibration.Range(usualHotShare, 0), part.Share(1))
	}
	if w.load(r.prices.Best(), false) && p.Partial() {
		w.mend(budget)
	}
}

// mend makes the best of a relaxation good for the whole model.
func (w *worker) mend(budget *cooling.Budget) {
	const polishingShare = 0.2
	w.polish(w.patience(), false, budget.Share(polishingShare))
	w.coolAndRefine(w.annealers[0], mendingStart, budget)
}

// A watchedWalker shows its best to the worker from time to time.
type watchedWalker struct {
	*prices.Walker
	worker *worker
	shown  float64
	dueAt  int64
}

func (v *watchedWalker) Forget() {
	v.worker.load(v.Best(), false)
	v.worker.keepRecord()
	v.Walker.Forget()
	v.shown = math.Inf(1)
}

func (v *watchedWalker) Walk(temperature float64, work int64, budget *cooling.Budget) cooling.Outcome {
	w, outcome := v.worker, v.Walker.Walk(temperature, work, budget)
	if before := w.state.Work; before >= v.dueAt && v.BestCost() < v.shown {
		w.load(v.Best(), false)
		v.shown, v.dueAt = v.BestCost(), w.state.Work+showingShare*(w.state.Work-before)
	}
	if w.record.set {
		w.report()
	}
	return outcome
}

// rotate searches for a symmetric schedule, and renumbers it to fit the other rules.
func (w *worker) rotate(p *rotation.Problem, budget *cooling.Budget) {
	r := &w.relaxations
	if r.rotation == nil {
		r.rotation = rotation.NewSearch(p, w.random)
	}
	if !p.Partial() {
		r.rotation.Run(budget, func(a ir.Assignment) {
			w.load(a, false)
			w.report()
		})
		w.load(r.rotation.Best(), false)
		return
	}
	r.rotation.Run(budget.Share(coolingShare), func(ir.Assignment) {})
	a := r.rotation.Best()
	w.penalties.strictly(w.team.model.Levels(), func() { a = p.Renumber(w.state, a, w.random, budget.Share(relaxedShare)) })
	if w.load(a, false) {
		w.mend(budget)
	}
}

const (
	byPacking = "packing"
	// packingShare is the part of an episode that packing takes. The rest is for other goals.
	packingShare = 0.8
)

// pack closes one group of the best solution after another, and mends the rules that the packer knows nothing of.
func (w *worker) pack(p *packing.Problem, budget *cooling.Budget) {
	packer, packed := packing.NewPacker(p, w.team.elite.best().assignment, w.random), false
	for part := budget.Share(packingShare); packer.Pack(part); w.report() {
		if packed = w.load(packer.Assignment(), false); !w.state.Valid() {
			w.setAside()
			if !packed || !w.repair(w.patience(), part) {
				break
			}
			packer = packing.NewPacker(p, w.record.solution().assignment, w.random)
		}
	}
	if packed && !budget.Done() && w.load(w.record.solution().assignment, false) {
		w.mend(budget)
	}
}

// annealFromSizes anneals from a start whose groups have the sizes that ought to be best.
func (w *worker) annealFromSizes(p *sizes.Problem, budget *cooling.Budget) {
	if w.load(p.Start(w.team.elite.best().assignment, w.random, &w.meter), false) {
		w.coolAndRefine(w.annealers[0], 0, budget)
	}
}
