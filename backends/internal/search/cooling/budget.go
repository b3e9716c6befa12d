package cooling

import (
	"sync/atomic"
	"time"
)

// A Budget is an allowance of moves, of time or of both for one goroutine. A search
// that has only moves to go by is reproducible.
type Budget struct {
	halt   *atomic.Bool
	parent *Budget

	moves, spent int64 // moves is 0 for no limit
	start        time.Time
	duration     time.Duration // 0 for no limit
	ended        bool
}

// Moves returns a budget of n moves, which also ends once halt is set.
func Moves(n int64, halt *atomic.Bool) *Budget { return &Budget{halt: halt, moves: max(n, 1)} }

// Time returns a budget that runs from now, and also ends once halt is set.
func Time(d time.Duration, halt *atomic.Bool) *Budget { return (&Budget{halt: halt}).Within(d) }

// Within limits b's time, from now, and returns b.
func (b *Budget) Within(d time.Duration) *Budget {
	b.start, b.duration = time.Now(), max(d, 1)
	return b
}

// Share returns a budget for a fraction of what is left of b, on which it draws.
func (b *Budget) Share(fraction float64) *Budget {
	part := &Budget{halt: b.halt, parent: b}
	if b.moves > 0 {
		part.moves = max(1, int64(fraction*float64(b.Left())))
	}
	if b.duration > 0 {
		part.Within(time.Duration(fraction * float64(b.duration-time.Since(b.start))))
	}
	return part
}

// Limit returns a budget of n moves that draws on b and ends with it.
func (b *Budget) Limit(n int64) *Budget {
	if b.moves > 0 {
		n = min(n, b.Left())
	}
	return &Budget{halt: b.halt, parent: b, moves: max(n, 1)}
}

// Stretched returns a budget of so many times b's moves, for moves that are that
// much cheaper. It has b's time, and does not draw on it.
func (b *Budget) Stretched(factor float64) *Budget {
	return &Budget{halt: b.halt, moves: int64(factor * float64(b.moves)), start: b.start, duration: b.duration}
}

// Spend draws moves.
func (b *Budget) Spend(moves int64) {
	for ; b != nil; b = b.parent {
		b.spent += moves
	}
}

// Spent returns the number of moves drawn.
func (b *Budget) Spent() int64 { return b.spent }

// End ends the budget and all that it draws on.
func (b *Budget) End() {
	for ; b != nil; b = b.parent {
		b.ended = true
	}
}

// Halted reports whether the whole search must stop. It is cheap enough to ask for each move.
func (b *Budget) Halted() bool { return b.halt.Load() }

// Progress returns the fraction that is used, which is 1 or more at the end.
func (b *Budget) Progress() float64 {
	if b.ended || b.Halted() || b.parent != nil && b.parent.Done() {
		return 1
	}
	progress := 0.0
	if b.moves > 0 {
		progress = float64(b.spent) / float64(b.moves)
	}
	if b.duration > 0 {
		progress = max(progress, float64(time.Since(b.start))/float64(b.duration))
	}
	return progress
}

// Done reports whether the budget is used up.
func (b *Budget) Done() bool { return b.Progress() >= 1 }

// slice returns the number of moves, at most most, between two changes of temperature.
func (b *Budget) slice(most int64) int64 {
	const leastSlices = 128
	if b.moves == 0 {
		return most
	}
	return max(1, min(most, b.moves/leastSlices+1, b.moves-b.spent))
}

// Finish ends the budget, but not what it draws on.
func (b *Budget) Finish() { b.ended = true }

// Left returns the number of moves that remain, or 0 for a budget of time alone.
func (b *Budget) Left() int64 { return max(0, b.moves-b.spent) }
