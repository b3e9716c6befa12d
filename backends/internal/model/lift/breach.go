package lift

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

// breach returns terms, none negative, that are all zero exactly when t times e
// is. e is a condition or a count. Splitting a hard rule as far as it goes
// gives each part a penalty of its own, and shows which pairs are inadmissible.
func (x expander) breach(t term, e *ir.Expr) []term {
	e = x.canonical(e)
	if !e.Decided {
		return []term{t.times(e)}
	}
	terms, ok := x.splitBreach(t, e)
	return x.orWhole(t, e, terms, ok)
}

func (x expander) splitBreach(t term, e *ir.Expr) ([]term, bool) {
	switch {
	case isCount(e):
		if t, tests, body, ok := x.open(t, e); ok {
			return x.gatedBreach(t, tests, body), true
		}
	case x.purpose == inGeneral:
	case x.repeatsIn(e) != nil:
		return x.splitBreach(t, x.repeatsIn(e))
	case countTested(e) != nil:
		return x.splitBreach(t, countTested(e))
	case e.Op == ir.OpAnd:
		return x.gatedBreach(t, e.Args, expr.One), true
	case e.Op == ir.OpOr:
		return x.eachBreach(t, e.Args), true
	case e.Op == ir.OpNot && e.Args[0].Op == ir.OpAnd:
		return x.eachBreach(t, negations(e.Args[0].Args)), true
	case e.Op == ir.OpIf && !e.Args[0].Decided:
		return append(x.breach(t.times(e.Args[0]), e.Args[1]), x.breach(t.times(expr.Not(e.Args[0])), e.Args[2])...), true
	default:
		if t, ok := x.assume(t, e); ok {
			return []term{t}, true
		}
	}
	return nil, false
}

func (x expander) gatedBreach(t term, tests []*ir.Expr, body *ir.Expr) []term {
	if body.Type.Kind == ir.KindBool {
		tests, body = append(slices.Clip(tests), body), expr.One
	}
	t, others := x.assumeAll(t, tests)
	switch {
	case len(others) == 0:
		return x.breach(t, body)
	case len(others) == 1 && body == expr.One:
		return x.breach(t, others[0])
	}
	return t.leaving(expr.IfElse(expr.And(others...), body, expr.Zero))
}

// eachBreach splits a disjunction. Its data parts guard those that follow.
func (x expander) eachBreach(t term, parts []*ir.Expr) []term {
	var terms []term
	for _, part := range parts {
		terms = append(terms, x.breach(t, part)...)
		if !part.Decided {
			t = t.times(expr.Not(part))
		}
	}
	return terms
}
