package search

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"asgc/backends/internal/model/bound"
	"asgc/backends/internal/run"
	"asgc/backends/internal/search/cooling"
	"asgc/compile/ir"
)

// A team is the workers on one job and what they share. Workers read it during a
// round; it changes only between rounds.
type team struct {
	*problem
	method  Method
	job     *run.Job
	start   ir.Assignment // the job's, in terms of the problem
	workers []*worker
	halt    *atomic.Bool
	flow    *flowTask

	portfolio *portfolio // nil until an assignment keeps to the sizes
	best      *solution
	size      int64 // the number of pairs in an assignment, roughly
	round     int
	present   round
	gainedAt  int // the highest level that the last round has improved, or 0
	stalls    int // rounds since the best last improved
}

func newTeam(method Method, job *run.Job, p *problem) *team {
	return &team{
		halt: new(atomic.Bool), problem: p, method: method, job: job, start: p.merger.Contract(job.Start),
		workers: make([]*worker, job.Threads),
	}
}

// reproducible reports whether timing must have no effect on the answer.
func (t *team) reproducible() bool { return t.job.MaxMoves > 0 }

func (t *team) run(ctx context.Context) error {
	defer context.AfterFunc(ctx, func() { t.halt.Store(true) })()
	var group errgroup.Group
	t.flow = t.newFlowTask(ctx)
	group.Go(func() error { return run.Guard(func() error { t.solveFlow(ctx); return nil }) })
	if await(ctx, t.flow.whole, t.flow.until); t.reproducible() {
		<-t.flow.solved
	}
	if t.job.Board.Standing().Optimal() {
		return group.Wait()
	}
	if group.Go(func() error { return run.Guard(func() error { return t.bound(ctx) }) }); t.reproducible() {
		if err := group.Wait(); err != nil {
			return err
		}
	}
	return errors.Join(t.playRounds(ctx), group.Wait())
}

func (t *team) bound(ctx context.Context) error {
	for level := range t.model.Levels() {
		if cost, ok := bound.Level(ctx, t.original, level); ok {
			t.job.Board.Bound(level, cost)
		}
	}
	if cost := t.prices().Bound; math.Abs(cost) < ir.MaxScaled {
		t.job.Board.Bound(0, int64(math.Ceil(cost)))
	}
	return nil
}

func (t *team) playRounds(ctx context.Context) error {
	plan := newSchedule(ctx, t)
	for {
		r, more := plan.next()
		if !more || ctx.Err() != nil {
			return nil
		}
		started := time.Now()
		t.present = r
		if err := t.play(ctx, r); err != nil {
			return err
		}
		work, moves := int64(0), int64(0)
		for _, w := range t.workers {
			work, moves = max(work, w.budget.Spent()), max(moves, w.budget.Tries())
		}
		plan.played(work, moves, time.Since(started), t.gather())
	}
}

// turns returns what each worker does in a round.
func (t *team) turns(r round) [][]turn {
	every := func(name string, run func(*worker, *cooling.Budget)) [][]turn {
		return slices.Repeat([][]turn{{{strategy{name: name, run: run}, 0, 1}}}, len(t.workers))
	}
	switch {
	case t.round == 0:
		return every(byConstruction, (*worker).open)
	case t.best.misfits > 0 || len(t.workers[0].operators) == 0:
		return every(byConstruction, (*worker).construct) // nothing can move until the sizes are right
	case t.portfolio == nil:
		strategies := strategiesOf(t.method.Kind, t.model)
		if t.method.Kind == Tabu {
			strategies = append(strategies, t.relaxedStrategies(t.best.assignment)...)
		}
		strategies = slices.DeleteFunc(strategies, func(s strategy) bool { return t.off.isOff(switchable[s.name]) })
		t.portfolio = newPortfolio(strategies)
	}
	return t.portfolio.allot(len(t.workers), r)
}

func (t *team) play(ctx context.Context, r round) error {
	var group errgroup.Group
	for i, turns := range t.turns(r) {
		group.Go(func() error {
			err := run.Guard(func() error {
				if t.workers[i] == nil {
					t.workers[i] = newWorker(ctx, t, i)
				}
				t.workers[i].play(turns, t.workers[i].meter.Budget(r.allowance))
				return nil
			})
			if err != nil {
				t.halt.Store(true)
			}
			return err
		})
	}
	return group.Wait()
}

// gather posts what the workers found, and reports whether the best
// has improved by enough to matter.
func (t *team) gather() bool {
	before := t.best
	var results []result
	for _, w := range t.workers {
		w.count()
		for _, found := range w.found {
			t.best = better(found, t.best)
			t.post(found)
		}
		results = append(results, w.results...)
	}
	t.shareLadders()
	if t.portfolio != nil {
		t.portfolio.learn(before.rank, results, t.present.late)
	}
	// Another back end may be at work on the same board.
	if other := t.job.Board.Standing().Best; other != nil && !t.reproducible() {
		t.best = better(t.best, &solution{assignment: t.merger.Contract(other.Assignment), rank: rank{costs: other.Costs}})
	}
	best := t.best
	if t.round, t.stalls = t.round+1, t.stalls+1; before == nil || best.beats(before.rank) {
		if t.stalls = 0; before != nil && before.valid() {
			t.gainedAt = best.firstDifference(before.rank)
		}
	}
	if t.stalls > 0 {
		t.gainedAt = 0
	}
	const leastSize = 8
	t.size = max(t.size, best.pairs(), leastSize)
	return before == nil || best.clearlyBeats(before.rank)
}

func (t *team) post(s *solution) {
	if s.valid() {
		t.job.Board.Offer(run.Answer{Assignment: t.merger.Expand(s.assignment), Costs: s.costs, Backend: t.method.Kind.String(), Method: s.method})
	} else {
		t.job.Board.OfferBroken(t.merger.Expand(s.assignment), float64(s.faults))
	}
}

// shareLadders gives every worker, of each kind, the ladder that has seen most.
func (t *team) shareLadders() {
	for _, from := range t.workers {
		for i := 0; i < len(t.workers) && from.annealer != nil; i++ {
			for key, ladder := range from.annealer.ladders {
				if own := t.workers[i].annealer.ladders; own[key] == nil || own[key].Seen() < ladder.Seen() {
					own[key] = ladder.Clone()
				}
			}
		}
	}
}
