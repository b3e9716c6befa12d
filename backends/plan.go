package backends

import (
	"context"

	"asgc/backends/internal/search"
	"asgc/compile"
)

// A Step says how a search keeps one rule or goal up to date.
type Step struct {
	Rule    string   `json:"rule"`
	Kernels []string `json:"kernels"` // none if it depends on nothing that is decided
	General bool     `json:"general"` // part of it is rescored by the evaluator, which is slow
}

// A SearchPlan says how the tabu back end will go about a model. Its texts are
// for people to read, and their wording may change.
type SearchPlan struct {
	Steps       []Step   // for each rule and goal, in the order written
	Rewrites    []string // what is changed or added before searching
	Moves       []string
	Relaxations []string // searches on a part of the model, whose results are starts
	Warnings    []string // what will slow the search badly
	Bundles     []string // what is moved at once, each with the ways in which it is placed
}

// PlanSearch prepares a model for the search, and describes the outcome.
func PlanSearch(ctx context.Context, model *compile.Model) (*SearchPlan, error) {
	plan, err := search.NewPlan(ctx, model.Checked())
	if err != nil {
		return nil, err
	}
	steps := make([]Step, len(plan.Steps))
	for i, step := range plan.Steps {
		steps[i] = Step{step.Rule, append([]string{}, step.Kernels...), step.General}
	}
	return &SearchPlan{steps, plan.Rewrites, plan.Moves, plan.Relaxations, plan.Cliffs, plan.Bundles}, nil
}

// Plan returns the Steps of PlanSearch.
func Plan(ctx context.Context, model *compile.Model) ([]Step, error) {
	plan, err := PlanSearch(ctx, model)
	if err != nil {
		return nil, err
	}
	return plan.Steps, nil
}
