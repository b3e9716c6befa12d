package ground

import (
	"fmt"

	"asgc/compile/ir"
)

// scalar grounds an expression that is not a set.
func (b *builder) scalar(e *ir.Expr) scalar {
	if !e.Decided {
		return scalarOf(b.data(e))
	}
	switch e.Op {
	case ir.OpField, ir.OpLookup:
		return b.scalarOfCases(b.cases(e))
	case ir.OpIf:
		return b.choose(e)
	case ir.OpKnown, ir.OpNot, ir.OpAnd, ir.OpOr, ir.OpEq, ir.OpLt, ir.OpLe, ir.OpIn, ir.OpAny, ir.OpAll:
		return certain(whole(b.condition(e).affine()))
	case ir.OpRound6:
		return b.sixPlaces(e)
	case ir.OpLeast, ir.OpGreatest:
		var candidates []candidate
		for _, arg := range e.Args {
			if s := b.scalar(arg); s.known != never {
				candidates = append(candidates, candidate{s.number, s.known})
			}
		}
		return certain(b.extreme(candidates, direction(e.Op)))
	case ir.OpSize, ir.OpSum, ir.OpMean, ir.OpMin, ir.OpMax:
		return b.aggregate(e)
	default:
		return certain(b.arithmetic(e))
	}
}

// direction returns 1 for the operations that take the greatest, else -1.
func direction(op ir.Op) int64 {
	if op == ir.OpGreatest || op == ir.OpMax {
		return 1
	}
	return -1
}

func (b *builder) arithmetic(e *ir.Expr) number {
	n := b.scalar(e.Args[0]).number
	switch e.Op {
	case ir.OpNeg:
		return n.negated()
	case ir.OpAdd:
		return n.plus(b.scalar(e.Args[1]).number)
	case ir.OpSub:
		return n.minus(b.scalar(e.Args[1]).number)
	case ir.OpMul:
		if n.zero() {
			return n
		}
		m := b.scalar(e.Args[1]).number
		return fraction(b.product(n.top, m.top), multiply(n.den, m.den))
	case ir.OpDiv:
		return n.times(inverse(b.data(e.Args[1])))
	case ir.OpMod:
		return b.modulo(n, b.data(e.Args[1]))
	case ir.OpPow:
		return b.raised(n, max(b.data(e.Args[1]).Reduced().N, 0))
	case ir.OpAbs:
		return fraction(b.greatest(n.top, n.top.times(-1)), n.den)
	case ir.OpCeil:
		return whole(b.ceil(n.top, n.den))
	case ir.OpFloor:
		return whole(b.floor(n.top, n.den))
	case ir.OpRound:
		return whole(b.round(n))
	default:
		panic(fmt.Sprintf("operation %d cannot be a decided scalar", e.Op))
	}
}

func (b *builder) choose(e *ir.Expr) scalar {
	when := b.condition(e.Args[0])
	if when.atom() == 0 {
		return b.scalar(e.Args[1+when])
	}
	yes, no := b.scalar(e.Args[1]), b.scalar(e.Args[2])
	den := commonDen(yes.den, no.den)
	p, q := yes.scaled(den), no.scaled(den)
	var top affine
	if p.fixed() {
		top = p.plus(b.gate(when.not(), q.minus(p)))
	} else {
		top = q.plus(b.gate(when, p.minus(q)))
	}
	pLow, pHigh := b.bounds(p)
	qLow, qHigh := b.bounds(q)
	top = b.bounded(top, min(pLow, qLow), max(pHigh, qHigh))
	return scalar{fraction(top, den), b.either(when, yes.known, no.known)}
}

// either returns the condition "if when then yes else no".
func (b *builder) either(when, yes, no literal) literal {
	if yes == no {
		return yes
	}
	return b.and(b.or(when.not(), yes), b.or(when, no))
}

// cases returns the values other than blank that a scalar may take, and when it
// does. At most one of the conditions holds.
func (b *builder) cases(e *ir.Expr) []member {
	switch {
	case !e.Decided:
		return appendMember(nil, b.data(e), always)
	case e.Op == ir.OpIf:
		when := b.condition(e.Args[0])
		return b.distinctCases(b.branches(when, func(branch int) []member { return b.cases(e.Args[branch]) }))
	case e.Op == ir.OpField:
		var cases []member
		for _, owner := range b.cases(e.Args[0]) {
			cases = appendMember(cases, e.Field.Values[owner.value.N], owner.when)
		}
		return b.distinctCases(cases)
	case e.Op == ir.OpLookup:
		var cases []member
		rows, columns := b.cases(e.Args[0]), b.cases(e.Args[1])
		for _, row := range rows {
			for _, column := range columns {
				cases = appendMember(cases, e.Matrix.At(int(row.value.N), int(column.value.N)), b.and(row.when, column.when))
			}
		}
		return b.distinctCases(cases)
	}
	s := b.scalar(e)
	return b.restricted(b.outcomes(s.number), s.known)
}

// branches joins the members of an if's branches 1 and 2, each under its condition.
func (b *builder) branches(when literal, of func(branch int) []member) []member {
	if when.atom() == 0 {
		return of(1 + int(when))
	}
	return append(b.restricted(of(1), when), b.restricted(of(2), when.not())...)
}

func (b *builder) distinctCases(cases []member) []member { return joined(cases, b.oneOf) }

func (b *builder) scalarOfCases(cases []member) scalar {
	var sum tally
	whens := make([]literal, len(cases))
	for i, c := range cases {
		sum.add(whole(c.when.affine()).times(c.value))
		whens[i] = c.when
	}
	return scalar{sum.number(), b.oneOf(whens...)}
}
