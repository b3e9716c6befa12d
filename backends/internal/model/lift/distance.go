package lift

import (
	"math"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

// shortfall returns an amount that is zero exactly when e is false or zero. Where
// numbers are compared it is the distance to go, which shows a search the way.
func (b *builder) shortfall(e *ir.Expr) *ir.Expr {
	if amount := b.distance(e); amount != nil {
		return amount
	}
	return e
}

// distance returns how far a condition is from being false, or nil if it has no measure.
func (b *builder) distance(e *ir.Expr) *ir.Expr {
	if !e.Decided {
		return nil
	}
	e = b.canonical(e)
	test, negated := e, e.Op == ir.OpNot
	if negated {
		test = e.Args[0]
	}
	switch {
	case test.Op == ir.OpLt || test.Op == ir.OpLe || test.Op == ir.OpEq && negated:
		return comparisonDistance(test, negated)
	case test.Op == ir.OpIn && !test.Args[1].Decided && !test.Args[0].Optional && isMeasurable(test.Args[0]):
		if negated {
			return b.distanceTo(test.Args[0], test.Args[1])
		}
		return depthIn(test.Args[0], test.Args[1])
	case test.Op == ir.OpAnd && negated:
		return b.distanceOfAny(negations(test.Args))
	case e.Op == ir.OpOr:
		return b.distanceOfAny(e.Args)
	case e.Op == ir.OpAnd:
		return b.distanceOfAll(expr.Conjuncts(e))
	case e.Op == ir.OpIf && !e.Optional:
		if b.distance(e.Args[1]) != nil || b.distance(e.Args[2]) != nil {
			return expr.IfElse(e.Args[0], b.shortfall(e.Args[1]), b.shortfall(e.Args[2]))
		}
	}
	return nil
}

func isMeasurable(e *ir.Expr) bool {
	return !e.Type.Set && e.Range.Den != 0 && e.Type.Kind != ir.KindText && e.Type.Kind != ir.KindEntity
}

func hinge(e *ir.Expr) *ir.Expr { return expr.Arithmetic(ir.OpGreatest, expr.Zero, e) }

func minus(a, b *ir.Expr) *ir.Expr { return expr.Arithmetic(ir.OpSub, a, b) }

func magnitude(e *ir.Expr) *ir.Expr {
	return expr.Operation(ir.OpAbs, expr.NumberType, ir.Range{High: max(-e.Range.Low, e.Range.High), Den: e.Range.Den}, nil, e)
}

func comparisonDistance(test *ir.Expr, negated bool) *ir.Expr {
	low, high := test.Args[0], test.Args[1]
	if negated {
		low, high = high, low
	}
	gap := minus(high, low)
	if gap.Range.Den == 0 || !isMeasurable(low) {
		return nil
	}
	var amount *ir.Expr
	switch {
	case test.Op == ir.OpEq:
		amount = magnitude(gap)
	case (test.Op == ir.OpLt) != negated:
		amount = hinge(gap)
	default:
		amount = hinge(expr.Arithmetic(ir.OpAdd, gap, expr.Constant(ir.Value{N: 1, D: gap.Range.Den})))
	}
	for _, operand := range test.Args {
		if operand.Optional {
			amount = expr.IfElse(expr.Condition(ir.OpKnown, operand), amount, expr.Constant(ir.Truth(negated)))
		}
	}
	return amount
}

// distanceTo returns how far a number is from the nearest member of a data set.
func (b *builder) distanceTo(x, set *ir.Expr) *ir.Expr {
	if low, high := endsOf(x, set); low != nil {
		return expr.Arithmetic(ir.OpAdd, hinge(minus(low, x)), hinge(minus(x, high)))
	}
	member := b.newVar(set.Type.Member())
	use := expr.Variable(member)
	use.Range = set.Range
	gap := minus(x, use)
	gap.Range.Low, gap.Range.High = x.Range.Low-set.Range.High, x.Range.High-set.Range.Low
	// Each member takes a few nodes.
	const mostMembers = 64
	if gap = magnitude(gap); gap.Range.Den == 0 || math.IsInf(gap.Range.High, 1) || b.cardinality(set) > mostMembers {
		return nil
	}
	nearest := expr.Operation(ir.OpMin, expr.NumberType, gap.Range, []ir.Clause{{Vars: []*ir.Var{member}, Set: set}}, gap)
	return expr.IfElse(expr.Positive(expr.Size(set)), nearest, expr.One)
}

// depthIn returns how far a number is from leaving a data set that is a range.
func depthIn(x, set *ir.Expr) *ir.Expr {
	low, high := endsOf(x, set)
	if low == nil {
		return nil
	}
	return hinge(expr.Arithmetic(ir.OpAdd, expr.Arithmetic(ir.OpLeast, minus(x, low), minus(high, x)), expr.One))
}

// endsOf returns the ends of a set, if x is whole and the set is all whole numbers between them.
func endsOf(x, set *ir.Expr) (low, high *ir.Expr) {
	switch r := set.Range; {
	case x.Range.Den != 1:
	case set.Op == ir.OpRange && set.Args[0].Range.Den == 1 && set.Args[1].Range.Den == 1:
		return set.Args[0], set.Args[1]
	case set.Op == ir.OpConstSet && r.Den == 1 && float64(len(set.Members)) == r.High-r.Low+1:
		return expr.Whole(int(r.Low)), expr.Whole(int(r.High))
	}
	return nil, nil
}

// distanceOfAny adds up the distances of a disjunction's parts.
func (b *builder) distanceOfAny(parts []*ir.Expr) *ir.Expr {
	total, measured := expr.Zero, false
	for i := len(parts) - 1; i >= 0; i-- {
		if !parts[i].Decided {
			total = expr.IfElse(parts[i], expr.One, total) // it guards those that follow
			continue
		}
		total = expr.Arithmetic(ir.OpAdd, b.shortfall(expr.And(parts[i])), total)
		measured = measured || b.isGraded(parts[i])
	}
	if !measured {
		return nil
	}
	return total
}

// distanceOfAll takes the least of the distances of a conjunction's parts, where
// those that have none all hold.
func (b *builder) distanceOfAll(parts []*ir.Expr) *ir.Expr {
	var gates []*ir.Expr
	var least *ir.Expr
	for _, part := range parts {
		switch {
		case !b.isGraded(part):
			gates = append(gates, part)
		case least == nil:
			least = b.distance(part)
		default:
			least = expr.Arithmetic(ir.OpLeast, least, b.distance(part))
		}
	}
	if least == nil || len(gates) == 0 {
		return least
	}
	return expr.IfElse(expr.And(gates...), least, expr.Zero)
}

// isGraded reports whether a condition's distance is worth its nodes inside a
// larger condition. That of "there is one" is seldom more than 1.
func (b *builder) isGraded(e *ir.Expr) bool {
	test := b.canonical(e)
	if test.Op == ir.OpNot {
		test = test.Args[0]
	}
	return countTested(test) == nil && b.distance(e) != nil
}
