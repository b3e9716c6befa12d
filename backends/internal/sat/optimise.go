package sat

import (
	"context"
	"errors"
	"fmt"
	"time"

	"asgc/backends/internal/cnf"
	"asgc/backends/internal/run"
	"asgc/compile/ir"
)

// firstPatience is how long a probe may run at first. A model whose probes all
// end sooner gets the same answer for the same seed.
const firstPatience = time.Second

func (p *prober) optimise(ctx context.Context) error {
	board, levels := p.job.Board, make([]*level, len(p.form.Problem.Objectives))
	for i, objective := range p.form.Problem.Objectives {
		_, grain := objective.Reduced()
		levels[i] = &level{prober: p, index: i, sum: p.encoding.Sum(objective), grain: grain}
		board.Bound(i, levels[i].sum.Low())
	}
	if hasAnswer := func(s run.Standing) bool { return s.Best != nil }; !hasAnswer(board.Standing()) {
		result, err := p.probe(ctx, unlimited, hasAnswer)
		if err != nil {
			return err
		}
		if result == refuted {
			board.ProveInfeasible()
			return nil
		}
	}
	for i, l := range levels {
		if err := l.minimise(ctx); err != nil {
			return err
		}
		if i+1 < len(levels) {
			if err := l.limit(board.Standing().Best.Costs[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

// A level is the search for one level's optimum, with the higher ones held at theirs.
type level struct {
	*prober
	index int
	sum   cnf.Sum
	grain int64 // the optimum is the sum's Low plus a multiple of this
}

// open returns the least and the greatest cost that would be an improvement and
// is not yet refuted. The level is proved once low is above high.
func (l *level) open() (low, high int64) {
	s := l.job.Board.Standing()
	return l.onGrain(s.Bounds[l.index] + l.grain - 1), l.onGrain(s.Best.Costs[l.index] - 1)
}

// onGrain rounds a cost down to one that the sum can have.
func (l *level) onGrain(cost int64) int64 {
	return l.sum.Low() + ir.FloorDiv(cost-l.sum.Low(), l.grain)*l.grain
}

// minimise works in rounds, each more patient than the last. A round first asks
// for the cost that would end the job: a tight limit propagates well, and is
// often the easiest of all. Then it bisects, and takes shorter steps down from
// the best whenever a probe runs out of time.
func (l *level) minimise(ctx context.Context) error {
	for patience := firstPatience; ; patience *= 3 {
		low, high := l.open()
		if low > high {
			l.job.Board.Bound(l.index, l.job.Board.Standing().Best.Costs[l.index])
			return nil
		}
		aim := low
		if l.index == 0 {
			aim = max(low, l.onGrain(l.job.Board.Enough()[0]))
		}
		if aim < high {
			if _, err := l.probeAt(ctx, aim, patience); err != nil {
				return err
			}
		}
		if err := l.descend(ctx, patience); err != nil {
			return err
		}
	}
}

// descend returns when the level is proved, or the least step runs out of time.
func (l *level) descend(ctx context.Context, patience time.Duration) error {
	for step := int64(ir.MaxScaled); ; {
		low, high := l.open()
		if low > high {
			return nil
		}
		step = min(step, (high-low+l.grain)/l.grain/2)
		allowed := patience
		if low == high {
			allowed = unlimited
		} else if step == 0 {
			allowed *= 4 // only this probe can finish the proof
		}
		result, err := l.probeAt(ctx, high-step*l.grain, allowed)
		switch {
		case err != nil:
			return err
		case result != timedOut:
			step = 2*step + 1
		case step == 0:
			return nil
		default:
			step /= 8
		}
	}
}

// probeAt asks for an assignment that costs at most most, and posts what it learns.
func (l *level) probeAt(ctx context.Context, most int64, patience time.Duration) (outcome, error) {
	if err := ctx.Err(); err != nil {
		return timedOut, err
	}
	formula := &l.encoding.Formula
	defer formula.Rewind(formula.Size())
	if err := l.limit(most); err != nil {
		return timedOut, err
	}
	settled := func(s run.Standing) bool { return s.Best.Costs[l.index] <= most || s.Bounds[l.index] > most }
	result, err := l.probe(ctx, patience, settled)
	switch {
	case err != nil:
	case result == refuted:
		l.job.Board.Bound(l.index, most+l.grain)
	case result == found && !settled(l.job.Board.Standing()):
		err = errors.New("internal error: the SAT encoding does not keep to its limit on the cost")
	}
	return result, err
}

func (l *level) limit(most int64) error {
	if l.encoding.Formula.AtMost(l.sum, most) {
		return nil
	}
	return refusal(fmt.Sprintf("the sum of the goals of priority %d", l.job.Model.Levels[l.index].Priority))
}
