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
	original  *lift.Model
	model     *lift.Model   // what is searched: the original, or its rewriting
	merger    *merge.Merger // nil if no items are merged
	off       switches
	structure func() *moves.Structure
	prices    func() prices.Prices

	hasSlowGoal bool // the evaluator has to score part of some goal
}

// prepare lifts a model and merges its bonded items, unless that would take a
// rule off its kernels.
func prepare(ctx context.Context, m *ir.Model) (*problem, error) {
	off, err := readSwitches()
	if err != nil {
		return nil, err
	}
	lifted, err := lift.Build(ctx, m)
	if err != nil {
		return nil, err
	}
	if merger := merge.New(lifted); merger != nil {
		merged, err := lift.Build(ctx, merger.Model)
		if err != nil {
			return nil, err
		}
		if len(slowRules(merged)) <= len(slowRules(lifted)) {
			p := newProblem(ctx, merged, off)
			p.original, p.merger = lifted, merger
			return p, nil
		}
	}
	return newProblem(ctx, lifted, off), nil
}

func newProblem(ctx context.Context, m *lift.Model, off switches) *problem {
	p := &problem{original: m, model: m, off: off}
	p.hasSlowGoal = slices.ContainsFunc(slowRules(m), func(rule *ir.Rule) bool { return !rule.Verb.Hard() })
	p.structure = sync.OnceValue(func() *moves.Structure {
		if off.isOff(tolls) {
			return moves.Analyse(m, nil, off.isOff)
		}
		return moves.Analyse(m, p.prices().Tolls, off.isOff)
	})
	p.prices = sync.OnceValue(func() prices.Prices { return prices.Relax(ctx, m) })
	return p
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
