package audit

import (
	"fmt"
	"strings"

	"asgc/compile/eval"
	"asgc/compile/internal/report"
	"asgc/compile/ir"
	"asgc/lang"
)

// Explain reports a fault, whose bindings the machine still holds.
func (a *Auditor) Explain(fault *eval.FaultError) {
	e, at := fault.Expr, report.Span(fault.Expr.Pos)
	source := a.report.Source(at)
	switch fault.Cause {
	case eval.BlankOperand:
		a.report.Error(at, fmt.Sprintf(`guard it with known(%s), or give the field a default with "="`, source),
			"arithmetic on a blank: %s", a.WhyBlank(e))
	case eval.DivisionByZero:
		a.report.Error(at, fmt.Sprintf("guard it, as in if %s != 0 then … else 0", source), "division by zero%s", a.cause(e))
	case eval.NoRealValue:
		a.report.Error(at, fmt.Sprintf("guard it, as in if %s >= 0 then … else 0", source), "a negative number has no root%s", a.cause(e))
	case eval.UnknownID:
		id := a.value(e.Args[0])
		a.report.Error(at, lang.Hint(id, e.Type.Entity.IDs), "there is no %s %q%s", e.Type.Entity.Name, id, a.cause(e.Args[0]))
	default:
		a.report.Error(at, "", "this number is too large%s", a.When(e))
	}
}

func (a *Auditor) value(e *ir.Expr) string {
	return eval.Format(a.model, e.Type, a.Machine.Scalar(e)())
}

// When lists the values of the names that e uses, as in ` when j is "Ann"`.
func (a *Auditor) When(e *ir.Expr) string {
	var parts []string
	for _, v := range e.Free() {
		parts = append(parts, v.Name+" is "+a.show(v.Type, *a.Machine.Cell(v)))
	}
	if parts == nil {
		return ""
	}
	return " when " + strings.Join(parts, " and ")
}

func (a *Auditor) show(t ir.Type, v ir.Value) string {
	if text := eval.Format(a.model, t, v); t.Kind != ir.KindEntity && t.Kind != ir.KindText {
		return text
	}
	return fmt.Sprintf("%q", eval.Format(a.model, t, v))
}

// cause says under which bindings e has its value, and names the cell if it is one.
func (a *Auditor) cause(e *ir.Expr) string {
	if e.Op == ir.OpField || e.Op == ir.OpLookup {
		return fmt.Sprintf("%s (%s)", a.When(e), a.cell(e))
	}
	return a.When(e)
}

// cell names the place that a field or a matrix is read from.
func (a *Auditor) cell(e *ir.Expr) string {
	if e.Op == ir.OpLookup {
		return fmt.Sprintf("%s, the pair %q and %q", e.Matrix.Source, a.value(e.Args[0]), a.value(e.Args[1]))
	}
	return fieldCell(e.Field, int(a.Machine.Scalar(e.Args[0])().N))
}

// WhyBlank names the empty cell that makes e blank under the machine's bindings.
func (a *Auditor) WhyBlank(e *ir.Expr) string {
	if e.Op == ir.OpIf {
		if a.Machine.Scalar(e.Args[0])().True() {
			return a.WhyBlank(e.Args[1])
		}
		if test := e.Args[0]; test.Op == ir.OpKnown && e.Args[2].Op == ir.OpConst {
			return a.WhyBlank(test.Args[0]) // a blank that only passes another on
		}
		return a.WhyBlank(e.Args[2])
	}
	for _, arg := range e.Args {
		if a.Machine.Scalar(arg)().Blank() {
			return a.WhyBlank(arg)
		}
	}
	if e.Op == ir.OpField || e.Op == ir.OpLookup {
		return a.cell(e) + " is empty"
	}
	return "the parameter " + a.report.Source(report.Span(e.Pos)) + " is not set"
}
