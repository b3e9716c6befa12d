package mip

import (
	"context"
	"sync"

	"asgc/backends/internal/exact/ground"
	"asgc/backends/internal/exact/mip/highs"
	"asgc/backends/internal/run"
)

// An Improver looks for an answer better than the one on a job's board,
// among those that a form allows. Each run of HiGHS gets the limit. It posts no
// proof, and reports whether every run came to its end.
type Improver func(ctx context.Context, job *run.Job, form *ground.Form, limit highs.Limit) (solved bool, err error)

// Improver returns an Improver that looks for HiGHS once, when it is first called.
func (b Backend) Improver() Improver {
	find := sync.OnceValues(func() (highs.Solver, error) { return highs.Find(b.Path) })
	return func(ctx context.Context, job *run.Job, form *ground.Form, limit highs.Limit) (bool, error) {
		solver, err := find()
		if err != nil {
			return false, err
		}
		s := session{Backend: b, job: job, solver: solver, form: form, program: narrowed(form.Problem)}
		return s.improve(ctx, limit)
	}
}

func (s *session) improve(ctx context.Context, limit highs.Limit) (solved bool, err error) {
	for level, objective := range s.program.Objectives {
		if low, _ := s.program.Range(objective.Terms); !s.settled(level) && objective.Constant+low < s.best().Costs[level] {
			guide, _ := coarsened(&s.program.Problem, objective)
			if status, err := s.ask(ctx, s.program, highs.Request{Objective: guide, Limit: limit}); status != highs.Optimal {
				return false, err
			}
		}
		s.program = s.program.with(objective.AtMost(s.best().Costs[level], s.goals(level)))
	}
	return true, nil
}
