package moves

import (
	"cmp"
	"slices"

	"asgc/backends/internal/search/state"
)

// A trial builds a compound move by applying its steps, so that each is priced by itself
// on the state that the others have left. In the end it takes them all back.
type trial struct {
	ops     state.Move // of all the steps
	starts  []int      // of each step in ops
	price   float64
	misfits int // before it
}

func (g *Generator) begin() {
	t := &g.trial
	t.ops, t.starts, t.price, t.misfits = t.ops[:0], t.starts[:0], 0, g.state.Misfits()
}

// try applies a step. That may leave sets too small, but none too large.
func (g *Generator) try(step state.Move) {
	t := &g.trial
	t.starts, t.ops = append(t.starts, len(t.ops)), append(t.ops, step...)
	t.price += g.state.Apply(step)
}

// retract takes back the last step.
func (g *Generator) retract() {
	t, last := &g.trial, len(g.trial.starts)-1
	g.move = g.move[:0]
	for _, op := range slices.Backward(t.ops[t.starts[last]:]) {
		g.move = append(g.move, op.Undone())
	}
	t.ops, t.starts, t.price = t.ops[:t.starts[last]], t.starts[:last], t.price+g.state.Apply(g.move)
}

// end takes back all the steps. If they are wanted and cheap enough, it makes
// their sum the move in hand, and reports whether that keeps the sizes.
func (g *Generator) end(wanted bool) bool {
	t := &g.trial
	ops, price := t.ops, t.price
	for len(t.starts) > 0 {
		g.retract()
	}
	if g.move = g.move[:0]; !wanted || price > g.Limit {
		return false
	}
	slices.SortFunc(ops, func(a, b state.Op) int {
		return cmp.Or(cmp.Compare(a.Assign, b.Assign), slices.Compare(a.Ends[:], b.Ends[:]), cmp.Compare(a.Sign, b.Sign))
	})
	for _, op := range ops {
		if last := len(g.move) - 1; last >= 0 && g.move[last] == op.Undone() {
			g.move = g.move[:last]
		} else {
			g.move = append(g.move, op)
		}
	}
	return g.keepsSizes()
}
