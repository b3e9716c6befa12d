package audit

import (
	"context"

	"asgc/compile/internal/measure"
	"asgc/compile/internal/report"
	"asgc/compile/ir"
)

// faultSteps is the most bindings that are tried to rule out the faults of one model.
const faultSteps = 500_000_000

var boolType = ir.Type{Kind: ir.KindBool}

// An Auditor examines the rules of one model.
type Auditor struct {
	ctx    context.Context
	report *report.List
	model  *ir.Model
	*measure.Measurer
	steps int // the bindings that searches may still try
}

// New returns an auditor that adds what it finds to the list.
func New(ctx context.Context, list *report.List, model *ir.Model, measurer *measure.Measurer) *Auditor {
	return &Auditor{ctx: ctx, report: list, model: model, Measurer: measurer, steps: faultSteps}
}

// A path is what must hold for evaluation to reach some place, innermost first.
// Each link binds names or has a condition. A nil path always holds.
type path struct {
	outer     *path
	clause    ir.Clause // without its If
	condition *ir.Expr
	holds     bool // whether the condition is true or not
}

func (p *path) when(condition *ir.Expr, holds bool) *path {
	return &path{outer: p, condition: condition, holds: holds}
}

func (p *path) binding(clause ir.Clause) *path {
	clause.If = nil
	return &path{outer: p, clause: clause}
}

// through returns the path inside the clauses. Unless visit is nil, it is
// called on each of their expressions with the path that leads to it.
func (p *path) through(clauses []ir.Clause, visit func(*ir.Expr, *path)) *path {
	for _, clause := range clauses {
		if visit != nil {
			visit(clause.Set, p)
		}
		p = p.binding(clause)
		if clause.If != nil {
			if visit != nil {
				visit(clause.If, p)
			}
			p = p.when(clause.If, true)
		}
	}
	return p
}

// inspect calls visit on e and on every expression inside it.
func inspect(e *ir.Expr, visit func(*ir.Expr)) {
	visit(e)
	e.Children(func(part *ir.Expr) { inspect(part, visit) })
}

// inspectRule calls visit on every expression of a rule.
func inspectRule(rule *ir.Rule, visit func(*ir.Expr)) {
	whole := ir.Expr{Clauses: rule.Clauses, Args: []*ir.Expr{rule.Body}}
	if rule.Weight != nil {
		whole.Args = append(whole.Args, rule.Weight)
	}
	whole.Children(func(part *ir.Expr) { inspect(part, visit) })
}
