package search

import (
	"context"
	"math"
	"slices"
	"time"

	"asgc/backends/internal/search/construct"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

// A worker is one thread of a search.
type worker struct {
	team   *team
	index  int
	ctx    context.Context
	random *random.Source

	state     *state.State
	builder   construct.Builder
	generator *moves.Generator
	ways      []moves.Way
	scales    scales
	record    record      // of the episode
	aside     []*solution // earlier records of the episode
	size      int64       // about the number of pairs in an assignment

	budget   *cooling.Budget // of the episode
	enough   []int64         // costs that end the job
	unposted bool            // the record is not on the board yet
	posted   time.Time
	priced   int64 // moves not yet counted on the board

	annealer   annealer
	tabu       tabuList
	engines    engines
	population pool
}

func newWorker(ctx context.Context, t *team, index int) *worker {
	w := &worker{team: t, index: index, ctx: ctx, random: random.New(t.job.Seed, uint64(index)), state: state.New(t.model)}
	w.builder = construct.Builder{State: w.state, Random: w.random}
	w.generator = moves.NewGenerator(w.state, w.random)
	w.ways = w.generator.Ways()
	w.scales = newScales(w.state)
	for _, relation := range t.model.Relations {
		w.size += int64(max(relation.Items, relation.Groups))
	}
	w.record = record{state: w.state, room: int(w.size) + 64}
	w.annealer.worker = w
	return w
}

// load changes the state to an assignment, or to nothing if it is nil, and
// completes that. It reports whether the sizes now hold, so that moves can be made.
func (w *worker) load(a ir.Assignment, greedy bool) bool {
	w.record.solution()
	if a == nil {
		a = ir.NewAssignment(w.team.job.Model)
	}
	if w.state.Load(a); w.state.Misfits() > 0 || greedy {
		w.scales.strict(func() {
			w.builder.Greedy = greedy
			w.builder.Complete(w.ctx)
		})
	}
	w.priced += w.builder.Priced
	w.budget.Spend(w.builder.Priced + w.size)
	w.builder.Priced = 0
	w.note(nil)
	return w.state.Misfits() == 0 && len(w.ways) > 0
}

// try proposes and prices a move. If it has none, the price is infinite.
func (w *worker) try(mix *moves.Mix) (way int, move state.Move, price float64) {
	before := w.state.Work
	way, price = mix.Draw(w.random), math.Inf(1)
	if move = w.generator.Propose(mix.Ways[way]); move != nil {
		w.priced, price = w.priced+1, w.state.Price(move)
	}
	mix.Charge(way, w.state.Work-before)
	return way, move, price
}

// make applies a move.
func (w *worker) make(move state.Move) {
	w.state.Apply(move)
	w.generator.Made(move)
	w.note(move)
}

func (w *worker) note(move state.Move) {
	if !w.record.note(move) {
		return
	}
	w.unposted = true
	if w.record.valid() && slices.Compare(w.record.costs, w.enough) <= 0 {
		w.budget.End()
		w.posted = time.Time{}
		w.report()
	}
}

// setAside starts a new record from the present state.
func (w *worker) setAside() {
	w.aside = append(w.aside, w.record.solution())
	w.record.clear()
	w.note(nil)
}

// report keeps the board up to date, but not so often that it slows the search.
func (w *worker) report() {
	interval := 20*time.Millisecond + time.Duration(w.size)*5*time.Microsecond
	if w.team.reproducible() || time.Since(w.posted) < interval {
		return
	}
	w.posted, w.enough = time.Now(), w.team.job.Board.Enough()
	w.count()
	if w.unposted {
		w.unposted = false
		w.team.post(w.record.solution())
	}
}

func (w *worker) count() {
	w.team.job.Board.CountMoves(w.priced)
	w.priced = 0
}

// survey brings up to date what steers the search but is too slow to keep so.
func (w *worker) survey() {
	w.state.Retarget()
	w.generator.Survey()
}

// isSettled reports whether the record cannot be improved at a level.
func (w *worker) isSettled(level int) bool {
	return w.record.valid() && level < len(w.enough) && slices.Equal(w.record.costs[:level+1], w.enough[:level+1])
}

// eachLevel shares a budget among the levels, highest first, and calls improve
// for each with the weights set for it. Each goes on from the best of the last.
func (w *worker) eachLevel(budget *cooling.Budget, improve func(level int, budget *cooling.Budget)) {
	levels := max(1, w.team.model.Levels())
	for level := range levels {
		if budget.Done() || w.isSettled(level) {
			continue
		}
		if level > 0 && !w.load(w.record.solution().assignment, false) {
			return
		}
		w.aimAt(level)
		improve(level, budget.Share(1/float64(levels-level)))
	}
}
