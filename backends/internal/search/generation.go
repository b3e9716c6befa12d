package search

import (
	"math"

	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/relax/columns"
	"asgc/backends/internal/search/state"
)

// divingShare is the part of an episode that column generation takes. Its plans
// keep their owners' rules, so little is left to mend.
const divingShare = 0.9

// A generation is the team's one search by columns, for the first level. A dive
// outlasts many rounds, so it has a state of its own, and whichever worker has the turn carries it on.
type generation struct {
	problem *columns.Problem
	state   *state.State
	search  *columns.Search
}

func (g *generation) run(w *worker, budget *cooling.Budget) {
	if g.state == nil {
		g.state = state.New(w.team.model)
		g.search = columns.NewSearch(g.problem, g.state, random.New(w.team.job.Seed, uint64(len(w.team.workers))))
	}
	if g.search.WorkToCome() > w.team.present.workLeft {
		return
	}
	for part := budget.Share(divingShare); !part.Done(); {
		meter := cooling.Meter{Work: &g.state.Work, Halt: w.meter.Halt}
		own := meter.Budget(part.Left())
		if !g.search.Diving() {
			g.begin(w, &meter)
		}
		a := g.search.Dive(own, w.team.present.last && !w.record.set)
		if w.meter.Spend(meter.Moves, own.Spent()); a != nil && w.load(a, false) {
			w.polish(w.patience(), false, budget.Share(0.5))
		}
	}
	if change, ok := g.search.Outlook(); ok {
		// The first level has weight 1, and the rules that are still broken count as a high cost of it.
		for _, account := range g.state.Broken() {
			change += g.state.Weights[account] * float64(g.state.Amounts[account])
		}
		w.outlook = rankOf(g.state).clone().costs
		w.outlook[0] += int64(math.Floor(change))
	}
}

// begin starts a dive from the best solution so far.
func (g *generation) begin(w *worker, meter *cooling.Meter) {
	best := w.best
	if own := w.record.solution(); own != nil && own.beats(best.rank) {
		best = own
	}
	w.state.Load(best.assignment)
	w.aimAt(0, true)
	restore := w.penalties.forbidBreaches()
	g.state.Load(best.assignment)
	copy(g.state.Weights, w.state.Weights)
	g.state.Reweigh()
	restore()
	g.search.Begin(w.penalties.unit(), meter)
}
