package search

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/model/words"
	"asgc/backends/internal/search/construct"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/relax/flow"
	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

// A Plan says how the search will go about a model.
type Plan struct {
	Steps       []Step   // one for each rule and goal
	Rewrites    []string // what is changed or added before searching
	Bundles     []string // what is moved at once, each with the ways in which it is placed
	Moves       []string // the placings
	Relaxations []string
	Cliffs      []string // what will slow the search badly, with a remedy
}

// A Step says how one rule or goal is kept up to date during a search.
type Step struct {
	Rule    string
	Kernels []string // none if it depends on nothing that is decided
	General bool     // part of it is rescored by the evaluator, which is slow
}

// NewPlan prepares a model as the search would, and describes the outcome.
func NewPlan(ctx context.Context, m *ir.Model) (*Plan, error) {
	p, err := prepare(ctx, m)
	if err != nil {
		return nil, err
	}
	plan := &Plan{Steps: make([]Step, len(m.Rules)), Rewrites: p.rewrites(), Cliffs: p.cliffs()}
	for i, rule := range m.Rules {
		plan.Steps[i] = Step{Rule: rule.Name, General: slices.Contains(p.model.Kernels[i], lift.KernelGeneral)}
		kernels := p.model.Kernels[i]
		if len(kernels) == 0 && len(p.original.Kernels[i]) > 0 {
			plan.Steps[i].Kernels = []string{"merged items"}
		}
		for _, kernel := range kernels {
			plan.Steps[i].Kernels = append(plan.Steps[i].Kernels, string(kernel))
		}
	}
	plan.addFlow(p.original)
	s, r := state.New(p.model), random.New(0, 0)
	plan.addMoves(moves.NewGenerator(s, p.structure(), r).Operators())
	if _, levels := p.hierarchy(r); levels != nil {
		plan.Rewrites = append(plan.Rewrites, "annealing begins on coarser models, whose items are clusters")
	} else if p.growsStarts() {
		plan.Rewrites = append(plan.Rewrites, "annealing begins from a start that is grown along the links between items")
	}
	if builder := (construct.Builder{State: s, Random: r}); builder.Complete(ctx) && plan.Moves != nil {
		for _, relaxed := range p.relaxedStrategies(s.Assignment()) {
			plan.Relaxations = append(plan.Relaxations, relaxed.name)
		}
	}
	return plan, ctx.Err()
}

// addMoves lists the placings, and each bundle with its own.
func (plan *Plan) addMoves(operators []*moves.Operator) {
	var bundles []string
	placings := map[string][]string{}
	for _, o := range operators {
		bundle, placing := o.Describe()
		bundles, placings[bundle] = withNew(bundles, bundle), withNew(placings[bundle], placing)
		plan.Moves = withNew(plan.Moves, placing)
	}
	for _, bundle := range bundles {
		plan.Bundles = append(plan.Bundles, bundle+": "+strings.Join(placings[bundle], ", "))
	}
}

func withNew(list []string, text string) []string {
	if slices.Contains(list, text) {
		return list
	}
	return append(list, text)
}

// addFlow says how much of a model is a flow, if any is.
func (plan *Plan) addFlow(m *lift.Model) {
	p := flow.Relax(m)
	if p == nil {
		return
	}
	var parts []string
	for _, rule := range p.LeftOut() {
		parts = append(parts, strconv.Quote(m.Source.Rules[rule].Name))
	}
	if !p.HasGoals() {
		parts = append(parts, "some of the goals")
	}
	line := "the whole model is a min-cost flow, which is solved exactly"
	switch {
	case parts != nil:
		line = "a min-cost flow without " + words.List(parts) + " gives a start and a bound"
	case !p.Whole():
		line = "a min-cost flow that relaxes the sizes or the goals gives a start and a bound"
	}
	plan.Rewrites, plan.Relaxations = append(plan.Rewrites, line), append(plan.Relaxations, byFlow)
}

func (p *problem) rewrites() []string {
	var lines []string
	add := func(format string, rule *ir.Rule) {
		lines = withNew(lines, fmt.Sprintf(format, rule.Name))
	}
	for i := 0; p.merger != nil && i < len(p.merger.Clusters); i++ {
		if c, assign := p.merger.Clusters[i], p.original.Source.Assigns[i]; c != nil {
			lines = append(lines, fmt.Sprintf("those who must be together move as one: the %d of %s become %d, and the sizes of %s become loads",
				len(c.Of), assign.Roles[ir.ItemSide].Owner.Name, len(c.Items), assign.Name()))
		}
	}
	rules := p.model.Source.Rules
	for i, rule := range p.original.Source.Rules {
		if p.model.Traits[i].Conflicts {
			add("%q becomes a conflict graph", rule)
		}
		if p.model.Traits[i].Graded {
			add("%q is measured by its distance from holding", rule)
		}
	}
	for _, guide := range p.model.Guides {
		add([...]string{
			lift.GuideMaximum:  "%q is guided by all the values near the greatest",
			lift.GuideSpread:   "%q is guided by each value's distance from the mean",
			lift.GuideLoads:    "%q is guided by the squares of the loads",
			lift.GuideDistance: "%q is guided by its distance from holding",
		}[guide.Kind], rules[guide.Rule])
	}
	return lines
}

const (
	// A move reaches a good part of a rule's grounded combinations, so this many slow it badly.
	manyGrounded = 20_000
	// Without a table of gains a move walks the whole group, which is slow from this size on.
	largeGroup = 64
)

func (p *problem) cliffs() []string {
	var lines []string
	m := p.model
	for i, rule := range p.original.Source.Rules {
		name := strconv.Quote(rule.Name)
		switch traits := m.Traits[i]; {
		case slices.Contains(m.Kernels[i], lift.KernelGeneral):
			lines = append(lines, name+" needs the general kernel, which slows the search; sums, counts and pairs over an assigned set are faster")
		case traits.Grounded >= manyGrounded:
			lines = append(lines, fmt.Sprintf("%s is written out for %d combinations of pairs, which slows the search; "+
				"a sum or count over one assigned set, or a weight of two items times a distance of their groups, is faster", name, traits.Grounded))
		case traits.OnDemand:
			lines = append(lines, name+" has too many different weights to store, so the search works them out again and again; "+
				"weights that depend on fewer fields, or on fewer rows, are faster")
		}
	}
	if slices.ContainsFunc(m.Bonds, func(b lift.Bond) bool { return b[0] != b[1] }) {
		lines = append(lines, "some items that must be together cannot be merged into one, so they move less freely; "+
			"merging needs them in one assign, with at most one group each and no \"per\"")
	}
	for _, pair := range m.Pairs {
		role := pair.Roles[0]
		if size := m.Owners(role.Other()) / max(1, m.Owners(role)); pair.Lazy == nil && pair.Matrices[0] == nil && size >= largeGroup {
			lines = append(lines, fmt.Sprintf("%s has too many pairs for a table of gains, so each move goes through about %d members", m.Role(role), size))
		}
	}
	return slices.Compact(lines)
}
