package search

import (
	"context"
	"sync"
	"time"

	"asgc/backends/internal/run"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/relax/flow"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const (
	byFlow = "min-cost flow"

	// The search waits for a flow that may be the whole model, or keeps its rounds
	// short for one that is not, for at most this part of its time.
	flowShare = 0.5
)

// A flowTask solves the part of a model that is a flow, beside the search.
type flowTask struct {
	until    time.Time     // when waiting for it ends; zero for never
	whole    chan struct{} // closed once the workers may start
	solved   chan struct{}
	start    ir.Assignment // once it is solved; nil if it gives none
	followed bool          // the last worker has started from that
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
	if f.start = t.merger.Contract(found.Assignment); !p.Whole() {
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

// await waits until a channel is closed, or until a time unless that is zero.
func await(ctx context.Context, event <-chan struct{}, until time.Time) {
	if !until.IsZero() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, until)
		defer cancel()
	}
	select {
	case <-event:
	case <-ctx.Done():
	}
}

func (f *flowTask) isSolved() bool {
	select {
	case <-f.solved:
		return true
	default:
		return false
	}
}

// isAwaited reports whether the flow may still come in time for the long rounds.
func (f *flowTask) isAwaited() bool { return !f.isSolved() && time.Now().Before(f.until) }

// followFlow lets the last worker start from the flow once there is one, and mend that by
// tabu search. In the opening, it waits for the flow for as long as that round lasts.
func (w *worker) followFlow(budget *cooling.Budget) {
	t, f := w.team, w.team.flow
	if w.index < len(t.workers)-1 || f.followed || !t.startsFromFlow() {
		return
	}
	if wait := budget.Left().Time; t.round == 0 && wait > 0 {
		await(w.ctx, f.solved, time.Now().Add(wait))
	} else if t.round == 0 {
		await(w.ctx, f.solved, time.Time{})
	}
	if f.followed = f.isSolved(); !f.followed || f.start == nil {
		return
	}
	if w.record.method = byFlow; w.load(f.start, false) {
		w.report()
		w.record.method = byTabu
		w.polish(w.patience(), false, w.meter.Budget(t.present.allowance).Limit(3*openingPatience*w.patience()))
	}
	w.keepRecord()
}
