package search

import (
	"context"
	"slices"
	"sync"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/model/merge"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/relax/prices"
	"asgc/compile/ir"
)

// A problem is a model made ready for the search.
type problem struct {
	original *lift.Model
	model    *lift.Model   // what is searched: the original, or its rewriting
	merger   *merge.Merger // nil if no items are merged
	prices   func() *prices.Problem

	groupsAreAlike bool // they partition the items, and their names mean nothing
	hasSlowGoal    bool // the evaluator has to score part of some goal
}

// prepare lifts a model and merges its bonded items, unless that would take a
// rule off its kernels.
func prepare(ctx context.Context, m *ir.Model) (*problem, error) {
	lifted, err := lift.Build(ctx, m)
	if err != nil {
		return nil, err
	}
	p := &problem{original: lifted, model: lifted}
	if merger := merge.New(lifted); merger != nil {
		merged, err := lift.Build(ctx, merger.Model)
		if err != nil {
			return nil, err
		}
		if len(slowRules(merged)) <= len(slowRules(lifted)) {
			p.model, p.merger = merged, merger
		}
	}
	p.hasSlowGoal = slices.ContainsFunc(slowRules(p.model), func(rule *ir.Rule) bool { return !rule.Verb.Hard() })
	p.groupsAreAlike = moves.PlacesAreAlike(p.model) && p.model.MoverRole(0).Side() == ir.ItemSide
	p.prices = sync.OnceValue(func() *prices.Problem { return prices.Relax(ctx, p.model) })
	return p, nil
}

func slowRules(m *lift.Model) []*ir.Rule {
	var rules []*ir.Rule
	for i, kernels := range m.Kernels {
		if slices.Contains(kernels, lift.KernelGeneral) {
			rules = append(rules, m.Source.Rules[i])
		}
	}
	return rules
}
