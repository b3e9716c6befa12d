package lift

import (
	"math"
	"slices"

	"asgc/compile/ir"
)

// This file makes and inspects expressions.

var (
	numberType = ir.Type{Kind: ir.KindNumber}
	zero, one  = constant(ir.Int(0)), constant(ir.Int(1))
	unbounded  = ir.Range{Low: math.Inf(-1), High: math.Inf(1)}
)

func constant(v ir.Value) *ir.Expr {
	return &ir.Expr{Op: ir.OpConst, Type: numberType, Value: v, Range: ir.Range{Low: v.Float(), High: v.Float(), Den: v.D}}
}

func variable(v *ir.Var) *ir.Expr {
	return &ir.Expr{Op: ir.OpVar, Type: v.Type, Var: v, Range: ir.Range{Low: unbounded.Low, High: unbounded.High, Den: 1}}
}

func operation(op ir.Op, t ir.Type, r ir.Range, clauses []ir.Clause, args ...*ir.Expr) *ir.Expr {
	e := &ir.Expr{Op: op, Type: t, Range: r, Clauses: clauses, Args: args}
	e.Children(func(child *ir.Expr) { e.Decided = e.Decided || child.Decided })
	return e
}

func condition(op ir.Op, args ...*ir.Expr) *ir.Expr {
	return operation(op, ir.Type{Kind: ir.KindBool}, ir.Range{High: 1, Den: 1}, nil, args...)
}

func not(e *ir.Expr) *ir.Expr {
	if e.Op == ir.OpNot && !e.Args[0].Optional {
		return e.Args[0]
	}
	return condition(ir.OpNot, e)
}

func and(args ...*ir.Expr) *ir.Expr {
	if len(args) == 1 && !args[0].Optional {
		return args[0]
	}
	return condition(ir.OpAnd, args...)
}

func positive(e *ir.Expr) *ir.Expr { return condition(ir.OpLt, zero, e) }

// arithmetic makes an operation of two numbers, and knows nothing of its range.
func arithmetic(op ir.Op, a, b *ir.Expr) *ir.Expr {
	r := unbounded
	switch op {
	case ir.OpMul:
		r.Den = a.Range.Den * b.Range.Den
	case ir.OpDiv:
	default:
		r.Den = ir.LCM(a.Range.Den, b.Range.Den)
	}
	return operation(op, numberType, r, nil, a, b)
}

func ifElse(test, yes, no *ir.Expr) *ir.Expr {
	r := ir.Range{
		Low: min(yes.Range.Low, no.Range.Low), High: max(yes.Range.High, no.Range.High),
		Den: ir.LCM(yes.Range.Den, no.Range.Den),
	}
	e := operation(ir.OpIf, yes.Type, r, nil, test, yes, no)
	e.Optional = yes.Optional || no.Optional
	return e
}

func sum(body *ir.Expr, clauses []ir.Clause) *ir.Expr {
	if len(clauses) == 0 {
		return body
	}
	r := unbounded
	if r.Den = body.Range.Den; body.Range.Low >= 0 {
		r.Low = 0
	}
	return operation(ir.OpSum, numberType, r, clauses, body)
}

func size(set *ir.Expr) *ir.Expr {
	return operation(ir.OpSize, numberType, ir.Range{High: math.Inf(1), Den: 1}, nil, set)
}

func setOperation(op ir.Op, a, b *ir.Expr) *ir.Expr { return operation(op, a.Type, a.Range, nil, a, b) }

func isConstant(e *ir.Expr, n int64) bool {
	return e.Op == ir.OpConst && !e.Value.Blank() && e.Value.N == n*e.Value.D
}

func isEveryEntity(set *ir.Expr) bool {
	return set.Op == ir.OpConstSet && set.Type.Kind == ir.KindEntity && len(set.Members) == set.Type.Entity.Len()
}

// conjuncts returns the conditions that must all hold for e to hold.
func conjuncts(e *ir.Expr) []*ir.Expr {
	if e == nil {
		return nil
	}
	if e.Op != ir.OpAnd {
		return []*ir.Expr{e}
	}
	var all []*ir.Expr
	for _, arg := range e.Args {
		all = append(all, conjuncts(arg)...)
	}
	return all
}

// same reports whether two expressions are written alike.
func same(a, b *ir.Expr) bool {
	if a == b {
		return true
	}
	return a.Op == b.Op && a.Type == b.Type && a.Value == b.Value && a.Var == b.Var && a.Field == b.Field &&
		a.Matrix == b.Matrix && a.Assign == b.Assign && a.Side == b.Side && len(a.Clauses)+len(b.Clauses) == 0 &&
		slices.Equal(a.Members, b.Members) && slices.EqualFunc(a.Args, b.Args, same)
}

func contains(e *ir.Expr, wanted func(*ir.Expr) bool) bool {
	found := wanted(e)
	e.Children(func(child *ir.Expr) { found = found || contains(child, wanted) })
	return found
}

func mentions(e *ir.Expr, vars ...*ir.Var) bool {
	return contains(e, func(part *ir.Expr) bool { return part.Op == ir.OpVar && slices.Contains(vars, part.Var) })
}

// needsGuard reports whether e might fault if evaluated outside the conditions around it.
func needsGuard(e *ir.Expr) bool {
	return contains(e, func(part *ir.Expr) bool {
		switch part.Op {
		case ir.OpDiv, ir.OpMod, ir.OpPow, ir.OpSqrt, ir.OpByID:
			return true
		case ir.OpNeg, ir.OpAdd, ir.OpSub, ir.OpMul, ir.OpAbs, ir.OpCeil, ir.OpFloor, ir.OpRound,
			ir.OpHypot, ir.OpHaversine, ir.OpRange:
			return slices.ContainsFunc(part.Args, func(arg *ir.Expr) bool { return arg.Optional })
		default:
			return false
		}
	})
}

// replace returns a copy of e in which every part for which with returns an
// expression is replaced by it.
func replace(e *ir.Expr, with func(*ir.Expr) *ir.Expr) *ir.Expr {
	if e == nil {
		return nil
	}
	if other := with(e); other != nil {
		return other
	}
	out := *e
	out.Args, out.Clauses, out.Decided = slices.Clone(e.Args), slices.Clone(e.Clauses), e.Op == ir.OpAssigned
	for i, arg := range e.Args {
		out.Args[i] = replace(arg, with)
	}
	for i, clause := range e.Clauses {
		out.Clauses[i].Set, out.Clauses[i].If = replace(clause.Set, with), replace(clause.If, with)
	}
	out.Children(func(child *ir.Expr) { out.Decided = out.Decided || child.Decided })
	return &out
}
