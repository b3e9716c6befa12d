package lower

import (
	"slices"

	"asgc/compile/eval"
	"asgc/compile/internal/check"
	"asgc/compile/internal/load"
	"asgc/compile/internal/measure"
	"asgc/compile/internal/report"
	"asgc/compile/ir"
)

var numberType = ir.Type{Kind: ir.KindNumber}

// A loweredKey keeps an expression that is used twice shared.
type loweredKey struct {
	expr *check.Expr
	mode measure.Mode
}

// expr returns a finished expression, or nil.
func (l *lowerer) expr(e *check.Expr) *ir.Expr {
	if e.Original != nil {
		e = e.Original
	}
	key := loweredKey{e, l.measure.Mode}
	if lowered, done := l.guarded[key]; done {
		return lowered
	}
	lowered, done := l.lowered[key]
	if done && (lowered == nil || !l.measure.CanNarrow(lowered)) || l.ctx.Err() != nil {
		return lowered
	}
	if first := l.lowered[loweredKey{e, measure.Modes[0]}]; first != nil && first.Op == ir.OpConst {
		lowered = l.measure.Constant(first.Type, first.Value, first.Pos) // which spares folding it again
	} else {
		lowered = l.fresh(e)
	}
	if done || lowered != nil && l.measure.Narrowed(lowered) && l.guarded != nil {
		l.guarded[key] = lowered
	} else {
		l.lowered[key] = lowered
	}
	return lowered
}

// guard lowers what follows knowing that a condition holds, or that it does not.
func (l *lowerer) guard(condition *ir.Expr, holds bool) {
	if before := l.measure.Assumptions(); condition != nil {
		if l.measure.Assume(condition, holds); l.measure.Assumptions() > before {
			l.guarded = map[loweredKey]*ir.Expr{}
		}
	}
}

// scope returns a function that ends the guards which begin before it is called.
func (l *lowerer) scope() (end func()) {
	assumptions, guarded := l.measure.Assumptions(), l.guarded
	return func() {
		l.measure.Retract(assumptions)
		l.guarded = guarded
	}
}

func (l *lowerer) fresh(e *check.Expr) *ir.Expr {
	out := &ir.Expr{Op: e.Op, Type: e.Type, Pos: report.Pos(e), Value: e.Value, Var: e.Var, Side: e.Side}
	ok := true
	switch e.Op {
	case check.OpParam:
		values, known := l.param(e.Param)
		if !known {
			return nil
		}
		return l.constant(out, values)
	case check.OpEntities:
		if !l.hasIDs(e.Entity.Into) {
			return nil
		}
		return l.measure.All(e.Entity.Into)
	case check.OpText:
		return l.constant(out, []ir.Value{l.text(e.Text)})
	case ir.OpField, ir.OpPosition:
		out.Field = l.field(e.Field)
		ok = out.Field != nil
	case ir.OpLookup:
		out.Matrix = l.matrix(e.Matrix)
		ok = out.Matrix != nil
	case ir.OpAssigned:
		out.Assign = l.assigns[e.Assign]
		ok = out.Assign != nil
	case ir.OpByID:
		ok = l.hasIDs(e.Entity.Into)
	}
	if !l.parts(e, out) || !ok {
		return nil
	}
	if e.Single && !l.isSingle(out) {
		return nil
	}
	if out = l.operation(out); out != nil && e.Whole && out.Range.Den != 1 {
		l.report.Error(e, "round them, or count in a smaller unit", "runs needs whole numbers or dates, but these may not be whole")
		return nil
	}
	return out
}

// isSingle reports whether a decided set has one member in every valid assignment.
func (l *lowerer) isSingle(set *ir.Expr) bool {
	role, one := &set.Assign.Roles[set.Side], ir.Sizes{{Least: 1, Most: 1}}
	switch {
	case slices.ContainsFunc(role.Sizes, func(s ir.Sizes) bool { return !slices.Equal(s, one) }):
		l.report.Error(report.Span(set.Pos), check.NotSingleHint, check.NotSingle, role, role.Written)
	case role.Owner.Len() == 0 && set.Args[0].Op != ir.OpVar:
		l.report.Error(report.Span(set.Pos), check.NotSingleHint, "only needs some %s, but there is none", role.Owner.Name)
	default:
		return true
	}
	return false
}

