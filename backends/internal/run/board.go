package run

import (
	"errors"
	"math"
	"slices"
	"sync"

	"asgc/compile/ir"
)

// NoBound is the bound of a level about which nothing is proved.
const NoBound = math.MinInt64

// recentAnswers is how many offers a board remembers: those of a search's last few rounds.
const recentAnswers = 16

// An Answer is a valid assignment and what a back end says it costs, level by
// level (see ir.Level). The caller checks the final one with the evaluator.
type Answer struct {
	Assignment ir.Assignment
	Costs      []int64
	Backend    string
	Method     string // what found it within the back end, if there is more than one way
}

// A Standing is what is known about a job at one moment.
type Standing struct {
	Best       *Answer       // nil if nothing valid has been found
	Closest    ir.Assignment // while Best is nil: the attempt that broke least, or nil
	Bounds     []int64       // see Board.Bound
	Infeasible bool          // proved
	Moves      int64
}

// Optimal reports whether the best answer meets the bound at every level.
func (s Standing) Optimal() bool { return s.Best != nil && slices.Equal(s.Best.Costs, s.Bounds) }

// Contradiction returns an error if a proof conflicts with an answer.
func (s Standing) Contradiction() error {
	switch {
	case s.Best == nil:
		return nil
	case s.Infeasible:
		return errors.New("the model was proved infeasible, yet a valid assignment was found")
	case slices.Compare(s.Best.Costs, s.Bounds) < 0:
		return errors.New("an assignment was found that beats a proved bound")
	}
	return nil
}

// A Board collects the results of one or more back ends that work on the same
// model. Its methods may be called from any goroutine.
type Board struct {
	target   int64
	finish   func()
	changed  func(Standing)
	mutex    sync.Mutex
	recent   []*Answer
	standing Standing
	broken   float64 // how far Closest is from valid
	floors   [][]int64
}

// NewBoard returns an empty board. It calls finish once no more work is needed:
// the best answer is optimal or its first cost is at most target, or the model
// is infeasible. Pass NoBound for no target. It calls changed, which may be nil
// and must not call the board, on each better answer or bound.
func NewBoard(m *ir.Model, target int64, finish func(), changed func(Standing)) *Board {
	bounds := slices.Repeat([]int64{NoBound}, len(m.Levels))
	return &Board{target: target, finish: finish, changed: changed, standing: Standing{Bounds: bounds}}
}

// Standing returns the present state. The caller must not change it.
func (b *Board) Standing() Standing {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.standing
}

// Offer posts a valid assignment, which the board keeps, uncopied, if it is the best so far.
func (b *Board) Offer(answer Answer) {
	b.update(func(s *Standing) bool {
		if !slices.ContainsFunc(b.recent, func(other *Answer) bool { return slices.Equal(other.Costs, answer.Costs) }) {
			b.recent = append(b.recent[max(len(b.recent)+1-recentAnswers, 0):], &answer)
		}
		if s.Best != nil && slices.Compare(answer.Costs, s.Best.Costs) >= 0 {
			return false
		}
		s.Best, s.Closest = &answer, nil
		return true
	})
}

// Recent returns the latest offers of different costs, whether or not they were the best, the cheapest first.
func (b *Board) Recent() []*Answer {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return slices.SortedFunc(slices.Values(b.recent), func(p, q *Answer) int { return slices.Compare(p.Costs, q.Costs) })
}

// OfferBroken posts an assignment that breaks rules by the given amount.
func (b *Board) OfferBroken(attempt ir.Assignment, amount float64) {
	b.update(func(s *Standing) bool {
		if s.Best == nil && (s.Closest == nil || amount < b.broken) {
			s.Closest, b.broken = attempt, amount
		}
		return false
	})
}

// Bound posts a proof that no valid assignment that is optimal at every higher
// level costs less than cost at this one. Bounds equal to an answer's costs
// prove it optimal.
func (b *Board) Bound(level int, cost int64) {
	b.update(func(s *Standing) bool {
		if cost <= s.Bounds[level] {
			return false
		}
		s.Bounds = slices.Clone(s.Bounds)
		s.Bounds[level] = cost
		return true
	})
}

// Floor posts a proof that no valid assignment is under some costs of the first
// levels, compared as by slices.Compare. Each is a bound once the best answer has met those above it.
func (b *Board) Floor(costs []int64) {
	b.update(func(*Standing) bool {
		b.floors = append(b.floors, costs)
		return len(costs) > 0
	})
}

// raised returns the bounds with what the floors add, given the costs of an optimum as far as they are known.
func (b *Board) raised(bounds, optimum []int64) []int64 {
	bounds = slices.Clone(bounds)
	for _, floor := range b.floors {
		for level, cost := range floor {
			if bounds[level] = max(bounds[level], cost); level >= len(optimum) || optimum[level] != cost {
				break
			}
		}
	}
	return bounds
}

// ProveInfeasible posts a proof that no assignment is valid.
func (b *Board) ProveInfeasible() {
	b.update(func(s *Standing) bool {
		s.Infeasible = true
		return true
	})
}

// CountMoves adds to the number of moves priced.
func (b *Board) CountMoves(n int64) {
	b.update(func(s *Standing) bool {
		s.Moves += n
		return false
	})
}

// Enough returns the costs at or under which an answer ends the job, compared
// level by level as by slices.Compare.
func (b *Board) Enough() []int64 {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.enough()
}

func (b *Board) enough() []int64 {
	bounds := b.standing.Bounds
	for _, floor := range b.floors {
		if len(floor) > 0 && slices.Compare(floor, bounds[:len(floor)]) > 0 {
			bounds = slices.Concat(floor, slices.Repeat([]int64{NoBound}, len(bounds)-len(floor)))
		}
	}
	if len(bounds) == 0 || b.target == NoBound || b.target < bounds[0] {
		return bounds
	}
	costs := slices.Repeat([]int64{math.MaxInt64}, len(bounds))
	costs[0] = b.target
	return costs
}

func (b *Board) update(change func(*Standing) bool) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if !change(&b.standing) {
		return
	}
	if s := &b.standing; b.floors != nil && s.Best != nil {
		s.Bounds = b.raised(s.Bounds, s.Best.Costs)
	} else if b.floors != nil {
		s.Bounds = b.raised(s.Bounds, nil)
	}
	if b.changed != nil {
		b.changed(b.standing)
	}
	if s := b.standing; s.Infeasible || s.Best != nil && slices.Compare(s.Best.Costs, b.enough()) <= 0 {
		b.finish()
	}
}
