package search

import (
	"context"

	"asgc/backends/internal/run"
)

// A Kind is a search method.
type Kind uint8

// The methods.
const (
	Tabu Kind = iota
	Anneal
	Genetic
	Descent
	Greedy
)

func (k Kind) String() string {
	return [...]string{"tabu", "anneal", "genetic", "descent", "greedy"}[k]
}

// A Method is a search back end with its options.
type Method struct {
	Kind             Kind
	FirstImprovement bool // tabu takes the first improving move, not the best
	RandomStart      bool // start from a random assignment, not a greedy one
	BestOf           int  // anneal considers the best of this many moves at each step
}

// Solve implements run.Backend.
func (method Method) Solve(ctx context.Context, job *run.Job) error {
	p, err := prepare(ctx, job.Model)
	if err != nil {
		return unlessEnded(ctx, err)
	}
	return newTeam(method, job, p).run(ctx)
}

func unlessEnded(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return nil
	}
	return err
}
