// Package run is the contract between a back end and its caller: the job that
// it is given, and the board on which it posts answers, bounds and proofs.
package run

import (
	"context"
	"fmt"
	"time"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A Backend searches for assignments.
type Backend interface {
	// Solve posts what it finds on job.Board as it goes. It returns nil when it
	// has finished, and promptly once ctx ends; ctx carries the deadline, if
	// there is one. What it posted before an error still stands.
	Solve(ctx context.Context, job *Job) error
}

// A Job is one model to solve and the settings to solve it with.
type Job struct {
	Model    *ir.Model
	Board    *Board
	Start    ir.Assignment // where to begin, or nil; it may break sizes and rules
	Seed     uint64
	Threads  int   // at least 1
	MaxMoves int64 // the number of moves that a search may price; 0 for no limit
}

// Submit scores an assignment, and offers it to the board in a back end's name
// if it is valid. It ignores nil, so that it can be given Start.
func (j *Job) Submit(a ir.Assignment, backend string) {
	if a == nil {
		return
	}
	if report := eval.Score(j.Model, a); report.Valid() {
		j.Board.Offer(Answer{Assignment: a, Costs: report.Costs, Backend: backend})
	}
}

// A TooLargeError is a back end's refusal of a model for its size.
type TooLargeError struct {
	Backend string
	Part    string // such as `rule "time to travel"` or `assign Match.panel`
	Detail  string // the size and the limit
}

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("%s is too large for the %s back end: %s; use --backend=tabu", e.Part, e.Backend, e.Detail)
}

// Pause waits, and reports false if ctx ends first.
func Pause(ctx context.Context, delay time.Duration) bool {
	select {
	case <-ctx.Done():
	case <-time.After(delay):
	}
	return ctx.Err() == nil
}

// Untimed returns a context that ends with ctx but shows no deadline, so that a
// search under it stops once it has stalled rather than fill the time.
func Untimed(ctx context.Context) (context.Context, context.CancelFunc) {
	untimed, cancel := context.WithCancel(context.WithoutCancel(ctx))
	detach := context.AfterFunc(ctx, cancel)
	return untimed, func() {
		detach()
		cancel()
	}
}
