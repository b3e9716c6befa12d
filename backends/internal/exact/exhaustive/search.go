package exhaustive

import (
	"context"

	"asgc/backends/internal/run"
	"asgc/compile/ir"
)

// A search walks the tree of decisions, depth first.
type search struct {
	*unrolled
	ctx     context.Context
	job     *run.Job
	level   int    // the one being minimised
	filling *quota // where the last decision was made, or nil
	nodes   int64
}

func (s *search) run() {
	defer func() { s.job.Board.CountMoves(s.nodes) }()
	if s.failed {
		s.job.Board.ProveInfeasible()
		return
	}
	// A model without goals takes one pass, for any valid assignment.
	for s.level = range max(1, len(s.costs)) {
		if len(s.costs) > 0 {
			if low := s.interval(s.costs[s.level]).low; low > -ir.MaxScaled {
				s.job.Board.Bound(s.level, low)
			}
		}
		root := len(s.trail)
		s.explore(1)
		s.undo(root)
		best := s.job.Board.Standing().Best
		switch {
		case s.ctx.Err() != nil:
			return
		case best == nil:
			s.job.Board.ProveInfeasible()
			return
		case len(s.costs) > 0:
			s.job.Board.Bound(s.level, best.Costs[s.level])
			s.narrow(s.costs[s.level], -far, best.Costs[s.level])
			s.propagate()
		}
	}
}

// explore tries every way to decide the open pairs, none of which is below the
// gate from. It reports whether to go on. The caller undoes its narrowing.
func (s *search) explore(from int32) bool {
	for s.wanted() {
		if s.nodes++; !s.propagate() {
			s.blame()
			return true
		}
		for from <= s.pairs && s.intervals[from].fixed() {
			from++
		}
		if from > s.pairs {
			s.job.Submit(s.assignment(), name)
			return true
		}
		pair, value, ok := s.branch(from)
		if !ok {
			continue
		}
		mark := len(s.trail)
		s.narrow(pair, value, value)
		if !s.explore(from) {
			return false
		}
		s.undo(mark)
		s.narrow(pair, 1-value, 1-value)
	}
	s.failed = true
	s.propagate() // empties the queues
	return false
}

// wanted reports whether a better assignment may exist, and asks the circuit for one.
func (s *search) wanted() bool {
	standing := s.job.Board.Standing()
	switch {
	case s.ctx.Err() != nil:
		return false
	case standing.Best == nil:
		return true
	case len(s.costs) == 0 || standing.Best.Costs[s.level] <= standing.Bounds[s.level]:
		return false
	}
	s.narrow(s.costs[s.level], -far, standing.Best.Costs[s.level]-1)
	return true
}

func (s *search) assignment() ir.Assignment {
	a := ir.NewAssignment(s.model)
	for i, assign := range s.model.Assigns {
		for group := range a[i] {
			for item := range assign.Roles[ir.ItemSide].Owner.Len() {
				if s.interval(s.pair(assign, ir.ItemSide, item, group)).low == 1 {
					a[i][group] = append(a[i][group], int32(item))
				}
			}
		}
	}
	return a
}
