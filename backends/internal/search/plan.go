package search

import (
	"context"

	"asgc/backends/internal/model/lift"
	"asgc/compile/ir"
)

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
