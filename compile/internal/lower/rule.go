package lower

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"asgc/compile/internal/check"
	"asgc/compile/internal/measure"
	"asgc/compile/internal/report"
	"asgc/compile/ir"
	"asgc/lang/ast"
)

// rules lowers each hard rule by itself, and the goals of each level together.
func (l *lowerer) rules() {
	var all []*ranked
	byPriority := map[int][]*ranked{}
	for _, declared := range l.program.Rules {
		switch {
		case declared.Broken || l.changes.off[declared.Syntax.Name.Value]:
		case declared.Verb.Hard():
			all = append(all, &ranked{Rule: declared})
			l.fitted(all[len(all)-1:])
		default:
			for _, goal := range l.byPriority(declared) {
				all, byPriority[goal.priority] = append(all, goal), append(byPriority[goal.priority], goal)
			}
		}
	}
	for _, priority := range slices.Backward(slices.Sorted(maps.Keys(byPriority))) {
		goals := byPriority[priority]
		level := ir.Level{Priority: priority, Maximize: true, Den: l.fitted(goals)}
		for _, goal := range goals {
			level.Maximize = level.Maximize && goal.Verb == ir.Maximize
			if goal.lowered != nil {
				goal.lowered.Level = len(l.model.Levels)
			}
		}
		l.model.Levels = append(l.model.Levels, level)
	}
	for _, r := range all {
		if r.lowered == nil {
			continue
		}
		l.audit.Faults(r.lowered)
		l.audit.EmptyAggregates(r.lowered)
		l.model.Rules = append(l.model.Rules, r.lowered)
		if r.Literal != nil {
			l.model.Literal[r.lowered] = l.unlimited(&ranked{Rule: r.Literal, priority: r.priority, shared: r.shared})
		}
	}
}

// figure lowers what a "show" reports. The evaluator alone works it out, so it need not fit a denominator.
func (l *lowerer) figure(declared *check.Figure) {
	defer l.scope()()
	name := declared.Syntax.Name
	clauses, ok := l.clauses(declared.Clauses)
	if !ok {
		return
	}
	if body := l.expr(declared.Body); body != nil && l.affordable(name, fmt.Sprintf("showing %q", name.Value), maxEvaluated, clauses, body) {
		l.model.Figures = append(l.model.Figures, &ir.Figure{Name: name.Value, Keys: declared.Keys, Clauses: clauses, Body: body})
	}
}

// An excess is a number that may not fit.
type excess struct {
	rule *ir.Rule
	at   ast.Node
	size float64
}

// fitted lowers rules in the first mode in which none of their numbers can
// overflow. It returns the denominator of their cost.
func (l *lowerer) fitted(declared []*ranked) int64 {
	defer func() { l.measure.Mode = measure.Modes[0] }()
	var over *excess
	for _, l.measure.Mode = range measure.Modes {
		var rules []*ir.Rule
		made := map[*ranked]*ir.Rule{}
		for _, d := range declared {
			if rule := l.rule(d); rule != nil {
				rules, made[d] = append(rules, rule), rule
			}
		}
		var den int64
		if den, over = l.scale(rules); over == nil {
			for d, rule := range made {
				d.lowered = rule
			}
			return den
		}
	}
	l.report.Error(over.at, "use smaller units or weights, fewer decimal places, or priority in place of a huge weight",
		"%q could overflow: its numbers may reach %.1e, and the limit is 1e18 for whole numbers and 1e12 with six decimal places",
		over.rule.Name, over.size)
	return 0
}

// scale returns the denominator of the rules' cost, or what may overflow.
func (l *lowerer) scale(rules []*ir.Rule) (int64, *excess) {
	den, total := int64(1), 0.0
	var largest *excess
	for _, rule := range rules {
		if e := l.overflow(rule); e != nil {
			return 0, &excess{rule, report.Span(e.Pos), measure.Magnitude(e.Range)}
		}
		if rule.Verb.Hard() {
			continue
		}
		body := rule.Body.Range
		if rule.Verb < ir.Minimize {
			body = ir.Range{High: 1, Den: 1}
		}
		amount := measure.Product(rule.Weight.Range, body)
		// A back end may price one binding even where the loop has none.
		size := max(measure.Magnitude(l.measure.Total(rule.Clauses, amount)), measure.Magnitude(amount))
		den, total = ir.LCM(den, amount.Den), total+size
		if largest == nil || size > largest.size {
			largest = &excess{rule, report.Span(rule.Body.Pos), size}
		}
	}
	if den == 0 || max(total, 1)*float64(den) >= ir.MaxScaled {
		largest.size = total
		return 0, largest
	}
	return den, nil
}

// overflow returns the first expression of a rule that may not fit, or nil.
func (l *lowerer) overflow(rule *ir.Rule) (first *ir.Expr) {
	whole := ir.Expr{Clauses: rule.Clauses, Args: exprsOf(rule)}
	whole.Children(func(e *ir.Expr) { first = cmp.Or(first, l.measure.Overflow(e)) })
	return first
}

func exprsOf(rule *ir.Rule) []*ir.Expr {
	if rule.Weight == nil {
		return []*ir.Expr{rule.Body}
	}
	return []*ir.Expr{rule.Body, rule.Weight}
}

// rule lowers a rule in the present mode, or returns nil.
func (l *lowerer) rule(declared *ranked) *ir.Rule {
	rule := l.unlimited(declared)
	if rule == nil || !l.affordable(declared.Syntax.Name, fmt.Sprintf("evaluating %q", rule.Name), measure.MaxSteps, rule.Clauses, exprsOf(rule)...) {
		return nil
	}
	return rule
}

// unlimited is rule, whatever work the rule takes.
func (l *lowerer) unlimited(declared *ranked) *ir.Rule {
	defer l.scope()()
	rule := &ir.Rule{Name: declared.Syntax.Name.Value, Verb: declared.Verb, Pos: report.Pos(declared.Syntax)}
	var ok bool
	if rule.Clauses, ok = l.clauses(declared.Clauses); !ok {
		return nil
	}
	if rule.Body = l.expr(declared.Body); rule.Body == nil || !rule.Verb.Hard() && !l.weigh(rule, declared.Rule) {
		return nil
	}
	if declared.shared && !l.confine(rule, declared) {
		return nil
	}
	return rule
}

// weigh gives a goal its weight, and both that and the body a denominator.
func (l *lowerer) weigh(goal *ir.Rule, declared *check.Rule) bool {
	m := l.measure
	switch weight, changed := l.changes.weights[goal.Name]; {
	case changed:
		goal.Weight = m.Constant(numberType, weight, report.Pos(declared.Syntax.Name))
	case declared.Weight == nil:
		goal.Weight = m.Number(1)
	default:
		if goal.Weight = l.expr(declared.Weight); goal.Weight == nil {
			return false
		}
	}
	goal.Weight, goal.Body = m.Exact(goal.Weight), m.Exact(goal.Body)
	// Where twelve places do not fit, the product is rounded like any other.
	if m.Mode.MaxDen < ir.Million && goal.Weight.Range.Den > 1 && goal.Body.Range.Den > 1 && !goal.Body.Optional {
		product := &ir.Expr{Op: ir.OpMul, Type: numberType, Args: []*ir.Expr{goal.Weight, goal.Body}, Pos: goal.Body.Pos}
		goal.Weight, goal.Body = m.Number(1), m.Exact(m.Finish(product))
	}
	return true
}
