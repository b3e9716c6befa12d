package search

import (
	"math"
	"slices"

	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/moves"
)

const byEjection = "ejection search"

// An ejector searches with the rules kept and some items left waiting. Once there is a valid
// assignment, one more rule is that the first level must cost less than in the best.
type ejector struct {
	*worker
	learnAt int64
	pool    *moves.Pool
	mix     *moves.Mix // of the moves that stir what is placed
}

var kStir = moves.K("STIR", 1)

func (w *worker) searchEjections(budget *cooling.Budget) {
	if w.ejector == nil {
		stirs := slices.DeleteFunc(slices.Clone(w.operators), func(o *moves.Operator) bool { return o.IsRow() || o.Closure })
		w.ejector = &ejector{w, 0, w.generator.NewPool(), moves.NewMix(stirs, 0)}
	}
	best := w.team.elite.best()
	for w.ejector.pool != nil && !budget.Done() && w.load(best.assignment, false) && w.ejector.beat(best.rank, budget) {
		best = w.record.solution()
	}
}

// beat reports whether it has found a better assignment than the state's.
func (e *ejector) beat(best rank, budget *cooling.Budget) bool {
	s := e.state
	e.record.solution()
	e.aimAt(0, false)
	defer e.penalties.forbidBreaches()()
	e.guide(0)
	defer s.Reweigh()
	slack := func() float64 { return 0 }
	if len(best.costs) > 0 {
		slack = func() float64 { return float64(best.costs[0] - 1 - s.Amounts[0]) }
	}
	if !best.valid() && len(best.costs) > 0 {
		s.Weights[0], slack = 0, func() float64 { return 0 }
	}
	if !e.pool.Sift(slack) {
		return false
	}
	e.generator.Noise, e.generator.Limit = 0, 0
	for !e.pool.IsEmpty() && !budget.Done() {
		before := s.Work
		if move := e.pool.Insert(math.Max(0, slack())); move != nil {
			e.make(move)
			e.pool.Made(move)
		}
		e.meter.Moves++
		e.guide(kGuide)
		e.stir(int64(kStir * float64(s.Work-before)))
		e.guide(0)
	}
	e.note(nil)
	e.report()
	return e.record.beats(best)
}

// stir makes moves that cost nothing, for about so much work.
func (e *ejector) stir(work int64) {
	s := e.state
	for end := s.Work + work; s.Work < end && s.Misfits() > 0; {
		operator, turn := e.mix.Draw(e.random)
		before := s.Work
		for s.Work < before+turn {
			if move := e.propose(e.mix.Operators[operator]); move != nil && s.Price(move) <= 0 {
				e.make(move)
				e.mix.Reward(operator, 1)
			}
		}
		e.mix.Charge(operator, s.Work-before)
	}
	if s.Work >= e.learnAt {
		e.learnAt = s.Work + learnWork
		e.mix.Adapt()
	}
}

var kGuide = moves.K("GUIDE", 1)

func (e *ejector) guide(strength float64) {
	for _, guide := range e.state.Model.Guides {
		if e.state.Weights[guide.Account] = 0; guide.Level == 0 {
			e.state.Weights[guide.Account] = strength * guide.Weight * 1e-6
		}
	}
}
