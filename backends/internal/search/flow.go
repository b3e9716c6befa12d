package search

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/run"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/relax/flow"
	"asgc/backends/internal/search/state"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const (
	byFlow = "min-cost flow"

	// The search waits for the flow for at most this part of its time.
	flowShare = 0.5
	// Mending by flow ends after so many solutions in a row that break no fewer rules.
	mendingPatience = 12
	// Between two tries, one surcharge in so many is halved.
	relentOneIn = 2
)

// A flowTask solves the part of a model that is a flow, beside the search.
type flowTask struct {
	until    time.Time     // when waiting for it ends; zero for never
	whole    chan struct{} // closed once the workers may start
	solved   chan struct{}
	solution *flow.Solution // once it is solved; nil unless it has an assignment
	hasGoals bool           // it has them all
	followed *solution      // what the last worker first made of it, or nil
}

func (t *team) newFlowTask(ctx context.Context) *flowTask {
	f := &flowTask{whole: make(chan struct{}), solved: make(chan struct{})}
	if deadline, limited := ctx.Deadline(); limited && !t.reproducible() {
		f.until = time.Now().Add(time.Duration(flowShare * float64(time.Until(deadline))))
	}
	return f
}

// startsFromFlow reports whether the flow gives more than a bound. Without goals,
// it is no better than what the search makes of a start that it was given.
func (t *team) startsFromFlow() bool {
	return t.method.Kind == Tabu && !t.method.RandomStart && (t.start == nil || t.model.Levels() > 0)
}

// solveFlow posts what the flow proves. It holds the workers back while the flow may be all of the answer.
func (t *team) solveFlow(ctx context.Context) {
	f, start := t.flow, sync.OnceFunc(func() { close(t.flow.whole) })
	defer close(f.solved)
	defer start()
	if !t.startsFromFlow() || !flow.MayBeWhole(t.original) {
		start()
	}
	p := flow.Relax(t.original)
	if p == nil {
		return
	}
	if !p.Whole() {
		start()
	}
	found := p.Solve(ctx, t.job.Seed)
	if found == nil || found.Assignment == nil {
		return
	}
	if t.job.Board.Floor(found.Floor); !t.startsFromFlow() {
		return
	}
	if f.solution, f.hasGoals = found, p.HasGoals(); !p.Whole() {
		return
	}
	// A start that is as good gives no reason to leave it.
	t.job.Submit(t.job.Start, Tabu.String())
	answer := run.Answer{Assignment: found.Assignment, Costs: found.Floor, Backend: Tabu.String(), Method: byFlow}
	if !found.Exact {
		report := eval.Score(t.job.Model, found.Assignment)
		if answer.Costs = report.Costs; !report.Valid() {
			return
		}
	}
	t.job.Board.Offer(answer)
}

// await reports whether a channel is closed, after waiting for as long as the flow may take.
func (f *flowTask) await(ctx context.Context, event <-chan struct{}) bool {
	if !f.until.IsZero() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, f.until)
		defer cancel()
	}
	select {
	case <-event:
	case <-ctx.Done():
	}
	return isClosed(event)
}

func isClosed(event <-chan struct{}) bool {
	select {
	case <-event:
		return true
	default:
		return false
	}
}

func (f *flowTask) isReady() bool { return isClosed(f.solved) && f.solution != nil }

// withFlow returns a worker's turns. The last worker follows the flow as soon as there
// is one: in the opening it waits for that, and otherwise it breaks its turn off.
func (t *team) withFlow(index int, turns []turn) []turn {
	if index < len(t.workers)-1 || !t.startsFromFlow() || t.flow.followed != nil || isClosed(t.flow.solved) && t.flow.solution == nil {
		return turns
	}
	turns = slices.Clone(turns)
	for i, usual := range turns {
		turns[i].run = func(w *worker, budget *cooling.Budget) {
			if t.round == 0 {
				t.flow.await(w.ctx, t.flow.solved)
				w.budget = w.meter.Budget(t.present.allowance) // waiting is no part of the opening
				budget = w.budget
			}
			// A flow that lacks some goals may be a poor start, so the usual one is tried too.
			if w.followFlow(budget) && (t.round == 0 && t.flow.hasGoals && t.flow.followed.valid() || budget.Done()) {
				return
			}
			if w.record.method = usual.name; t.flow.followed == nil {
				w.relaxations.untilFlow = budget.Share(1)
				usual.run(w, w.relaxations.untilFlow)
				w.relaxations.untilFlow = nil
				w.followFlow(budget)
			} else {
				usual.run(w, budget)
			}
		}
	}
	return turns
}

