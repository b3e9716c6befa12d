package audit

import (
	"context"
	"math"
	"slices"

	"asgc/compile/internal/measure"
	"asgc/compile/internal/report"
	"asgc/compile/ir"
	"asgc/lang/ast"
)

// The most bindings that one question about a rule may try, and all of them
// together. A question that stays open gives no warning.
const (
	questionSteps = 2_000_000
	reviewSteps   = 30_000_000
)

// Review adds to the list the warnings that take a look through the data.
func (a *Auditor) Review(ctx context.Context, list *report.List) {
	a.ctx, a.report = ctx, list
	for _, rule := range a.model.Rules {
		if ctx.Err() == nil {
			steps := min(questionSteps, reviewSteps/(2*len(a.model.Rules)))
			a.idle(a.model.AsWritten(rule), steps)
			a.blanks(a.model.AsWritten(rule), steps)
		}
	}
	for _, assign := range a.model.Assigns {
		a.stranded(assign)
	}
}

// idle warns of a rule that binds nothing, or that no assignment can break. Each
// of the two questions may take so many steps.
func (a *Auditor) idle(rule *ir.Rule, steps int) {
	q := a.along((*path)(nil).through(rule.Clauses, nil))
	a.steps = steps
	if a.ask(q, nil) == none {
		a.report.Warn(a.nameOf(rule), `its sets are empty, or an "if" never holds`, "%q applies to nothing in this data", rule.Name)
		return
	}
	if rule.Verb >= ir.Minimize {
		return
	}
	a.require(q, a.mayWith(rule.Body, rule.Verb == ir.Forbid || rule.Verb == ir.Avoid, a.byRange))
	a.steps = steps
	if a.ask(q, nil) == none {
		a.report.Warn(a.nameOf(rule), "check its condition, and the values that it compares", "%q can never fail with this data", rule.Name)
	}
}

// byRange relaxes a decided condition by the least and the most that its operands can be.
func (a *Auditor) byRange(condition *ir.Expr, holds bool) *ir.Expr {
	if condition.Op != ir.OpLt && condition.Op != ir.OpLe && condition.Op != ir.OpEq ||
		slices.ContainsFunc(condition.Args, func(e *ir.Expr) bool { return e.Optional || e.Type.Set }) {
		return a.truth(true)
	}
	below := func(op ir.Op, small, large *ir.Expr) *ir.Expr {
		low, _ := a.ends(small)
		_, high := a.ends(large)
		return a.Apply(op, boolType, low, high)
	}
	left, right := condition.Args[0], condition.Args[1]
	switch {
	case condition.Op == ir.OpEq && holds:
		return a.Apply(ir.OpAnd, boolType, below(ir.OpLe, left, right), below(ir.OpLe, right, left))
	case condition.Op == ir.OpEq:
		return a.Apply(ir.OpOr, boolType, below(ir.OpLt, left, right), below(ir.OpLt, right, left))
	case holds:
		return below(condition.Op, left, right)
	case condition.Op == ir.OpLt:
		return below(ir.OpLe, right, left)
	}
	return below(ir.OpLt, right, left)
}

// ends returns data that bounds a scalar under every assignment that keeps to the sizes.
func (a *Auditor) ends(e *ir.Expr) (low, high *ir.Expr) {
	if !e.Decided {
		return e, e
	}
	least, most := math.Floor(e.Range.Low), math.Ceil(e.Range.High)
	if set := e.Args[0]; e.Op == ir.OpSize && set.Op == ir.OpAssigned && !set.Args[0].Optional {
		fewest, largest := measure.SizeLimits(&set.Assign.Roles[set.Side])
		least, most = max(least, fewest), min(most, largest)
	}
	return a.Number(int64(least)), a.Number(int64(most))
}

// nameOf returns the place of a rule's name.
func (a *Auditor) nameOf(rule *ir.Rule) ast.Node {
	for _, statement := range a.report.File.Syntax().Statements {
		if syntax, ok := statement.(*ast.Rule); ok && report.Pos(syntax) == rule.Pos {
			return syntax.Name
		}
	}
	return report.Span(rule.Pos)
}
