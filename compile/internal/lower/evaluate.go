package lower

import (
	"slices"

	"asgc/compile/eval"
	"asgc/compile/internal/check"
	"asgc/compile/internal/measure"
	"asgc/compile/internal/report"
	"asgc/compile/ir"
	"asgc/lang/ast"
)

// maxEvaluated is the most steps that a declaration may take, which are spent while compiling.
const maxEvaluated = 5e8

// affordable reports whether evaluating expressions for each binding of the
// clauses keeps to the limits. The subject names that work in the message.
func (l *lowerer) affordable(at ast.Node, subject string, limit float64, clauses []ir.Clause, exprs ...*ir.Expr) bool {
	switch work := l.measure.Work(clauses, exprs...); {
	case work.Oversized != nil:
		l.report.Error(report.Span(work.Oversized.Pos), "", "this set is made from more than the limit of %.0f values", float64(measure.MaxMembers))
	case work.Steps > limit:
		l.report.Error(at, "go through the sets of an assign, or of a field, in place of all entities",
			"%s takes about %.1e steps, more than the limit of %.0e", subject, work.Steps, limit)
	default:
		return true
	}
	return false
}

// catching runs an evaluation, and reports its fault if it has one.
func (l *lowerer) catching(evaluate func()) bool {
	fault := eval.Catch(evaluate)
	if fault != nil {
		l.audit.Explain(fault)
	}
	return fault == nil
}

// valuesOf returns the value of some data, or the members of its set. The subject names it in a message.
func (l *lowerer) valuesOf(declared *check.Expr, subject string) (values []ir.Value, ok bool) {
	e := l.expr(declared)
	if e == nil || !l.affordable(declared, subject, maxEvaluated, nil, e) {
		return nil, false
	}
	ok = l.catching(func() {
		if e.Type.Set {
			values = slices.Clone(l.measure.Machine.Set(e)())
		} else {
			values = []ir.Value{l.measure.Machine.Scalar(e)().Reduced()}
		}
	})
	return values, ok
}

// defaultOf is valuesOf for a default, which must suit its type.
func (l *lowerer) defaultOf(declared *check.Expr, t check.Type) (values []ir.Value, ok bool) {
	values, ok = l.valuesOf(declared, "this default")
	for _, v := range values {
		switch {
		case v.Blank() && !t.Optional:
			l.report.Error(declared, `to allow that, give it a type that ends in "?"`, "the default is blank: %s", l.audit.WhyBlank(l.expr(declared)))
			return nil, false
		case v.D > 1 && t.Whole:
			l.report.Error(declared, `round it, or write the type "number"`, "got %s, want a whole number as the default", eval.Format(l.model, numberType, v))
			return nil, false
		}
	}
	return values, ok
}
