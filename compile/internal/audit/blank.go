package audit

import (
	"fmt"

	"asgc/compile/internal/report"
	"asgc/compile/ir"
)

// blanks warns where an empty cell makes a rule or a preference fail. In a
// spreadsheet an empty "earliest start" means that any start will do, but a
// comparison with a blank is false. Each question may take so many steps.
func (a *Auditor) blanks(rule *ir.Rule, steps int) {
	if rule.Verb != ir.Require && rule.Verb != ir.Prefer {
		return
	}
	needed(rule.Body, (*path)(nil).through(rule.Clauses, nil), func(condition *ir.Expr, p *path) {
		for _, operand := range blankOperands(condition, rule.Verb) {
			value, q := a.Machine.Scalar(operand), a.along(p)
			q.tests = append(q.tests, a.testOf(operand, func() bool { return value().Blank() }))
			if a.steps = steps; a.ask(q, a.Free(operand)) != found {
				continue
			}
			at, effect := report.Span(operand.Pos), "fails"
			if condition.Args[0].Type.Set {
				effect = "asks for an empty set"
			}
			a.report.Warn(at, fmt.Sprintf(`if a blank means that anything will do, add "if known(%s)" to the clauses`, a.report.Source(at)),
				"%q %s where this is blank: %s", rule.Name, effect, a.WhyBlank(operand))
		}
	})
}

// needed calls visit on each part of a condition that fails the whole if it is
// reached and false, with the path that leads to it.
func needed(e *ir.Expr, p *path, visit func(*ir.Expr, *path)) {
	switch e.Op {
	case ir.OpAnd, ir.OpOr:
		for i, arg := range e.Args {
			if e.Op == ir.OpAnd || i == len(e.Args)-1 {
				needed(arg, p, visit)
			}
			p = p.when(arg, e.Op == ir.OpAnd)
		}
	case ir.OpAll:
		needed(e.Args[0], p.through(e.Clauses, nil), visit)
	default:
		visit(e, p)
	}
}

// blankOperands returns the fields in a comparison that are data and may be blank.
// A preference for a blank wish is left out, since it costs the same in every assignment.
func blankOperands(condition *ir.Expr, verb ir.Verb) []*ir.Expr {
	ordered := condition.Op == ir.OpLt || condition.Op == ir.OpLe
	if !ordered && condition.Op != ir.OpEq && condition.Op != ir.OpIn {
		return nil
	}
	var operands []*ir.Expr
	for _, arg := range condition.Args {
		if condition.Op == ir.OpEq && arg.Op == ir.OpAssigned {
			arg = arg.Args[0]
		} else if arg.Type.Set || !ordered && verb == ir.Prefer {
			continue
		}
		if arg.Op == ir.OpField && arg.Optional && !arg.Decided {
			operands = append(operands, arg)
		}
	}
	return operands
}
