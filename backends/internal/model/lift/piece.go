package lift

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

// A piece is a rule, or a part of one that can be lifted by itself.
type piece struct {
	*ir.Rule
	index   int  // of the whole in the model's rules
	general bool // it is left to the evaluator
}

// smaller returns what to lift in place of a piece that does not fit the
// kernels: its parts, or else the same piece for the evaluator. So one large
// term does not slow down the rest of its rule.
func (p piece) smaller() []piece {
	with := func(verb ir.Verb, body *ir.Expr, clauses ...ir.Clause) piece {
		rule := *p.Rule
		rule.Verb, rule.Body, rule.Clauses = verb, body, slices.Concat(p.Clauses, clauses)
		return piece{Rule: &rule, index: p.index}
	}
	body, adds := p.Body, p.Verb == ir.Minimize || p.Verb == ir.Maximize
	switch {
	case !body.Decided || slices.ContainsFunc(body.Args, func(arg *ir.Expr) bool { return arg.Optional }):
	case adds && body.Op == ir.OpAdd:
		return []piece{with(p.Verb, body.Args[0]), with(p.Verb, body.Args[1])}
	case adds && body.Op == ir.OpSub:
		return []piece{with(p.Verb, body.Args[0]), with(ir.Minimize+ir.Maximize-p.Verb, body.Args[1])}
	case adds && body.Op == ir.OpSum:
		if parts := with(p.Verb, body.Args[0], body.Clauses...).smaller(); len(parts) > 1 {
			return parts
		}
	case (p.Verb == ir.Require && body.Op == ir.OpAnd || p.Verb == ir.Forbid && body.Op == ir.OpOr) && !expr.NeedsGuard(body):
		parts := make([]piece, len(body.Args))
		for i, arg := range body.Args {
			parts[i] = with(p.Verb, arg)
		}
		return parts
	}
	p.general = true
	return []piece{p}
}
