package mip

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"asgc/backends/internal/ground"
	"asgc/backends/internal/highs"
	"asgc/backends/internal/linear"
	"asgc/backends/internal/run"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const name = "mip"

// Backend is the MIP back end.
type Backend struct {
	Path string // of a native HiGHS, or ""; see highs.Find
}

// Solve proves one level after another, each from the best answer on the board.
func (b Backend) Solve(ctx context.Context, job *run.Job) error {
	solver, err := highs.Find(b.Path)
	if err != nil {
		return err
	}
	defer highs.KeepWarm()()
	s := session{job: job, solver: solver}
	if job.Start != nil {
		s.offer(job.Start)
	}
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
	job      *run.Job
	solver   highs.Solver
	form     *ground.Form
	program  program // the form's problem, with the levels so far held at their best
	unproved bool    // one of those levels may not be at its optimum
}

func (s *session) prove(ctx context.Context) error {
	s.program = narrowed(s.form.Problem)
	objectives := s.form.Problem.Objectives
	if len(objectives) == 0 && s.best() == nil {
		_, err := s.ask(ctx, s.program, linear.Objective{}, nil)
		return err
	}
	for level, objective := range objectives {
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

func (s *session) goals(level int) string {
	return fmt.Sprintf("the goals of priority %d", s.job.Model.Levels[level].Priority)
}

func (s *session) offer(a ir.Assignment) {
	if report := eval.Score(s.job.Model, a); report.Valid() {
		s.job.Board.Offer(run.Answer{Assignment: a, Costs: report.Costs, Backend: name})
	}
}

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
	objective := s.form.Problem.Objectives[level]
	guide, exact := coarsened(s.form.Problem, objective)
	if !exact {
		return s.undercut(ctx, level, guide)
	}
	// Another back end may post an answer that meets a bound from here, and HiGHS would not know.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	start := s.best()
	_, err := s.ask(ctx, s.program, objective, func(cost int64) {
		s.bound(s.program, level, cost)
		if s.settled(level) && s.best() != start && s.best().Backend != name {
			cancel()
		}
	})
	return err
}

// undercut minimises an objective that is too fine for HiGHS. A coarser one
// guides it, and an exact row asks for less than the best until there is none.
func (s *session) undercut(ctx context.Context, level int, guide linear.Objective) error {
	for !s.settled(level) {
		p, before := s.program, s.best()
		if before != nil {
			p = p.with(s.form.Problem.Objectives[level].AtMost(before.Costs[level]-1, s.goals(level)))
		}
		status, err := s.ask(ctx, p, guide, nil)
		if err == nil && status == highs.Infeasible && before != nil {
			s.bound(p, level, before.Costs[level])
		}
		if err != nil || status != highs.Optimal || s.best() == before {
			return err
		}
	}
	return nil
}

// ask runs HiGHS once, and posts the answers that it finds. If there was none
// before and HiGHS says that there can be none, it posts that too.
func (s *session) ask(ctx context.Context, p program, objective linear.Objective, bounded func(int64)) (highs.Status, error) {
	request := highs.Request{
		Problem: &p.Problem, Objective: objective, Seed: s.job.Seed, Threads: s.job.Threads,
		Improved: func(values []int64) { s.offer(s.form.Assignment(values)) },
		Bounded:  bounded,
	}
	best := s.best()
	if best != nil {
		values, ok := s.form.Values(best.Assignment)
		if !ok {
			return highs.Stopped, errors.New("internal error: the linear form rejects a valid assignment")
		}
		request.Start = p.extended(values)
	}
	result, err := s.solver.Solve(ctx, request)
	switch {
	case errors.Is(err, highs.ErrRange):
		return result.Status, s.refusal(p)
	case err != nil || result.Status != highs.Infeasible || best != nil:
		return result.Status, err
	case !p.trusted():
		return result.Status, s.refusal(p)
	}
	s.job.Board.ProveInfeasible()
	return result.Status, nil
}

// refusal blames the rule that has the widest variable.
func (s *session) refusal(p program) error {
	widest := p.widest()
	part := "the model"
	for _, row := range p.Rows {
		if slices.ContainsFunc(row.Terms, func(t linear.Term) bool { return t.Var == widest }) {
			part = fmt.Sprintf("%q", row.Origin)
			break
		}
	}
	detail := fmt.Sprintf("it needs whole numbers up to %d, and HiGHS is exact only up to %d", magnitude(p.Variables[widest]), int64(maxValue))
	return &run.TooLargeError{Backend: name, Part: part, Detail: detail}
}
