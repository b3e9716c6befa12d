package ground

import (
	"fmt"
	"math/big"
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// sixPlaces grounds an OpRound6.
//
// The exact product of two six-place numbers has twelve places, which may not fit
// in 64 bits, and is too fine for a MIP solver even where it does. So such a
// product is worked out without ever being written down.
func (b *builder) sixPlaces(e *ir.Expr) scalar {
	inner := e.Args[0]
	if inner.Op != ir.OpMul && inner.Op != ir.OpDiv && inner.Op != ir.OpPow {
		operand := b.scalar(inner)
		return scalar{b.roundSixPlaces(operand.number), operand.known}
	}
	p, q := b.scalar(inner.Args[0]).number, b.scalar(inner.Args[1]).number
	if inner.Op == ir.OpMul && p.top.fixed() {
		p, q = q, p
	}
	second := ir.Value{N: q.top.constant, D: q.den}
	switch {
	case inner.Op == ir.OpDiv:
		return certain(b.roundedMultiple(p, inverse(second)))
	case inner.Op == ir.OpMul && q.top.fixed():
		return certain(b.roundedMultiple(p, second))
	}
	return certain(b.roundedCurve(e, p, q))
}

// roundedCurve grounds the rounded power or product e of p and q as a curve, if
// both vary with one number. That keeps a square convex.
func (b *builder) roundedCurve(e *ir.Expr, p, q number) number {
	long := func() number { return b.roundedLong(e, p, q) }
	if p.top.fixed() {
		return long()
	}
	base, pScale := p.top.primitive()
	var qScale int64
	if !q.top.fixed() {
		var own affine
		if own, qScale = q.top.primitive(); !own.equal(base) {
			return long()
		}
	}
	operation := b.operation(e)
	f := func(n int64) int64 {
		left, right := add(multiply(n, pScale), p.top.constant), add(multiply(n, qScale), q.top.constant)
		return exactly(operation(ir.Value{N: left, D: p.den}, ir.Value{N: right, D: q.den})).scaled(ir.Million).constant
	}
	shape := fmt.Sprintln("rounded", e.Args[0].Op, pScale, p.top.constant, p.den, qScale, q.top.constant, q.den)
	return fraction(b.curve(base, shape, f, func() affine { return long().scaled(ir.Million) }), ir.Million)
}

// operation returns the evaluator's function for the rounded operation e. It
// gives a blank where the result is too large to occur.
func (b *builder) operation(e *ir.Expr) func(left, right ir.Value) ir.Value {
	left, right := &ir.Var{}, &ir.Var{Slot: 1}
	inner := &ir.Expr{Op: e.Args[0].Op, Args: []*ir.Expr{{Op: ir.OpVar, Var: left}, {Op: ir.OpVar, Var: right}}}
	machine := eval.NewMachine(b.model)
	result := machine.Scalar(&ir.Expr{Op: ir.OpRound6, Args: []*ir.Expr{inner}})
	return func(p, q ir.Value) ir.Value {
		*machine.Cell(left), *machine.Cell(right) = p.Reduced(), q.Reduced()
		return evaluate(result)
	}
}

// roundedLong grounds the rounded power or product e of any p and q.
func (b *builder) roundedLong(e *ir.Expr, p, q number) number {
	if n, ok := b.byCases(e, p, q); ok {
		return n
	}
	if e.Args[0].Op == ir.OpMul {
		return b.roundedProduct(p, q)
	}
	exponent := q.top.constant / q.den
	if exponent < 2 {
		return b.roundSixPlaces(b.raised(p, max(exponent, 0)))
	}
	return b.roundedProduct(b.raised(p, exponent/2), b.raised(p, exponent-exponent/2))
}

func (b *builder) raised(n number, exponent int64) number {
	return fraction(b.power(n.top, exponent), raise(n.den, exponent))
}

// roundedMultiple returns n times v, rounded to six places.
func (b *builder) roundedMultiple(n number, v ir.Value) number {
	if v.N == 0 {
		return whole(affine{})
	}
	ratio := big.NewRat(v.N, v.D)
	ratio.Mul(ratio, big.NewRat(ir.Million, n.den))
	split := func(factor int64) (quotient, rest int64) {
		q, r := new(big.Int).QuoRem(new(big.Int).Mul(big.NewInt(factor), ratio.Num()), ratio.Denom(), new(big.Int))
		return narrow(q), narrow(r)
	}
	var quotient, rest total
	quotient.constant, rest.constant = split(n.top.constant)
	for _, t := range n.top.terms {
		q, r := split(t.factor)
		quotient.add(t.atom.affine(), q)
		rest.add(t.atom.affine(), r)
	}
	negative := func() literal { return b.nonNegative(n.top.times(int64(ratio.Sign()))).not() }
	return fraction(quotient.affine().plus(b.roundAs(number{rest.affine(), narrow(ratio.Denom())}, negative)), ir.Million)
}

func narrow(n *big.Int) int64 {
	if !n.IsInt64() {
		panic(overflow{})
	}
	return multiply(n.Int64(), 1)
}

// roundedProduct returns p times q, rounded to six places, by long multiplication
// in the base that the rounding divides by.
func (b *builder) roundedProduct(p, q number) number {
	scale := ir.Value{N: ir.Million, D: multiply(p.den, q.den)}.Reduced()
	left, right, base := b.short(p.top).times(scale.N), b.short(q.top), scale.D
	digits := func(a affine) (high, low affine) {
		high = b.floor(a, base)
		return high, b.bounded(a.plusTimes(high, -base), 0, base-1)
	}
	leftHigh, leftLow := digits(left)
	rightHigh, rightLow := digits(right)
	millionths := b.product(leftHigh, right).plus(b.product(leftLow, rightHigh))
	negative := func() literal { // of a product of 0 either answer will do
		return b.either(b.nonNegative(left), b.nonNegative(right).not(), b.nonNegative(right))
	}
	return fraction(millionths.plus(b.roundAs(number{b.product(leftLow, rightLow), base}, negative)), ir.Million)
}

// maxCases is the most combinations of operands that are worked out one by one.
const maxCases = 1 << 12

// byCases grounds the rounded operation e on p and q value by value. It reports
// false if there are too many values.
func (b *builder) byCases(e *ir.Expr, p, q number) (number, bool) {
	same := p.den == q.den && p.top.equal(q.top)
	lefts, few := b.domain(p.top, maxCases)
	if !few {
		return number{}, false
	}
	if _, few = b.domain(q.top, maxCases/len(lefts)); !few && !same {
		return number{}, false
	}
	operation := b.operation(e)
	var cases []member
	rights := b.outcomes(q)
	for _, l := range b.outcomes(p) {
		if same {
			rights = []member{l}
		}
		for _, r := range rights {
			cases = appendMember(cases, operation(l.value, r.value), b.and(l.when, r.when))
		}
	}
	n := b.scalarOfCases(cases).number
	values := []int64{0}
	for _, c := range cases {
		values = append(values, c.value.Scaled(n.den))
	}
	return number{b.withDomain(n.top, slices.Min(values), slices.Max(values), func() []int64 { return values }), n.den}, true
}
