package rotation

import (
	"cmp"
	"math"
	"slices"

	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/compile/ir"
)

// A Search tries the symmetries of one Problem on one thread.
type Search struct {
	*Problem
	random   *random.Source
	entries  []*entry
	best     ir.Assignment
	bestCost int64
}

const (
	// A symmetry's first trial has this many moves for each seat of its base rounds.
	movesForSeat = 200
	// Base rounds settle within a narrow band of temperatures, which each trial guesses anew: it
	// starts between these fractions of what an uneven orbit costs, and cools by coolsTo.
	coolestStart, hottestStart, coolsTo = 0.12, 0.37, 0.6
	// The plain search gets at least the share of time that the second best symmetry does.
	plainDue = 0.5
)

// Best returns the best schedule so far. Run must have been called.
func (s *Search) Best() ir.Assignment { return s.best }

// An entry is a symmetry and its record.
type entry struct {
	symmetry
	base   *base // made at the first trial
	trials int
	spent  float64
	best   int64
}

// NewSearch returns a search that has tried nothing yet.
func NewSearch(p *Problem, d *random.Source) *Search {
	s := &Search{Problem: p, random: d, bestCost: math.MaxInt64}
	for _, symmetry := range p.symmetries() {
		s.entries = append(s.entries, &entry{symmetry: symmetry, best: math.MinInt64})
	}
	// The fewer base rounds, the sooner a trial is over.
	slices.SortStableFunc(s.entries, func(a, b *entry) int { return cmp.Compare(b.order*b.repeats, a.order*a.repeats) })
	return s
}

// Run makes trials until the budget is used up or no schedule can be better. It
// calls found with each schedule that is the best so far.
func (s *Search) Run(budget *cooling.Budget, found func(ir.Assignment)) {
	for s.best == nil || !budget.Done() && s.bestCost > s.floor {
		e := s.choose()
		if e.base == nil {
			e.base, e.best = s.newBase(e.symmetry), math.MaxInt64
		}
		// Trials grow longer, since some symmetries show their worth only then.
		moves := float64(movesForSeat*s.items*len(e.base.seats)) * float64(e.trials+1)
		trial := budget.Limit(int64(moves) * e.base.swapWork())
		w := newWalker(e.base, s.random)
		unit := s.step * float64(e.order*e.repeats*e.repeats)
		hot := unit * (coolestStart + (hottestStart-coolestStart)*s.random.Fraction())
		w.anneal(hot, trial)
		e.trials, e.spent, e.best = e.trials+1, e.spent+float64(trial.Spent()), min(e.best, w.bestCost)
		if w.bestCost < s.bestCost {
			s.best, s.bestCost = e.base.schedule(w.best), w.bestCost
			found(s.best)
		}
	}
}

// choose returns the symmetry that has had the least of its due. What is due
// falls off with its rank by best cost.
func (s *Search) choose() *entry {
	slices.SortStableFunc(s.entries, func(a, b *entry) int { return cmp.Compare(a.best, b.best) })
	chosen, least := s.entries[0], math.Inf(1)
	for rank, e := range s.entries {
		due := 1 / float64(rank+1)
		if e.order*e.repeats == 1 {
			due = max(due, plainDue)
		}
		if e.spent/due < least {
			chosen, least = e, e.spent/due
		}
	}
	return chosen
}
