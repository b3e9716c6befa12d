package backends

import (
	"errors"
	"fmt"
	"math"
	"time"

	"asgc/backends/internal/run"
	"asgc/compile"
	"asgc/compile/ir"
)

// Options says how to solve a model. The zero value runs auto on all cores
// until it stops by itself.
type Options struct {
	// Backend is one of Names; empty means "auto".
	Backend string
	// TimeLimit bounds the whole call, as does the context's deadline. With
	// neither, a search stops once it has stalled.
	TimeLimit time.Duration
	// Target ends the run on reaching this objective or a better one.
	Target *float64

	// The same Seed, Threads and MaxMoves give the same answer, unless time
	// runs out first. Seed also draws the lots between entities that the model
	// cannot tell apart.
	Seed     uint64
	Threads  int   // 0 for all cores
	MaxMoves int64 // the number of moves that a search may price; 0 for no limit

	// Start is where to begin. It may break sizes and rules.
	Start compile.Assignments
	// Pins fixes the pairs in its Assignments, and forbids those in Forbidden.
	Pins *compile.Solution
	// Keep is an old solution to stay close to, and the default for Start. The
	// fewest changed pairs come before every goal, unless ChangeCost is positive:
	// then each costs that much at the highest priority, to six places.
	Keep       *compile.Solution
	ChangeCost float64

	// Solutions is how many different assignments Solve looks for; 0 means one.
	// They share the time. Any two differ in at least Differ pairs, or in one,
	// whatever names their interchangeable groups have.
	Solutions, Differ int

	FirstImprovement bool // tabu takes the first improving move, not the best
	RandomStart      bool // a search begins from a random assignment, not a greedy one
	BestOf           int  // anneal tries the best of this many neighbours; 0 for its default

	HiGHS     string // the path of a native HiGHS; empty to look for one
	SATSolver string // the name or path of a SAT solver; empty to look for one

	// Progress, if set, is called about ten times a second on the caller's
	// goroutine. It must return promptly.
	Progress func(Progress)
	// Warn, if set, is called in the same way with each warning that arises while a
	// back end is at work. Result.Warnings has them too.
	Warn func(string)
}

// Progress is the state of a run that has not ended. The evaluator has not yet
// confirmed it.
type Progress struct {
	Backend   string // the one that found the best answer, else the one asked for
	Seconds   float64
	Moves     int64
	Found     bool // there is a valid assignment
	Objective float64
	Bound     *float64
	Gap       *float64
	Open      *OpenLevel // nil until there is a valid assignment
}

// mostThreads keeps a slip of the finger from exhausting memory: each thread
// holds a search state of its own.
const mostThreads = 1024

func (o Options) validate() error {
	switch {
	case o.TimeLimit < 0:
		return fmt.Errorf("got a time limit of %v, want a positive one", o.TimeLimit)
	case o.Target != nil && (math.IsNaN(*o.Target) || math.IsInf(*o.Target, 0)):
		return errors.New("the target must be a finite number")
	case o.Threads < 0 || o.Threads > mostThreads:
		return fmt.Errorf("got %d threads, want 1 to %d", o.Threads, mostThreads)
	case o.MaxMoves < 0:
		return fmt.Errorf("got a budget of %d moves, want a positive one", o.MaxMoves)
	case !(o.ChangeCost == 0 || o.ChangeCost >= leastChangeCost && o.ChangeCost <= mostChangeCost):
		return fmt.Errorf("got a change cost of %v, want one from %.6f to %.0f", o.ChangeCost, leastChangeCost, mostChangeCost)
	case o.ChangeCost > 0 && o.Keep == nil:
		return errors.New("a change cost needs a solution to keep")
	case o.Solutions < 0 || o.Solutions > mostSolutions:
		return fmt.Errorf("got %d solutions, want 1 to %d", o.Solutions, mostSolutions)
	case o.Differ < 0 || o.Differ > ir.Unlimited:
		return fmt.Errorf("got a difference of %d pairs, want 1 to %d", o.Differ, ir.Unlimited)
	case o.Differ > 0 && o.Solutions < 2:
		return errors.New("a difference between solutions needs at least two of them")
	case o.BestOf < 0:
		return fmt.Errorf("got the best of %d neighbours, want at least 1", o.BestOf)
	}
	return nil
}

// targetCost returns the highest cost whose value, as it is reported, is the
// target or better. Searching on Level.Value rather than multiplying makes any
// reported objective a target that the same answer meets.
func targetCost(m *ir.Model, target *float64) int64 {
	if target == nil || len(m.Levels) == 0 {
		return run.NoBound
	}
	level := m.Levels[0]
	meets := func(cost int64) bool {
		if level.Maximize {
			return level.Value(cost) >= *target
		}
		return level.Value(cost) <= *target
	}
	// No assignment costs as little as low or as much as high.
	low, high := int64(-ir.MaxScaled), int64(ir.MaxScaled)
	for high-low > 1 {
		if middle := low + (high-low)/2; meets(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
