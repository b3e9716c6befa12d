package main

import (
	"context"
	"runtime"
	"time"
)

const (
	// overhead covers loading the program before main, and ending it.
	overhead = 15 * time.Millisecond
	// printingTime is kept for each id of an answer, to print it.
	printingTime = 700 * time.Nanosecond
)

// withProcessLimit returns a context that ends early enough for the whole
// process to end within limit. A limit of 0 is none.
func withProcessLimit(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(ctx)
	}
	// A longer run holds more memory, which the system takes longer to release.
	margin := min(overhead+limit/80, 150*time.Millisecond, limit/3)
	return context.WithDeadline(ctx, started.Add(limit-margin))
}

// keepBack brings a deadline forward to leave time for output, but never takes
// more than half of the time that is left.
func keepBack(ctx context.Context, output time.Duration) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, deadline.Add(-min(output, time.Until(deadline)/2)))
}

// spareProcessor returns the number of cores, and lets Go run one goroutine more
// than that. With every processor busy searching, a timer fires only once a
// search is preempted, up to 20 ms late.
func spareProcessor() int {
	cores := runtime.GOMAXPROCS(0)
	runtime.GOMAXPROCS(cores + 1)
	return cores
}
