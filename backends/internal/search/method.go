package search

import (
	"context"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/run"
	"asgc/compile/ir"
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
	FirstImprovement bool // tabu takes the first improving move, not the best of its sample
	RandomStart      bool // start from a random assignment, not a greedy one
	BestOf           int  // anneal considers the best of this many moves at each step
}

// Solve implements run.Backend.
func (method Method) Solve(ctx context.Context, job *run.Job) error {
	model, err := lift.Build(ctx, job.Model)
	if err != nil {
		return unlessEnded(ctx, err)
	}
	return newTeam(ctx, method, job, model).run(ctx)
}

func unlessEnded(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return nil
	}
	return err
}

// A Step says how one rule or goal is kept up to date during a search.
type Step struct {
	Rule    string
	Kernels []string // none if it depends on nothing that is decided
	General bool     // part of it is rescored by the evaluator, which is slow
}

// Plan returns a Step for each of the model's rules and goals.
func Plan(ctx context.Context, m *ir.Model) ([]Step, error) {
	model, err := lift.Build(ctx, m)
	if err != nil {
		return nil, err
	}
	steps := make([]Step, len(m.Rules))
	for i, rule := range m.Rules {
		steps[i].Rule = rule.Name
		for _, kernel := range model.Kernels[i] {
			steps[i].Kernels = append(steps[i].Kernels, string(kernel))
			steps[i].General = steps[i].General || kernel == lift.KernelGeneral
		}
	}
	return steps, nil
}
