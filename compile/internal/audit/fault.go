package audit

import (
	"asgc/compile/eval"
	"asgc/compile/internal/report"
	"asgc/compile/ir"
)

// planningSteps is what each clause and test of a search counts for, before it runs.
const planningSteps = 200

// Faults reports each place in a rule where some assignment could meet a blank
// in arithmetic, a division by zero, a root of a negative number or an unknown id.
func (a *Auditor) Faults(rule *ir.Rule) {
	inside := (*path)(nil).through(rule.Clauses, a.visit)
	a.visit(rule.Body, inside)
	if rule.Weight != nil {
		a.visit(rule.Weight, inside)
		a.notBlank(rule.Weight, inside)
	}
}

func (a *Auditor) visit(e *ir.Expr, p *path) {
	inside := p.through(e.Clauses, a.visit)
	for i, arg := range e.Args {
		switch {
		case i > 0 && (e.Op == ir.OpAnd || e.Op == ir.OpOr):
			inside = inside.when(e.Args[i-1], e.Op == ir.OpAnd)
		case i > 0 && e.Op == ir.OpIf:
			inside = p.when(e.Args[0], i == 1)
		}
		a.visit(arg, inside)
	}
	a.operands(e, p)
}

// operands searches for a fault of e itself, if its operands' ranges allow one.
func (a *Auditor) operands(e *ir.Expr, p *path) {
	switch e.Op {
	case ir.OpNeg, ir.OpAdd, ir.OpSub, ir.OpMul, ir.OpDiv, ir.OpMod, ir.OpPow, ir.OpAbs, ir.OpCeil, ir.OpFloor, ir.OpRound,
		ir.OpSqrt, ir.OpHypot, ir.OpHaversine, ir.OpRange:
		for _, arg := range e.Args {
			a.notBlank(arg, p)
		}
	}
	switch e.Op {
	case ir.OpDiv, ir.OpMod:
		if r := e.Args[1].Range; r.Low <= 0 && r.High >= 0 {
			a.never(e.Args[1], p, eval.DivisionByZero, func(v ir.Value) bool { return v.N == 0 && !v.Blank() })
		}
	case ir.OpSqrt:
		if e.Args[0].Range.Low < 0 {
			a.never(e.Args[0], p, eval.NoRealValue, func(v ir.Value) bool { return v.N < 0 })
		}
	case ir.OpPow:
		if exponent := e.Args[1].Range; !e.Decided && e.Args[0].Range.Low <= 0 && (exponent.Den != 1 || exponent.Low < 0) {
			a.evaluates(e, p)
		}
	case ir.OpByID:
		a.evaluates(e, p)
	}
}

// notBlank follows a decided value down to the data that could make it blank.
func (a *Auditor) notBlank(e *ir.Expr, p *path) {
	switch {
	case !e.Optional:
	case !e.Decided:
		a.never(e, p, eval.BlankOperand, ir.Value.Blank)
	case e.Op == ir.OpIf:
		a.notBlank(e.Args[1], p.when(e.Args[0], true))
		a.notBlank(e.Args[2], p.when(e.Args[0], false))
	default:
		for _, arg := range e.Args {
			a.notBlank(arg, p)
		}
		if e.Op != ir.OpRound6 {
			lookup, clauses := a.overPossible(e)
			a.notBlank(a.Finish(lookup), p.through(clauses, nil))
		}
	}
}

// never reports a fault if the data e can have a bad value at the end of the path.
func (a *Auditor) never(e *ir.Expr, p *path, cause eval.Cause, bad func(ir.Value) bool) {
	value := a.Machine.Scalar(e)
	a.seek(e, p, func() *eval.FaultError {
		if bad(value()) {
			return &eval.FaultError{Cause: cause, Expr: e}
		}
		return nil
	})
}

// evaluates reports a fault if the data e can have one at the end of the path.
func (a *Auditor) evaluates(e *ir.Expr, p *path) {
	value := a.Machine.Scalar(e)
	a.seek(e, p, func() *eval.FaultError { return eval.Catch(func() { value() }) })
}

func (a *Auditor) seek(e *ir.Expr, p *path, probe func() *eval.FaultError) {
	if a.steps < 0 {
		return // an earlier search has reported this
	}
	q := a.along(p)
	a.steps -= planningSteps * (len(q.tests) + len(q.clauses))
	q.tests = append(q.tests, a.testOf(e, func() bool { return probe() != nil }))
	switch a.ask(q, a.Free(e)) {
	case found:
		a.Explain(probe())
	case unknown:
		a.report.Error(report.Span(e.Pos), "guard it with a simpler condition, or work it out in the table",
			"ruling out a blank, a division by zero or the like here passes the limit of %d steps", faultSteps)
	}
}
