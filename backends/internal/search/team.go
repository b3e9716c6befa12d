package search

import (
	"context"
	"errors"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"asgc/backends/internal/model/bound"
	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/run"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/partition"
	"asgc/backends/internal/search/relax/prices"
	"asgc/compile/ir"
)

// A team is the workers on one job and what they share. Workers read it during a
// round; it changes only between rounds.
type team struct {
	method    Method
	job       *run.Job
	model     *lift.Model
	partition func() *partition.Problem
	packing   func() *prices.Problem
	workers   []*worker
	halt      atomic.Bool

	elite   pool
	size    int64 // the number of pairs in an assignment, roughly
	hurried bool  // the round is too short for annealing to recover from its hot start
	merging bool  // the round is too short for more than merging what the last one found
	round   int
	stalls  int // rounds since the best last improved
}

func newTeam(ctx context.Context, method Method, job *run.Job, model *lift.Model) *team {
	t := &team{method: method, job: job, model: model, workers: make([]*worker, job.Threads), elite: pool{room: 8}}
	t.partition = sync.OnceValue(func() *partition.Problem { return partition.Recognise(model) })
	t.packing = sync.OnceValue(func() *prices.Problem { return prices.Recognise(ctx, model) })
	return t
}

// reproducible reports whether timing must have no effect on the answer.
func (t *team) reproducible() bool { return t.job.MaxMoves > 0 }

func (t *team) run(ctx context.Context) error {
	defer context.AfterFunc(ctx, func() { t.halt.Store(true) })()
	var group errgroup.Group
	if group.Go(func() error { return run.Guard(func() error { return t.bound(ctx) }) }); t.reproducible() {
		if err := group.Wait(); err != nil {
			return err
		}
	}
	return errors.Join(t.playRounds(ctx), group.Wait())
}

func (t *team) bound(ctx context.Context) error {
	for level := range t.model.Levels() {
		if cost, ok := bound.Level(ctx, t.model, level); ok {
			t.job.Board.Bound(level, cost)
		}
	}
	if p := t.packing(); p != nil && math.Abs(p.Bound()) < ir.MaxScaled {
		t.job.Board.Bound(0, int64(math.Ceil(p.Bound())))
	}
	return nil
}

func (t *team) playRounds(ctx context.Context) error {
	plan := newTimetable(ctx, t)
	for {
		budget, more := plan.next()
		if !more || ctx.Err() != nil {
			return nil
		}
		started := time.Now()
		spent, err := t.play(ctx, budget)
		if err != nil {
			return err
		}
		plan.played(spent, time.Since(started), t.gather())
	}
}

// play runs one round, and returns the most moves that a worker spent.
func (t *team) play(ctx context.Context, budget func() *cooling.Budget) (int64, error) {
	var group errgroup.Group
	budgets := make([]*cooling.Budget, len(t.workers))
	for i := range t.workers {
		budgets[i] = budget()
		group.Go(func() error {
			err := run.Guard(func() error {
				if t.workers[i] == nil {
					t.workers[i] = newWorker(ctx, t, i)
				}
				t.workers[i].episode(budgets[i])
				return nil
			})
			if err != nil {
				t.halt.Store(true)
			}
			return err
		})
	}
	err := group.Wait()
	spent := int64(0)
	for _, b := range budgets {
		spent = max(spent, b.Spent())
	}
	return spent, err
}

// gather pools and posts what the workers found, and reports whether the best
// has improved by enough to matter.
func (t *team) gather() bool {
	before := t.elite.best()
	for _, w := range t.workers {
		w.count()
		for _, found := range append(w.aside, w.record.solution()) {
			if found != nil {
				t.elite.add(found)
				t.post(found)
			}
		}
	}
	// Another back end may be at work on the same board.
	if other := t.job.Board.Standing().Best; other != nil && !t.reproducible() {
		t.elite.add(&solution{other.Assignment, rank{costs: other.Costs}})
	}
	best := t.elite.best()
	if t.round, t.stalls = t.round+1, t.stalls+1; before == nil || best.beats(before.rank) {
		t.stalls = 0
	}
	t.size = max(t.size, best.pairs(), 8)
	return before == nil || best.clearlyBeats(before.rank)
}

func (t *team) post(s *solution) {
	if s.valid() {
		t.job.Board.Offer(run.Answer{Assignment: s.assignment, Costs: s.costs, Backend: t.method.Kind.String()})
	} else {
		t.job.Board.OfferBroken(s.assignment, float64(s.faults))
	}
}
