// Package expr makes and inspects expressions, for the stages that rewrite a checked model.
package expr

import (
	"math"
	"slices"

	"asgc/compile/ir"
)

// Types and constants that many expressions share.
var (
	NumberType = ir.Type{Kind: ir.KindNumber}
	Zero       = Constant(ir.Int(0))
	One        = Constant(ir.Int(1))
	unbounded  = ir.Range{Low: math.Inf(-1), High: math.Inf(1)}
)

// Constant returns a number.
func Constant(v ir.Value) *ir.Expr {
	return &ir.Expr{Op: ir.OpConst, Type: NumberType, Value: v, Range: ir.Range{Low: v.Float(), High: v.Float(), Den: v.D}}
}

// Variable returns a use of a name.
func Variable(v *ir.Var) *ir.Expr {
	return &ir.Expr{Op: ir.OpVar, Type: v.Type, Var: v, Range: ir.Range{Low: unbounded.Low, High: unbounded.High, Den: 1}}
}

// Operation returns an expression that is decided if a part of it is.
func Operation(op ir.Op, t ir.Type, r ir.Range, clauses []ir.Clause, args ...*ir.Expr) *ir.Expr {
	e := &ir.Expr{Op: op, Type: t, Range: r, Clauses: clauses, Args: args}
	e.Children(func(child *ir.Expr) { e.Decided = e.Decided || child.Decided })
	return e
}

// Condition returns an operation that is true or false.
func Condition(op ir.Op, args ...*ir.Expr) *ir.Expr {
	return Operation(op, ir.Type{Kind: ir.KindBool}, ir.Range{High: 1, Den: 1}, nil, args...)
}

// Not returns the negation of e.
func Not(e *ir.Expr) *ir.Expr {
	if e.Op == ir.OpNot && !e.Args[0].Optional {
		return e.Args[0]
	}
	return Condition(ir.OpNot, e)
}

// And returns the conjunction, which is never blank.
func And(args ...*ir.Expr) *ir.Expr {
	if len(args) == 1 && !args[0].Optional {
		return args[0]
	}
	return Condition(ir.OpAnd, args...)
}

// Positive returns "0 < e".
func Positive(e *ir.Expr) *ir.Expr { return Condition(ir.OpLt, Zero, e) }

// Arithmetic makes an operation of two numbers, and knows nothing of its range.
func Arithmetic(op ir.Op, a, b *ir.Expr) *ir.Expr {
	r := unbounded
	switch op {
	case ir.OpMul:
		r.Den = a.Range.Den * b.Range.Den
	case ir.OpDiv:
	default:
		r.Den = ir.LCM(a.Range.Den, b.Range.Den)
	}
	return Operation(op, NumberType, r, nil, a, b)
}

// IfElse returns a choice between two values.
func IfElse(test, yes, no *ir.Expr) *ir.Expr {
	r := ir.Range{
		Low: min(yes.Range.Low, no.Range.Low), High: max(yes.Range.High, no.Range.High),
		Den: ir.LCM(yes.Range.Den, no.Range.Den),
	}
	e := Operation(ir.OpIf, yes.Type, r, nil, test, yes, no)
	e.Optional = yes.Optional || no.Optional
	return e
}

// Sum returns the sum of body over the clauses, or body if there are none.
func Sum(body *ir.Expr, clauses []ir.Clause) *ir.Expr {
	if len(clauses) == 0 {
		return body
	}
	r := unbounded
	if r.Den = body.Range.Den; body.Range.Low >= 0 {
		r.Low = 0
	}
	return Operation(ir.OpSum, NumberType, r, clauses, body)
}

// Size returns the number of a set's members.
func Size(set *ir.Expr) *ir.Expr {
	return Operation(ir.OpSize, NumberType, ir.Range{High: math.Inf(1), Den: 1}, nil, set)
}

// SetOperation returns an intersection or a difference.
func SetOperation(op ir.Op, a, b *ir.Expr) *ir.Expr { return Operation(op, a.Type, a.Range, nil, a, b) }

// IsConstant reports whether e is the number n.
func IsConstant(e *ir.Expr, n int64) bool {
	return e.Op == ir.OpConst && !e.Value.Blank() && e.Value.N == n*e.Value.D
}

// IsEveryEntity reports whether the set is all entities of a type.
func IsEveryEntity(set *ir.Expr) bool {
	return set.Op == ir.OpConstSet && set.Type.Kind == ir.KindEntity && len(set.Members) == set.Type.Entity.Len()
}

// Conjuncts returns the conditions that must all hold for e to hold.
func Conjuncts(e *ir.Expr) []*ir.Expr {
	if e == nil {
		return nil
	}
	if e.Op != ir.OpAnd {
		return []*ir.Expr{e}
	}
	var all []*ir.Expr
	for _, arg := range e.Args {
		all = append(all, Conjuncts(arg)...)
	}
	return all
}

// Same reports whether two expressions are written alike.
func Same(a, b *ir.Expr) bool {
	if a == b {
		return true
	}
	return a.Op == b.Op && a.Type == b.Type && a.Value == b.Value && a.Var == b.Var && a.Field == b.Field &&
		a.Matrix == b.Matrix && a.Assign == b.Assign && a.Side == b.Side && len(a.Clauses)+len(b.Clauses) == 0 &&
		slices.Equal(a.Members, b.Members) && slices.EqualFunc(a.Args, b.Args, Same)
}

// Contains reports whether e or a part of it is wanted.
func Contains(e *ir.Expr, wanted func(*ir.Expr) bool) bool {
	found := wanted(e)
	e.Children(func(child *ir.Expr) { found = found || Contains(child, wanted) })
	return found
}

// Mentions reports whether e uses one of the names.
func Mentions(e *ir.Expr, vars ...*ir.Var) bool {
	return Contains(e, func(part *ir.Expr) bool { return part.Op == ir.OpVar && slices.Contains(vars, part.Var) })
}

// NeedsGuard reports whether e might fault if evaluated outside the conditions around it.
func NeedsGuard(e *ir.Expr) bool {
	return Contains(e, func(part *ir.Expr) bool {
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

// Replace returns a copy of e in which every part for which with returns an
// expression is replaced by it.
func Replace(e *ir.Expr, with func(*ir.Expr) *ir.Expr) *ir.Expr {
	if e == nil {
		return nil
	}
	if other := with(e); other != nil {
		return other
	}
	out := *e
	out.Args, out.Clauses, out.Decided = slices.Clone(e.Args), slices.Clone(e.Clauses), e.Op == ir.OpAssigned
	for i, arg := range e.Args {
		out.Args[i] = Replace(arg, with)
	}
	for i, clause := range e.Clauses {
		out.Clauses[i].Set, out.Clauses[i].If = Replace(clause.Set, with), Replace(clause.If, with)
	}
	out.Children(func(child *ir.Expr) { out.Decided = out.Decided || child.Decided })
	return &out
}
