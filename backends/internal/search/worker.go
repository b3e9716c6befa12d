package search

import (
	"context"
	"slices"
	"time"

	"asgc/backends/internal/search/cacheline"
	"asgc/backends/internal/search/construct"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/relax/rotation"
	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

const (
	// surveyShare says that a search does this many times the work of a survey before the next.
	surveyShare = 20
	// A worker posts its record at most this often, and on a large model less often by postingForPair.
	postingInterval, postingForPair = 20 * time.Millisecond, 5 * time.Microsecond
)

// A worker is one thread of a search.
type worker struct {
	_      cacheline.Margin
	team   *team
	index  int
	ctx    context.Context
	random *random.Source
	meter  cooling.Meter

	state     *state.State
	builder   construct.Builder
	generator *moves.Generator
	operators []*moves.Operator
	penalties penalties
	size      int64 // about the number of pairs in an assignment

	budget     *cooling.Budget // of the round
	best       *solution       // the team's, or what this worker has since found
	record     record          // of the episode
	found      []*solution     // the round's earlier records
	results    []result        // of the round's episodes
	firstLevel int             // that the episode tries to improve
	enough     []int64         // costs that end the job
	unposted   bool            // the record is not on the board yet
	posted     time.Time
	surveyAt   int64 // the work at which the next survey is due
	counted    int64 // the moves that the board knows of

	annealer   *annealer
	tabu       *tabuSearch
	rotation   *rotation.Search
	population population
	ejector    *ejector
	lastStop   ir.Assignment // where the last long tabu search ended
	_          cacheline.Margin
}

func newWorker(ctx context.Context, t *team, index int) *worker {
	w := &worker{team: t, index: index, ctx: ctx, random: random.New(t.job.Seed, uint64(index)), state: state.New(t.model)}
	w.meter = cooling.Meter{Work: &w.state.Work, Halt: t.halt}
	w.builder = construct.Builder{State: w.state, Random: w.random, Cheap: t.structure().CheapPlaces}
	w.generator = moves.NewGenerator(w.state, t.structure(), w.random)
	w.generator.Halt = t.halt
	w.operators = w.generator.Operators()
	w.penalties = newPenalties(w.state, !t.off.isOff(surcharges))
	for _, relation := range t.model.Relations {
		w.size += int64(max(relation.Items, relation.Groups))
	}
	// The trail may grow as long as a copy of the assignment.
	const shortestTrail = 64
	w.record = record{state: w.state, room: int(w.size) + shortestTrail}
	if len(w.operators) > 0 {
		w.annealer, w.tabu = newAnnealer(w), newTabuSearch(w)
	}
	return w
}

// load changes the state to an assignment, or to nothing if it is nil, and
// completes that. It reports whether the sizes now hold, so that moves can be made.
func (w *worker) load(a ir.Assignment, greedy bool) bool {
	w.record.solution()
	if a == nil {
		a = ir.NewAssignment(w.team.model.Source)
	}
	if w.state.Load(a); w.state.Misfits() > 0 || greedy {
		w.penalties.strictly(w.team.model.Levels(), func() {
			w.builder.Greedy, w.builder.FirstFit = greedy, greedy && (w.index+w.team.round)%2 == 1
			w.builder.Complete(w.ctx)
		})
	}
	w.spendOn(&w.builder)
	w.note(nil)
	return w.state.Misfits() == 0 && len(w.operators) > 0
}

// spendOn puts what a builder has priced on the meter.
func (w *worker) spendOn(builder *construct.Builder) {
	w.meter.Spend(builder.Priced, w.size)
	w.meter.Misses++ // a start that prices nothing still uses up a limit on moves
	builder.Priced = 0
}

// resume loads the record.
func (w *worker) resume() bool { return w.load(w.record.solution().assignment, false) }

// propose returns a move of an operator, which it counts as priced, or nil.
func (w *worker) propose(operator *moves.Operator) state.Move {
	move := w.generator.Propose(operator)
	if move == nil {
		w.meter.Misses++
	} else {
		w.meter.Moves++
	}
	return move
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
	w.keepRecord()
	w.note(nil)
}

// keepRecord moves the record to what the round has found, and returns it.
func (w *worker) keepRecord() *solution {
	s := w.record.solution()
	if s != nil {
		w.found, w.best = append(w.found, s), better(s, w.best)
		w.post()
	}
	w.record.clear()
	return s
}

// report keeps the board up to date, but not so often that it slows the search.
func (w *worker) report() {
	if !w.team.reproducible() && time.Since(w.posted) >= postingInterval+time.Duration(w.size)*postingForPair {
		w.posted, w.enough = time.Now(), w.team.job.Board.Enough()
		w.count()
		w.post()
	}
}

func (w *worker) post() {
	if w.unposted && !w.team.reproducible() {
		w.team.post(w.record.solution())
	}
	w.unposted = false
}

func (w *worker) count() {
	w.team.job.Board.CountMoves(w.meter.Moves - w.counted)
	w.counted = w.meter.Moves
}

// survey brings up to date what steers the search but is too slow to keep so, if that is due.
// The next is due after no less than so much work.
func (w *worker) survey(leastWork int64) {
	if s, before := w.state, w.state.Work; before >= w.surveyAt {
		s.Retarget(len(w.penalties.limits))
		w.generator.Survey()
		s.Work += moveWork
		w.surveyAt = s.Work + max(leastWork, surveyShare*(s.Work-before))
	}
}

// isSettled reports whether the record cannot be improved at a level.
func (w *worker) isSettled(level int) bool {
	return w.record.valid() && level < len(w.enough) && slices.Equal(w.record.costs[:level+1], w.enough[:level+1])
}
