package mip

import (
	"context"
	"errors"
	"fmt"

	"asgc/backends/internal/exact/ground"
	"asgc/backends/internal/exact/linear"
	"asgc/backends/internal/exact/mip/highs"
	"asgc/backends/internal/run"
)

const name = "mip"

// Backend is the MIP back end.
type Backend struct {
	Path string // of a native HiGHS, or ""; see highs.Find

	// Warn is told if a native HiGHS has to be passed over, and NoProof, as soon
	// as that is known, why there can be no proof. Either may be nil.
	Warn, NoProof func(string)
}

// Solve proves one level after another, each from the best answer on the board.
func (b Backend) Solve(ctx context.Context, job *run.Job) error {
	solver, err := highs.Find(b.Path)
	if err != nil {
		return err
	}
	defer highs.KeepWarm()()
	s := session{Backend: b, job: job, solver: solver}
	job.Submit(job.Start, name)
	s.form, err = ground.Build(ctx, job.Model, ground.Options{Backend: name})
	if ctx.Err() != nil {
		return nil
	} else if err != nil {
		return err
	}
	return s.prove(ctx)
}

// A session is one job being solved.
type session struct {
	Backend
	job      *run.Job
	solver   highs.Solver
	form     *ground.Form
	program  program // the form's problem, with the levels so far held at their best
	unproved bool    // one of those levels may not be at its optimum
	doubted  bool    // NoProof has been told
}

func (s *session) prove(ctx context.Context) error {
	s.program = narrowed(s.form.Problem)
	objectives := s.program.Objectives
	if len(objectives) == 0 && s.best() == nil {
		return s.satisfy(ctx, linear.Objective{}, nil)
	}
	for level, objective := range s.form.Problem.Objectives {
		low, _ := s.form.Problem.Range(objective.Terms)
		s.job.Board.Bound(level, objective.Constant+low)
	}
	for level, objective := range objectives {
		if err := s.minimise(ctx, level); err != nil || s.best() == nil || ctx.Err() != nil {
			return err
		}
		cost := s.best().Costs[level]
		s.unproved = s.unproved || s.job.Board.Standing().Bounds[level] < cost
		s.program = s.program.with(objective.AtMost(cost, s.goals(level)))
	}
	return nil
}

func (s *session) best() *run.Answer { return s.job.Board.Standing().Best }

// settled reports whether the best answer meets the bound of a level.
func (s *session) settled(level int) bool {
	standing := s.job.Board.Standing()
	return standing.Best != nil && standing.Best.Costs[level] <= standing.Bounds[level]
}

func (s *session) bound(p program, level int, cost int64) {
	if !s.unproved && p.trusted() {
		s.job.Board.Bound(level, cost)
	}
}

func (s *session) minimise(ctx context.Context, level int) error {
	if s.settled(level) {
		return nil
	}
	objective := s.program.Objectives[level]
	guide, exact := coarsened(&s.program.Problem, objective)
	var err error
	if exact {
		err = s.follow(ctx, level, objective)
	} else {
		err = s.satisfy(ctx, guide, nil)
	}
	if err != nil || s.best() == nil {
		return err
	}
	return s.undercut(ctx, level, guide)
}

// follow minimises a level's objective, and posts HiGHS's bounds as they rise.
func (s *session) follow(ctx context.Context, level int, objective linear.Objective) error {
	// Another back end may post an answer that meets a bound from here, and HiGHS would not know.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	start, delicate := s.best(), s.program.delicate()
	return s.satisfy(ctx, objective, func(cost int64) {
		if delicate { // good enough for a gap, but the proof is left to undercut
			const share = 1000
			varying := cost - objective.Constant
			cost -= 2*radix + max(varying, -varying)/share
		}
		s.bound(s.program, level, cost)
		if s.settled(level) && s.best() != start && s.best().Backend != name {
			cancel()
		}
	})
}

// satisfy minimises an objective over the program as it stands, and posts a
// proof if that has no solution.
func (s *session) satisfy(ctx context.Context, objective linear.Objective, bounded func(int64)) error {
	request := highs.Request{Objective: objective, Bounded: bounded}
	status, err := s.ask(ctx, s.program, request)
	if err == nil && status == highs.Infeasible && s.program.delicate() {
		status, err = s.ask(ctx, s.program, highs.Request{Objective: objective, SkipPresolve: true})
	}
	switch {
	case err != nil || status != highs.Infeasible || s.best() != nil:
		return err
	case !s.program.trusted():
		return s.refusal(s.program)
	}
	s.job.Board.ProveInfeasible()
	return nil
}

// undercut finishes a level that one run of HiGHS has not proved. An exact row
// asks for less than the best until there is no such answer. Without presolve,
// that is a second opinion which shares few steps with the first.
func (s *session) undercut(ctx context.Context, level int, guide linear.Objective) error {
	for !s.settled(level) && ctx.Err() == nil {
		before := s.best()
		p := s.program.with(s.program.Objectives[level].AtMost(before.Costs[level]-1, s.goals(level)))
		status, err := s.ask(ctx, p, highs.Request{Objective: guide, SkipPresolve: true})
		if err == nil && status == highs.Infeasible {
			s.bound(p, level, before.Costs[level])
		}
		if err == nil && status == highs.Optimal && s.best() == before {
			s.doubt(fmt.Sprintf("HiGHS cannot tell the costs of %s apart", s.named(s.goals(level))))
		}
		if err != nil || status != highs.Optimal || s.best() == before {
			return err
		}
	}
	return nil
}

// ask runs HiGHS once on p, from the best answer, and posts the answers that it finds.
func (s *session) ask(ctx context.Context, p program, request highs.Request) (highs.Status, error) {
	request.Problem, request.Seed, request.Threads, request.Warn = &p.Problem, s.job.Seed, s.job.Threads, s.Warn
	request.Improved = func(values []int64) { s.job.Submit(s.form.Assignment(values), name) }
	if best := s.best(); best != nil {
		values, ok := s.form.Values(best.Assignment)
		if !ok {
			return highs.Stopped, errors.New("internal error: the linear form rejects a valid assignment")
		}
		request.Start = p.extended(values)
	}
	if !p.trusted() && request.Limit == (highs.Limit{}) {
		if part, detail := s.tooWide(p); p.fits() {
			s.doubt(part + " needs " + detail)
		}
		var cancel context.CancelFunc
		ctx, cancel = s.untilStalled(ctx, &request)
		defer cancel()
	}
	result, err := s.solver.Solve(ctx, request)
	if errors.Is(err, highs.ErrRange) {
		err = s.refusal(p)
	}
	return result.Status, err
}
