package sat

import (
	"context"
	"errors"
	"slices"
	"time"

	"asgc/backends/internal/run"
	"asgc/compile/ir"
)

// A search chooses the probes.
type search struct {
	board  *run.Board
	exact  *prober
	nearby neighbourhoods
	first  time.Duration // the patience with which each level starts

	level    int
	grain    int64         // the level's optimum is its sum's Low plus a multiple of this
	patience time.Duration // how long a probe may run
}

func newSearch(exact *prober, patience time.Duration) *search {
	return &search{board: exact.job.Board, exact: exact, first: patience}
}

func (s *search) run(ctx context.Context) error {
	for level, sum := range s.exact.costs {
		s.board.Bound(level, sum.Low())
	}
	if hasAnswer := func(standing run.Standing) bool { return standing.Best != nil }; !hasAnswer(s.board.Standing()) {
		result, err := s.exact.probe(ctx, unlimited, hasAnswer)
		if err != nil {
			return err
		}
		if result == refuted {
			s.board.ProveInfeasible()
			return nil
		}
	}
	for level, objective := range s.exact.form.Problem.Objectives {
		s.level = level
		_, s.grain = objective.Reduced()
		if err := s.minimise(ctx); err != nil {
			return err
		}
		s.board.Bound(level, s.board.Standing().Best.Costs[level])
	}
	return nil
}

// open returns the least and the greatest cost that would be an improvement and
// is not yet refuted. The level is proved once low is above high.
func (s *search) open() (low, high int64) {
	standing := s.board.Standing()
	return s.onGrain(standing.Bounds[s.level] + s.grain - 1), s.onGrain(standing.Best.Costs[s.level] - 1)
}

func (s *search) proved() bool {
	low, high := s.open()
	return low > high
}

// onGrain rounds a cost down to one that the level's sum can have.
func (s *search) onGrain(cost int64) int64 {
	low := s.exact.costs[s.level].Low()
	return low + ir.FloorDiv(cost-low, s.grain)*s.grain
}

// minimise proves one level, in rounds that are each more patient than the last.
func (s *search) minimise(ctx context.Context) error {
	for s.patience = s.first; !s.proved(); s.patience *= 3 {
		if err := s.exact.holdAbove(s.level); err != nil {
			return err
		}
		for _, stage := range []func(context.Context) error{s.flatten, s.aim, s.descend} {
			if err := stage(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// flatten limits each part of the cost alone, as low as it quickly can. That
// needs no counting, and where an even spread is cheapest it is often optimal.
func (s *search) flatten(ctx context.Context) error {
	formula, sum := s.exact.formula, s.exact.costs[s.level]
	base, heights := formula.Size(), sum.Heights()
	if len(heights) > 0 {
		heights = slices.Insert(heights, 0, 0)
	}
	for i := 0; i < len(heights) && !s.proved(); i = 2*i + 1 {
		low, _ := s.open()
		formula.EachAtMost(sum, heights[i])
		result, err := s.exact.probe(ctx, s.patience/2, s.settles(low))
		if formula.Rewind(base); err != nil || result == found || result == timedOut && i > 0 {
			return err
		}
	}
	return nil
}

// aim asks for the cost that would end the level or the job. A tight limit
// propagates well, and is often the easiest of all.
func (s *search) aim(ctx context.Context) error {
	low, high := s.open()
	if s.level == 0 {
		low = max(low, s.onGrain(s.board.Enough()[0]))
	}
	if low >= high {
		return nil
	}
	_, err := s.probeAt(ctx, low, s.patience)
	return err
}

// descend bisects. When a probe runs out of time, it looks near the best answer
// and goes on in shorter steps. It returns when the level is proved, or the
// least step runs out of time.
func (s *search) descend(ctx context.Context) error {
	for step := int64(ir.MaxScaled); ; {
		low, high := s.open()
		if low > high {
			return nil
		}
		step = min(step, ((high-low)/s.grain+1)/2)
		patience := s.patience
		if step == 0 {
			patience *= 4 // only this probe can finish the proof
		}
		result, err := s.probeAt(ctx, high-step*s.grain, patience)
		if err != nil {
			return err
		}
		if result != timedOut {
			step = 2*step + 1
			continue
		}
		if err := s.improveNearby(ctx); err != nil || step == 0 {
			return err
		}
		step /= 16
	}
}

// settles returns a test of whether the board says if the level can cost at most most.
func (s *search) settles(most int64) func(run.Standing) bool {
	level := s.level
	return func(standing run.Standing) bool {
		return standing.Best.Costs[level] <= most || standing.Bounds[level] > most
	}
}

var errLimitIgnored = errors.New("internal error: the SAT encoding does not keep to its limit on the cost")

// probeAt asks for an assignment that costs at most most, and posts what it learns.
func (s *search) probeAt(ctx context.Context, most int64, patience time.Duration) (outcome, error) {
	if err := ctx.Err(); err != nil {
		return timedOut, err
	}
	defer s.exact.formula.Rewind(s.exact.formula.Size())
	if err := s.exact.limit(s.level, most); err != nil {
		return timedOut, err
	}
	settled := s.settles(most)
	result, err := s.exact.probe(ctx, patience, settled)
	switch {
	case err != nil:
	case result == refuted:
		s.board.Bound(s.level, most+s.grain)
	case result == found && !settled(s.board.Standing()):
		err = errLimitIgnored
	}
	return result, err
}
