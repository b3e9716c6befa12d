package cooling

import (
	"sync/atomic"
	"time"
)

// A Budget is an allowance of moves or of time for one goroutine. A search that
// has only moves to go by is reproducible.
type Budget struct {
	halt   *atomic.Bool
	parent *Budget

	moves, spent int64
	start        time.Time
	duration     time.Duration // if it is not 0, it counts instead of moves
	ended        bool
}

// Moves returns a budget of n moves, which also ends once halt is set.
func Moves(n int64, halt *atomic.Bool) *Budget { return &Budget{halt: halt, moves: max(n, 1)} }

// Time returns a budget that runs from now, and also ends once halt is set.
func Time(d time.Duration, halt *atomic.Bool) *Budget {
	return &Budget{halt: halt, start: time.Now(), duration: max(d, 1)}
}

// Share returns a budget for a fraction of what is left of b, on which it draws.
func (b *Budget) Share(fraction float64) *Budget {
	part := Moves(int64(fraction*float64(b.moves-b.spent)), b.halt)
	if b.duration > 0 {
		part = Time(time.Duration(fraction*float64(b.duration-time.Since(b.start))), b.halt)
	}
	part.parent = b
	return part
}

// Limit returns a budget of n moves that draws on b and ends with it.
func (b *Budget) Limit(n int64) *Budget {
	if b.duration == 0 {
		n = min(n, b.moves-b.spent)
	}
	part := Moves(n, b.halt)
	part.parent = b
	return part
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
	switch {
	case b.ended || b.Halted() || b.parent != nil && b.parent.Done():
		return 1
	case b.duration > 0:
		return float64(time.Since(b.start)) / float64(b.duration)
	}
	return float64(b.spent) / float64(b.moves)
}

// Done reports whether the budget is used up.
func (b *Budget) Done() bool { return b.Progress() >= 1 }

// slice returns the number of moves, at most most, between two changes of temperature.
func (b *Budget) slice(most int64) int64 {
	const leastSlices = 128
	if b.duration > 0 {
		return most
	}
	return max(1, min(most, b.moves/leastSlices+1, b.moves-b.spent))
}

// Finish ends the budget, but not what it draws on.
func (b *Budget) Finish() { b.ended = true }

// Left returns the number of moves that remain, or 0 for a budget of time.
func (b *Budget) Left() int64 { return max(0, b.moves-b.spent) }
