package lift

import (
	"math"
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

// A Guide gives a slope to a goal that has none: one whose cost falls only once
// many moves have all gone the right way. Its account is no part of the cost, and
// records are kept without it.
type Guide struct {
	Kind    GuideKind
	Rule    int
	Level   int
	Weight  float64 // that suits a unit of its account, in that level
	Account int32
	Peaks   []int32 // the nodes of the maximum, and for a spread of the minimum too
	Nodes   []int32 // one for each value or group
}

// A GuideKind says what a guide adds up.
type GuideKind uint8

// The kinds of guide. For the first two, each node's input is its value less a
// threshold, times the number of values, and the search moves the threshold.
const (
	GuideMaximum  GuideKind = iota // by how much each value is above the threshold
	GuideSpread                    // how far each value is from the mean
	GuideLoads                     // less the squares of the groups' loads; Weight is for a full group
	GuideDistance                  // how far each binding of a condition is from holding
)

const (
	// minGuided is the fewest values or groups that get a guide.
	minGuided = 3
	// distanceShare is the part of a condition's weight that one typical step towards it is worth.
	distanceShare = 0.1
)

// addGuides opens the guides' accounts, which come after those of the rules.
func (b *builder) addGuides() {
	b.RuleAccounts = len(b.Accounts) - b.Levels()
	for index, rule := range b.Source.Rules {
		if (rule.Verb == ir.Prefer || rule.Verb == ir.Avoid) && !slices.Contains(b.Kernels[index], KernelGeneral) {
			// A guide is only a help, so one that does not fit is left out.
			b.rule, b.work, b.repeats, b.purpose = index, 0, 1, inRule
			_ = b.catch(func() { b.guideDistance(rule) })
		}
	}
	b.purpose = inGeneral // no limit on nodes now
	b.guidePeaks()
	b.guideLoads()
}

func (b *builder) guideDistance(rule *ir.Rule) {
	broken := expr.And(rule.Body)
	if rule.Verb == ir.Prefer {
		broken = expr.Not(rule.Body)
	}
	decided := func(c ir.Clause) bool { return c.Set.Decided || c.If != nil && c.If.Decided }
	if !broken.Decided || !b.isGraded(broken) || slices.ContainsFunc(rule.Clauses, decided) || rule.Weight.Range.Low <= 0 {
		return
	}
	var steps []step
	for _, clause := range rule.Clauses {
		if steps = append(steps, step{loop: ir.Clause{Vars: clause.Vars, Walk: clause.Walk, Set: clause.Set}}); clause.If != nil {
			steps = append(steps, step{factor: clause.If})
		}
	}
	if b.bindings(steps) > minTallied {
		return
	}
	defer b.repeating(steps)()
	kernels, distance := slices.Clone(b.Kernels[b.rule]), b.distance(broken)
	defer func() { b.Kernels[b.rule] = kernels }()
	value, forms, unit := b.lower(distance), []form(nil), 0.0
	b.enumerate(steps, b.tick, func(ir.Value) {
		// A distance that is never more than one step says no more than the goal does.
		if f := value().reduced().in(distance.Range.Den); !f.isFixed() && b.spanOf(f).high > 2*b.unitOf(f) {
			forms, unit = append(forms, f), unit+b.unitOf(f)
		}
	})()
	if len(forms) == 0 || slices.Contains(b.Kernels[b.rule], KernelGeneral) {
		return
	}
	g := Guide{Kind: GuideDistance, Rule: b.rule, Level: rule.Level, Account: b.newAccount(1, nowhere)}
	g.Weight = distanceShare * rule.Weight.Range.Low * float64(b.Source.Levels[rule.Level].Den) * float64(len(forms)) / unit
	for _, f := range forms {
		b.post(f, g.Account)
	}
	b.Guides = append(b.Guides, g)
}

// guideLoads guides each level that charges for the use of groups towards uneven
// loads, so that light groups empty. A group's load is the sum over it with the
// greatest weights. A level that has other goals too gets no guide, since it pulls
// at every item and would override what those say of each.
func (b *builder) guideLoads() {
	loads := map[Site]int32{}
	for index, d := range b.drafts {
		if known, ok := loads[d.site]; d.row != nil && d.row.extremes.low == 0 && (!ok || d.row.totals.high > b.drafts[known].row.totals.high) {
			loads[d.site] = int32(index)
		}
	}
	for level := range b.Levels() {
		g, used := Guide{Kind: GuideLoads, Level: level}, []int32(nil)
		others := b.GoalsOf(level)
		for _, d := range b.drafts {
			if int(d.account) != level || d.coefficient <= 0 || !slices.Equal(d.stages, []Stage{{Shape: ShapePositive, Times: 1}}) {
				continue
			}
			count := b.drafts[d.inputs[0].parts[0].node]
			if count.row == nil || len(count.row.members) < b.Owners(count.site.Role.Other()) {
				continue
			}
			if load, ok := loads[count.site]; ok && fits(math.Pow(b.drafts[load].span.reach(), 2)*float64(b.Owners(count.site.Role))) {
				used, g.Weight, g.Rule = append(used, load), float64(d.coefficient), d.rule
				others = slices.DeleteFunc(others, func(rule int) bool { return rule == d.rule })
			}
		}
		if len(used) < minGuided || len(others) > 0 {
			continue
		}
		g.Account = b.newAccount(1, nowhere)
		for _, load := range used {
			in := b.drafts[load].span
			g.Nodes = append(g.Nodes, b.addToGuide(g, output(load, 1), []Stage{{Shape: ShapePower, Times: 1, Argument: 2}}, span{0, in.high * in.high}, -1))
		}
		b.Guides = append(b.Guides, g)
	}
}

// addToGuide adds a node of the guide's own, which is fused with no other.
func (b *builder) addToGuide(g Guide, input form, stages []Stage, output span, coefficient int64) int32 {
	node := b.add(draft{inputs: [2]form{input}, stages: stages, site: nowhere, fed: true, domain: span{0, maxTable}, span: output})
	b.drafts[node].account, b.drafts[node].coefficient = g.Account, coefficient
	return node
}

// GoalsOf returns the indices of a level's goals.
func (m *Model) GoalsOf(level int) (goals []int) {
	for index, rule := range m.Source.Rules {
		if !rule.Verb.Hard() && rule.Level == level {
			goals = append(goals, index)
		}
	}
	return goals
}
