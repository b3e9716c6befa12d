package conflict

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"asgc/backends/internal/explain/counting"
	"asgc/backends/internal/model/variant"
	"asgc/backends/internal/run"
	"asgc/compile/ir"
)

const (
	// headStart lets a back end show that a model is feasible before anything is
	// spent on showing that it is not. Most do.
	headStart = 25 * time.Millisecond
	// pollPeriod is how often the board is looked at for a valid assignment.
	pollPeriod = 5 * time.Millisecond
	// lastLook is how long the exact back ends may outlast one that has given up.
	lastLook = 5 * time.Second
)

// A Sentry runs a back end, and beside it looks for a proof that there is no
// valid assignment, until one is found. It serves one job.
type Sentry struct {
	Backend run.Backend
	Model   *ir.Model // the job's model, or one with the same rules and sizes
	Exact   *Solvers  // asked if counting proves nothing; nil for counting alone

	proof atomic.Pointer[counting.Proof]
}

// Proof returns the proof by counting that ended the job, if there was one.
func (s *Sentry) Proof() *counting.Proof { return s.proof.Load() }

// Solve implements run.Backend. A proof outweighs the back end's refusal or failure.
func (s *Sentry) Solve(ctx context.Context, job *run.Job) error {
	if s.post(job.Board, counting.Totals(s.Model)) {
		return nil
	}
	watch, stop := context.WithCancel(ctx)
	defer stop()
	looked := make(chan error, 1)
	timer := time.AfterFunc(headStart, func() { looked <- run.Guard(func() error { return s.look(watch, job.Board) }) })
	defer timer.Stop()
	failure := s.Backend.Solve(ctx, job)
	if job.Board.Standing().Best != nil || ctx.Err() != nil {
		return failure
	}
	if timer.Stop() {
		timer.Reset(0)
	}
	if _, limited := ctx.Deadline(); !limited {
		defer time.AfterFunc(lastLook, stop).Stop()
	}
	if err := <-looked; err != nil || job.Board.Standing().Infeasible {
		return err
	}
	return failure
}

func (s *Sentry) post(board *run.Board, proof *counting.Proof) bool {
	if proof != nil {
		s.proof.Store(proof)
		board.ProveInfeasible()
	}
	return proof != nil
}

func (s *Sentry) look(ctx context.Context, board *run.Board) error {
	if board.Standing().Best != nil {
		return nil
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	go func() {
		for run.Pause(ctx, pollPeriod) && board.Standing().Best == nil {
			continue
		}
		stop()
	}()
	parts := variant.Parts(s.Model)
	if s.post(board, counting.Check(ctx, s.Model, parts)) || s.Exact == nil {
		return nil
	}
	standing, err := s.Exact.race(ctx, question{model: variant.Only(s.Model, parts), patience: math.MaxInt64})
	if err == nil && standing.Infeasible {
		board.ProveInfeasible()
	}
	return err
}
