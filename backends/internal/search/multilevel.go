package search

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/model/merge"
	"asgc/backends/internal/run"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/compile/ir"
)

// refining is the course of a finer model. Much hotter, it would melt what the coarser one has found.
var refining = course{from: 0.7}

// hierarchy returns an assign whose items can be merged with their partners, and ever coarser clusters of them.
func (p *problem) hierarchy(r *random.Source) (assign int, levels [][]int32) {
	for assign, relation := range p.model.Relations {
		if !p.off.isOff(multilevel) && merge.Fits(p.model, assign) && relation.Groups > 0 {
			if levels := p.structure().Hierarchy(lift.RoleOf(assign, ir.ItemSide), relation.Groups, r); len(levels) > 1 {
				return assign, levels
			}
		}
	}
	return 0, nil
}

// annealCoarsely anneals a model in which clusters of partners are single items, and then refines
// its result with ever smaller clusters. Single items would take far longer to agree over a large area.
func (w *worker) annealCoarsely(budget *cooling.Budget) (found ir.Assignment) {
	assign, levels := w.team.hierarchy(w.random)
	for i, clusters := range slices.Backward(levels) {
		merger := merge.Of(w.team.model, assign, clusters)
		coarse, err := lift.Build(w.ctx, merger.Model)
		if err != nil || len(slowRules(coarse)) > len(slowRules(w.team.model)) {
			break
		}
		found = merger.Expand(w.annealOn(coarse, merger.Contract(found), budget.Share(1/float64(i+2))))
	}
	return found
}

// annealOn anneals another model, from a start if there is one, with a worker of its own.
func (w *worker) annealOn(m *lift.Model, start ir.Assignment, budget *cooling.Budget) ir.Assignment {
	job := *w.team.job
	job.Seed = w.random.Bits()
	job.Board = run.NewBoard(m.Source, run.NoBound, func() {}, nil)
	t := &team{problem: newProblem(w.ctx, m, w.team.off), method: w.team.method, job: &job, halt: w.team.halt}
	other := newWorker(w.ctx, t, w.index)
	other.budget, other.enough = other.meter.Budget(budget.Left()), job.Board.Enough()
	c := wholeCourse
	if start != nil {
		c = refining
	}
	if other.load(start, false) {
		improve := func(level int, budget *cooling.Budget) { other.annealer.anneal(level, c, budget) }
		other.eachLevel(other.budget, true, improve)
	}
	w.meter.Spend(other.meter.Moves, other.state.Work)
	w.meter.Misses += other.meter.Misses
	return other.record.solution().assignment
}
