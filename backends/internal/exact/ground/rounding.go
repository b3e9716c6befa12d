package ground

import "asgc/compile/ir"

// A quotient is dividend/divisor, rounded down.
type quotient struct {
	dividend affine
	divisor  int64
}

// floor returns a/divisor rounded down, for divisor > 0.
//
// Whole multiples are taken out first. So ceil(count - total/n) becomes
// count - floor(total/n), whose one integer variable all owners share.
func (b *builder) floor(a affine, divisor int64) affine {
	if divisor == 1 {
		return a
	}
	if b.lone(a.terms) {
		return pointwise(a, func(n int64) int64 { return ir.FloorDiv(n, divisor) })
	}
	if result, ok := b.floorOfMaximum(a, divisor); ok {
		return result
	}
	outside, inside := split(a, divisor)
	g := ir.GCD(inside.stride(), divisor)
	inside, divisor = inside.over(g), divisor/g
	low, high := b.bounds(inside)
	low, high = ir.FloorDiv(low, divisor), ir.FloorDiv(high, divisor)
	if low == high {
		return outside.shifted(low)
	}
	if b.lone(inside.terms) {
		return outside.plus(b.floor(inside, divisor))
	}
	q := b.intern('/', []affine{inside, constant(divisor)}, func() atom {
		return b.newNode(&quotient{inside, divisor}, low, high, len(inside.terms))
	})
	return outside.plus(q.affine())
}

// split returns a as divisor*outside + inside. A factor that the divisor does
// not divide stays inside whole if it is small, since splitting it would only
// loosen the bounds.
func split(a affine, divisor int64) (outside, inside affine) {
	outside.constant = ir.FloorDiv(a.constant, divisor)
	inside.constant = a.constant - outside.constant*divisor
	for _, t := range a.terms {
		times := t.factor / divisor
		if times != 0 {
			outside.terms = append(outside.terms, term{t.atom, times})
		}
		if rest := t.factor - times*divisor; rest != 0 {
			inside.terms = append(inside.terms, term{t.atom, rest})
		}
	}
	return outside, inside
}

// floorOfMaximum rounds the two operands of a maximum in its place, which keeps
// ceil(abs(…)) convex in whole numbers.
func (b *builder) floorOfMaximum(a affine, divisor int64) (affine, bool) {
	if len(a.terms) != 1 {
		return affine{}, false
	}
	t := a.terms[0]
	m, ok := b.definition(t.atom).(*maximum)
	if !ok || len(m.operands) != 2 {
		return affine{}, false
	}
	sign := t.factor / abs(t.factor)
	var operands []affine
	for _, operand := range m.operands {
		operands = append(operands, b.floor(operand.times(t.factor).shifted(a.constant), divisor).times(sign))
	}
	return b.greatest(operands...).times(sign), true
}

func (b *builder) ceil(a affine, divisor int64) affine {
	return b.floor(a.times(-1), divisor).times(-1)
}

// round returns the whole number nearest to n, with halves away from zero.
func (b *builder) round(n number) affine {
	return b.roundAs(n, func() literal { return b.nonNegative(n.top).not() })
}

// roundAs rounds n, which is a part of some number: halves go down if that number
// is negative, and up otherwise.
func (b *builder) roundAs(n number, negative func() literal) affine {
	n = fraction(n.top, n.den)
	top := n.top.shifted(n.den / 2)
	if n.den%2 == 0 {
		top = top.minus(negative().affine())
	}
	return b.floor(top, n.den)
}

func (b *builder) roundSixPlaces(n number) number { return b.roundedMultiple(n, ir.Int(1)) }

// modulo returns the remainder of n by a divisor, with the divisor's sign.
func (b *builder) modulo(n number, divisor ir.Value) number {
	ratio := n.times(inverse(divisor))
	rest := ratio.top.plusTimes(b.floor(ratio.top, ratio.den), -ratio.den)
	return fraction(b.bounded(rest, 0, ratio.den-1), ratio.den).times(divisor)
}

func (q *quotient) evaluate(values []int64) int64 {
	return ir.FloorDiv(q.dividend.value(values), q.divisor)
}

func (q *quotient) describe() (string, bool) { return "floor", false }

func (q *quotient) hold(b *builder, self atom, s side) {
	rest := q.dividend.plusTimes(self.affine(), -q.divisor)
	if s == notAbove {
		b.define(self, rest)
	} else {
		b.define(self, constant(q.divisor-1).minus(rest))
	}
}
