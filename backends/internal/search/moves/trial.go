package moves

import (
	"cmp"
	"math"
	"slices"

	"asgc/backends/internal/search/state"
)

// A trial builds a compound move by applying its steps, so that each is priced by itself
// on the state that the others have left. In the end it takes them all back.
type trial struct {
	ops     state.Move // of all the steps
	starts  []int      // of each step in ops
	price   float64
	misfits int          // before it
	raised  []state.Rise // each hard account that a step has added to, with its amount before the trial

	best     choice // scratch space
	suspects state.Move
	offers   []offer

	// locks has the trial's number for the pairs that must stay as they are. Pairs
	// share places in it, so now and then it bars a step by mistake, which does no harm.
	locks  [1 << lockBits]uint16
	number uint16
}

// lockBits gives several times as many locks as the longest move has ops.
const lockBits = 12

func (g *Generator) begin() {
	t := &g.trial
	t.ops, t.starts, t.raised, t.price = t.ops[:0], t.starts[:0], t.raised[:0], 0
	t.misfits = g.state.Misfits()
	if t.number++; t.number == 0 {
		clear(t.locks[:])
		t.number++
	}
}

// try applies a step. That may leave sets too small, but none too large.
func (g *Generator) try(step state.Move) {
	t := &g.trial
	t.starts, t.ops = append(t.starts, len(t.ops)), append(t.ops, step...)
	t.price += g.state.Apply(step)
	for _, rise := range g.state.Raised() {
		if !slices.ContainsFunc(t.raised, func(other state.Rise) bool { return other.Account == rise.Account }) {
			t.raised = append(t.raised, rise)
		}
	}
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

func (t *trial) lock(step state.Move) {
	for _, op := range step {
		t.locks[op.Hash()>>(64-lockBits)] = t.number
	}
}

func (t *trial) isLocked(op state.Op) bool { return t.locks[op.Hash()>>(64-lockBits)] == t.number }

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

// A choice keeps the cheapest of some steps.
type choice struct {
	step  state.Move
	price float64
}

func (c *choice) reset() { c.step, c.price = c.step[:0], math.Inf(1) }

// weigh prices the move in hand, with noise, and keeps it if it is the cheapest so far.
func (g *Generator) weigh(c *choice) {
	if price := g.state.Price(g.move) - g.Noise*g.random.Exponential(); price < c.price {
		c.step, c.price = append(c.step[:0], g.move...), price
	}
}