func (l *lowerer) constant(out *ir.Expr, values []ir.Value) *ir.Expr {
	if !out.Type.Set {
		return l.measure.Constant(out.Type, values[0], out.Pos)
	}
	return l.measure.Finish(&ir.Expr{Op: ir.OpConstSet, Type: out.Type, Members: values, Pos: out.Pos})
}

// parts lowers the clauses and operands of e into out, and reports whether all
// are sound. It leaves out those that a constant condition keeps from being reached.
func (l *lowerer) parts(e *check.Expr, out *ir.Expr) (ok bool) {
	end := l.scope()
	defer end()
	if out.Clauses, ok = l.clauses(e.Clauses); !ok {
		return false
	}
	for i, arg := range e.Args {
		if i > 0 && out.Args[0] != nil && out.Args[0].Op == ir.OpConst {
			holds := out.Args[0].Value.True()
			if e.Op == ir.OpIf && holds != (i == 1) || e.Op == ir.OpAnd && !holds || e.Op == ir.OpOr && holds {
				continue
			}
		}
		switch {
		case i > 0 && e.Op == ir.OpIf:
			end()
			l.guard(out.Args[0], i == 1)
		case i > 0 && (e.Op == ir.OpAnd || e.Op == ir.OpOr):
			l.guard(out.Args[len(out.Args)-1], e.Op == ir.OpAnd)
		}
		out.Args = append(out.Args, l.expr(arg))
	}
	return !slices.Contains(out.Args, nil)
}

// operation finishes an expression whose parts are lowered.
func (l *lowerer) operation(e *ir.Expr) *ir.Expr {
	switch {
	case e.Op == ir.OpIf && len(e.Args) == 2:
		if taken := e.Args[1]; taken.Type == e.Type {
			return taken
		}
		e.Args = append(e.Args, e.Args[1]) // the choice turns a condition into a number
	case e.Op == check.OpParse:
		return l.moment(e)
	case e.Op == ir.OpByID && e.Args[0].Op == ir.OpConst && !e.Args[0].Optional:
		index, err := l.loader.Find(e.Type.Entity, eval.Format(l.model, e.Args[0].Type, e.Args[0].Value))
		if err != nil {
			return l.fail(e.Args[0], err)
		}
		return l.measure.Constant(e.Type, ir.Int(int64(index)), e.Pos)
	case e.Op == ir.OpPow && e.Args[0].Decided && (e.Args[1].Range.Den != 1 || e.Args[1].Range.Low < 0):
		l.report.Error(report.Span(e.Args[1].Pos), "", "the exponent of a decided number must be whole and not negative")
		return nil
	}
	return l.measure.Finish(e)
}

// moment reads the text in date(…), time(…) or datetime(…).
func (l *lowerer) moment(e *ir.Expr) *ir.Expr {
	text := e.Args[0]
	if text.Op != ir.OpConst {
		l.report.Error(report.Span(text.Pos), "declare the field as a date, time or datetime", "only a fixed text can be read as a date or time")
		return nil
	}
	if text.Optional {
		return l.measure.Constant(e.Type, ir.Value{}, text.Pos)
	}
	values, err := l.loader.Parse(l.model.Texts[text.Value.N], load.Type{Type: e.Type})
	if err != nil {
		return l.fail(text, err)
	}
	return l.measure.Constant(e.Type, values[0], e.Pos)
}

// fail reports an error from the loader at an expression, and returns nil.
func (l *lowerer) fail(at *ir.Expr, err error) *ir.Expr {
	d := diagnosticOf(err)
	l.report.Error(report.Span(at.Pos), d.Hint, "%s", d.Message)
	return nil
}

// clauses lowers a loop. Its conditions guard what follows until the scope ends.
func (l *lowerer) clauses(list []check.Clause) ([]ir.Clause, bool) {
	var out []ir.Clause
	for _, c := range list {
		clause := ir.Clause{Vars: c.Vars, Walk: c.Walk, Set: l.expr(c.Set)}
		if clause.Set == nil {
			return nil, false
		}
		for _, v := range c.Vars {
			l.measure.Bind(v, clause.Set)
		}
		if c.If != nil {
			if clause.If = l.expr(c.If); clause.If == nil {
				return nil, false
			}
			if l.guard(clause.If, true); clause.If.Op == ir.OpConst && clause.If.Value.True() {
				clause.If = nil
			}
		}
		out = append(out, clause)
	}
	return out, true
}
