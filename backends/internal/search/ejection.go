package search

import (
	"slices"

	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/moves"
)

const (
	// sidewaysWorth is the reward for a stir that changes no cost, where one that gains has 1. Such moves are many.
	sidewaysWorth = 0.02
	// firstSpell is the length of the first turn at ejecting, in units of worker.patience.
	// Each is half as long again as the last.
	firstSpell = 4
	// Squeezing then has as long if it brought the last gain, and else one part in so many of that.
	squeezingPart = 4
)

// An ejector is a guided ejection search: the rules hold, while some items wait in a pool. Once there
// is a valid assignment, it makes it one more rule that the first level costs less than in the best.
//
// Now and then those that wait are squeezed in, and a tabu search mends the rules. Each way gets past what stops
// the other.
type ejector struct {
	*worker
	pool     *moves.Pool
	mix      *moves.Mix // of the moves that stir what is placed
	target   rank       // to beat
	squeezed bool       // the last gain came from squeezing
}

func newEjector(w *worker) *ejector {
	stirs := slices.DeleteFunc(slices.Clone(w.operators), (*moves.Operator).IsRow)
	return &ejector{worker: w, pool: w.generator.NewPool(), mix: moves.NewMix(stirs, 0)}
}

func (w *worker) searchEjections(budget *cooling.Budget) { w.ejectFrom(w.best, budget) }

// ejectFrom beats a solution again and again, for as long as the first level can be improved.
func (w *worker) ejectFrom(best *solution, budget *cooling.Budget) {
	if w.ejector == nil {
		w.ejector = newEjector(w)
	}
	for w.load(best.assignment, false) && w.ejector.pool != nil && !w.isSettled(0) && w.ejector.beat(best.rank, budget) {
		best = w.record.solution()
	}
}

// beat reports whether it has found an assignment of a better rank, starting from the state.
func (e *ejector) beat(target rank, budget *cooling.Budget) bool {
	e.target = target
	for spell := firstSpell * e.patience(); !budget.Done() && !e.record.beats(target); {
		e.meter.Misses += e.size // a turn in which nothing moves still uses up a limit on moves
		if !e.eject(budget.Limit(spell)) {
			return false
		}
		switch {
		case e.record.beats(target):
			e.squeezed = false
		case e.squeezed:
			e.squeeze(budget.Limit(spell))
		case e.pool.IsEmpty() || !e.team.off.isOff(squeezing):
			e.squeeze(budget.Limit(spell / squeezingPart))
			e.squeezed = e.record.beats(target)
		}
		spell = min(spell+spell/2, endless)
	}
	e.report()
	return e.record.beats(target)
}

// slack returns by how much the first level's cost may rise.
func (e *ejector) slack() float64 {
	if !e.target.valid() || len(e.target.costs) == 0 {
		return 0
	}
	return float64(e.target.costs[0] - 1 - e.state.Amounts[0])
}

// eject lets what breaks a rule wait, and searches for places for it. It reports false if no assignment is cheap
// enough to begin from.
func (e *ejector) eject(budget *cooling.Budget) bool {
	s := e.state
	e.record.solution()
	if e.target.valid() {
		e.aimAt(0, false)
	} else {
		e.aimAt(repairing, false)
	}
	defer e.penalties.forbidBreaches()()
	e.generator.Noise, e.generator.Limit = 0, 0
	for _, guide := range s.Model.Guides {
		s.Weights[guide.Account] = 0 // it would bar half of the moves that cost nothing
	}
	if !e.pool.Sift(e.slack) {
		return false
	}
	for !e.pool.IsEmpty() && !budget.Done() {
		before := s.Work
		if move := e.pool.Insert(max(0, e.slack())); move != nil {
			e.make(move)
			e.pool.Made(move)
		}
		e.meter.Moves++
		e.stir(s.Work - before)
	}
	e.note(nil)
	return true
}

// stir makes moves that cost nothing, for about so much work.
func (e *ejector) stir(work int64) {
	s := e.state
	for end := s.Work + work; s.Work < end && s.Misfits() > 0 && !e.meter.Halted(); {
		operator, turn := e.mix.Draw(e.random)
		before := s.Work
		for s.Work < before+turn {
			e.tryStir(operator)
		}
		e.mix.Charge(operator, s.Work-before)
	}
}

// tryStir makes a move of an operator, unless it costs anything.
func (e *ejector) tryStir(operator int) {
	move := e.propose(e.mix.Operators[operator])
	if move == nil {
		return
	}
	if price := e.state.Price(move); price <= 0 {
		e.make(move)
		e.mix.Reward(operator, sidewaysWorth+min(1, -price))
	}
}

// squeeze places those that wait where they break least, and mends the rules at the cost that this leaves.
// If that fails, they wait again.
func (e *ejector) squeeze(budget *cooling.Budget) {
	s := e.state
	e.record.solution()
	waiting := s.Assignment()
	if e.aimAt(repairing, false); e.target.valid() && len(e.target.costs) > 0 {
		defer e.penalties.freezeFirstLevel()()
	}
	e.builder.Greedy = true
	if e.builder.Complete(e.ctx) && e.slack() >= 0 {
		e.note(nil)
		e.tabu.mend(budget)
	}
	if e.record.solution(); !e.record.beats(e.target) && e.target.valid() {
		s.Load(waiting)
	}
}
