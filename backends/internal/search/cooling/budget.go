package cooling

import (
	"math"
	"sync/atomic"
	"time"
)

// A Meter measures one goroutine's effort.
type Meter struct {
	Work   *int64 // see state.State.Work
	Moves  int64  // that have been priced
	Misses int64  // tries that gave no move; they count against a limit on moves
	Halt   *atomic.Bool
}

// NewMeter returns a meter that belongs to no state and is never halted.
func NewMeter() *Meter { return &Meter{Work: new(int64), Halt: new(atomic.Bool)} }

// An Allowance is an amount of effort. Whichever part is used up first ends it,
// and a part that is 0 sets no limit. A search whose allowances have no Time is reproducible.
type Allowance struct {
	Work, Moves int64
	Time        time.Duration
}

// Times returns a fraction or a multiple of the allowance.
func (a Allowance) Times(factor float64) Allowance {
	scaled := func(n int64) int64 {
		if n == 0 {
			return 0
		}
		return max(1, int64(min(factor*float64(n), math.MaxInt64/2)))
	}
	return Allowance{scaled(a.Work), scaled(a.Moves), time.Duration(scaled(int64(a.Time)))}
}

// A Budget is an allowance that is being used.
type Budget struct {
	*Meter
	allowance Allowance
	parent    *Budget

	work, moves int64 // on the meter at the start
	start       time.Time
	ended       bool
}

// Budget returns a budget that runs from now, and also ends once Halt is set.
func (m *Meter) Budget(a Allowance) *Budget {
	b := &Budget{Meter: m, allowance: a, work: *m.Work, moves: m.Moves + m.Misses}
	if a.Time > 0 {
		b.start = time.Now()
	}
	return b
}

// Part returns a budget that draws on b and ends with it.
func (b *Budget) Part(a Allowance) *Budget {
	part := b.Budget(a)
	part.parent = b
	return part
}

// Share returns a part for a fraction of what is left of b.
func (b *Budget) Share(fraction float64) *Budget { return b.Part(b.Left().Times(fraction)) }

// Left returns what is left of b's own allowance.
func (b *Budget) Left() Allowance {
	left := b.allowance
	if left.Work > 0 {
		left.Work = max(1, left.Work-b.Spent())
	}
	if left.Moves > 0 {
		left.Moves = max(1, left.Moves-b.Tries())
	}
	if left.Time > 0 {
		left.Time = max(1, left.Time-time.Since(b.start))
	}
	return left
}

// Limit returns a part for so much work.
func (b *Budget) Limit(work int64) *Budget { return b.Part(Allowance{Work: max(work, 1)}) }

// Spend puts effort on the meter that no state has counted.
func (m *Meter) Spend(moves, work int64) { m.Moves, *m.Work = m.Moves+moves, *m.Work+work }

// Spent returns the work done since the start.
func (b *Budget) Spent() int64 { return *b.Work - b.work }

// Tries returns the moves and misses since the start.
func (b *Budget) Tries() int64 { return b.Moves + b.Misses - b.moves }

// End ends the budget and all that it draws on.
func (b *Budget) End() {
	for ; b != nil; b = b.parent {
		b.ended = true
	}
}

// Finish ends the budget, but not what it draws on.
func (b *Budget) Finish() { b.ended = true }

// Ended reports whether End or Finish has been called. Unlike Done, it is cheap enough to ask for each move.
func (b *Budget) Ended() bool { return b.ended }

// Halted reports whether the whole search must stop. It is cheap enough to ask for each move.
func (m *Meter) Halted() bool { return m.Halt.Load() }

// Progress returns the fraction that is used, which is 1 or more at the end.
func (b *Budget) Progress() float64 {
	if b.ended || b.Halted() || b.parent != nil && b.parent.Done() {
		return 1
	}
	progress, a := 0.0, b.allowance
	if a.Work > 0 {
		progress = float64(b.Spent()) / float64(a.Work)
	}
	if a.Moves > 0 {
		progress = max(progress, float64(b.Tries())/float64(a.Moves))
	}
	if a.Time > 0 {
		progress = max(progress, float64(time.Since(b.start))/float64(a.Time))
	}
	return progress
}

// Done reports whether the budget is used up.
func (b *Budget) Done() bool { return b.Progress() >= 1 }

const (
	// longestSlice is the work between two looks at the clock: about a fifth of a millisecond.
	longestSlice = 20_000
	// leastSlices is how often a budget is looked at, and so the fewest temperatures of a run.
	leastSlices = 128
)

// Slice returns how much work to do before asking again whether the budget is used up.
func (b *Budget) Slice() int64 {
	slice := int64(longestSlice)
	for ; b != nil; b = b.parent {
		if work := b.allowance.Work; work > 0 {
			slice = min(slice, work/leastSlices+1, work-b.Spent())
		}
		if moves := b.allowance.Moves; moves > 0 {
			slice = min(slice, moves/leastSlices+1, moves-b.Tries())
		}
	}
	return max(slice, 1)
}
