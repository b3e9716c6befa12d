package backends

import (
	"context"
	"slices"

	"asgc/backends/internal/model/symmetry"
	"asgc/backends/internal/run"
	"asgc/compile/eval"
)

// A tiebreak deals out by lot the places of those whom the model cannot tell
// apart. Every back end favours some rows, if only the first, so its answer is
// shuffled afterwards.
type tiebreak struct {
	problem *problem
	done    chan struct{}
	stop    context.CancelFunc
	classes []symmetry.Class
	err     error
}

// newTiebreak starts to look for the classes, beside the back end.
func newTiebreak(ctx context.Context, p *problem) *tiebreak {
	t := &tiebreak{problem: p, done: make(chan struct{})}
	// Half of the time is plenty, and leaves the deadline to the back end.
	ctx, t.stop = withLimit(ctx, max(timeLeft(ctx, 0)/2, 0))
	go func() {
		defer close(t.done)
		if p.options.Start == nil { // a start has settled the ties
			t.err = run.Guard(func() error { t.classes = symmetry.Classes(ctx, p.solved()); return nil })
		}
	}()
	return t
}

// settle shuffles an outcome's answer. If there is time, the evaluator confirms that this changes nothing.
func (t *tiebreak) settle(ctx context.Context, o *outcome) error {
	if o.Best == nil {
		return nil
	}
	if <-t.done; t.err != nil || len(t.classes) == 0 {
		return classify(t.err)
	}
	m, answer := t.problem.solved(), *o.Best
	answer.Assignment = symmetry.Shuffle(m, t.classes, answer.Assignment, t.problem.options.Seed)
	if timeLeft(ctx, o.elapsed) >= o.elapsed {
		if report := eval.Score(m, answer.Assignment); !report.Valid() || !slices.Equal(report.Costs, answer.Costs) {
			return internalError("exchanging entities that seemed alike changed the score")
		}
	}
	o.Best = &answer
	return nil
}