// heedFlow breaks off a turn that was to last until there is a flow.
func (w *worker) heedFlow() {
	if until := w.relaxations.untilFlow; until != nil && w.team.flow.isReady() {
		until.Finish()
	}
}

// flowPays reports whether the flow deserves more turns, because nothing has beaten what it gave.
func (t *team) flowPays() bool {
	return t.flow.followed != nil && !t.elite.best().beats(t.flow.followed.rank)
}

// followFlow starts from a flow that is new, and mends by tabu search what that
// cannot. It reports whether there was one.
func (w *worker) followFlow(budget *cooling.Budget) bool {
	f := w.team.flow
	if f.followed != nil || !f.isReady() {
		return false
	}
	w.keepRecord()
	w.record.method, budget = byFlow, budget.Limit(3*openingPatience*w.patience())
	w.mendByFlow(budget)
	if w.report(); !budget.Done() && w.load(w.record.solution().assignment, false) {
		w.record.method = byTabu
		w.polish(w.patience(), false, budget)
	}
	f.followed = w.keepRecord()
	return true
}

// tryFlows mends the flow again and again while that gives valid assignments, and then the best of them by search.
func (w *worker) tryFlows(budget *cooling.Budget) {
	for part := budget.Share(relaxedShare); w.mendByFlow(part) && w.relaxations.mender != nil && !part.Done(); {
		w.report()
	}
	if !budget.Done() && w.load(w.record.solution().assignment, false) {
		w.mend(budget)
	}
}

// mendByFlow loads the flow, and solves it again with surcharges on the pairs at
// fault for as long as that helps. It reports whether all rules then hold.
func (w *worker) mendByFlow(budget *cooling.Budget) bool {
	r, found := &w.relaxations, w.team.flow.solution
	a := w.team.merger.Contract(found.Assignment)
	if r.mender != nil {
		r.mender.Relent(func() bool { return w.random.OneIn(relentOneIn) })
		a = w.solveAgain()
	}
	for idle, fewest := 0, int64(math.MaxInt64); w.load(a, false) && !w.state.Valid(); a = w.solveAgain() {
		if idle++; w.state.BreachCount() < fewest {
			idle, fewest = 0, w.state.BreachCount()
		}
		if idle == mendingPatience || w.team.merger != nil || budget.Done() {
			break
		}
		if r.mender == nil {
			r.mender = found.NewMender()
		}
		w.surchargeFaults()
	}
	return w.state.Valid()
}

func (w *worker) solveAgain() ir.Assignment {
	a, work := w.relaxations.mender.Solve(w.meter.Halted)
	w.meter.Spend(0, work)
	w.meter.Misses += work / moveWork
	return a
}

// surchargeFaults surcharges, in each set where a rule is broken, the pair whose loss would mend most.
func (w *worker) surchargeFaults() {
	s := w.state
	var sites []lift.Site
	for _, fault := range s.Breaches(nil) {
		if op, ok := w.generator.Remedy(fault); fault.Role >= 0 {
			sites = append(sites, fault.Site)
		} else if role := s.Model.MoverRole(int(op.Assign)); ok {
			sites = append(sites, lift.Site{Role: role, Owner: op.Ends[role.Side()]})
		}
	}
	slices.SortFunc(sites, func(a, b lift.Site) int { return cmp.Or(cmp.Compare(a.Role, b.Role), cmp.Compare(a.Owner, b.Owner)) })
	w.penalties.strictly(0, func() {
		for _, site := range slices.Compact(sites) {
			members, move := s.Roles[site.Role].Members[site.Owner], make(state.Move, 1)
			best, least := state.Op{}, math.Inf(1)
			for _, at := range w.random.Order(len(members)) {
				move[0] = state.OpOn(site.Role, site.Owner, members[at], -1)
				if price := s.Price(move); price < least {
					best, least = move[0], price
				}
			}
			if len(members) > 0 {
				w.relaxations.mender.Surcharge(int(best.Assign), best.Ends)
			}
		}
	})
}
