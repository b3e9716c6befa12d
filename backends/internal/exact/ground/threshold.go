package ground

import "slices"

// A threshold is 1 when its operand is at least 0.
type threshold struct {
	operand   affine
	low, high int64 // of the operand: low < 0 <= high
}

// nonNegative returns the condition a >= 0.
func (b *builder) nonNegative(a affine) literal {
	if low, high := b.bounds(a); low >= 0 || high < 0 {
		return truth(low >= 0)
	}
	if b.lone(a.terms) {
		return b.literalOf(pointwise(a, func(n int64) int64 { return bit(n >= 0) }))
	}
	a = b.saturated(b.saturated(a).opposite()).opposite()
	if a.terms[0].factor < 0 {
		return b.reaches(a.opposite()).not()
	}
	return b.reaches(a)
}

// reaches is nonNegative for a saturated affine whose first factor is positive.
func (b *builder) reaches(a affine) literal {
	if len(a.terms) == 1 {
		switch d := b.definition(a.terms[0].atom).(type) {
		case *maximum:
			var tests []literal
			for _, operand := range d.operands {
				tests = append(tests, b.nonNegative(operand.shifted(a.constant)))
			}
			return b.or(tests...)
		case *quotient:
			return b.nonNegative(d.dividend.shifted(multiply(a.constant, d.divisor)))
		}
	}
	if !slices.ContainsFunc(a.terms, func(t term) bool { return abs(t.factor) != 1 || !b.binary(t.atom) }) {
		helpers := make([]literal, len(a.terms))
		for i, t := range a.terms {
			helpers[i] = t.helper()
		}
		if low, high := b.looseBounds(a); low == -1 {
			return b.or(helpers...)
		} else if high == 0 {
			return b.and(helpers...)
		}
	}
	low, high := b.bounds(a)
	if low >= 0 || high < 0 {
		return truth(low >= 0)
	}
	create := func() atom { return b.newNode(&threshold{a, low, high}, 0, 1, len(a.terms)) }
	return b.settled(b.intern('>', []affine{a}, create).literal())
}

// helper returns the literal under which a term on a 0-or-1 atom is greatest.
func (t term) helper() literal { return t.atom.literal() ^ literal(bit(t.factor < 0)) }

// saturated returns an affine with the smallest factors that is at least 0
// exactly when a is: no 0-or-1 atom adds more than is ever missing. It needs an
// a that can be negative.
func (b *builder) saturated(a affine) affine {
	low, _ := b.looseBounds(a)
	out := affine{slices.Clone(a.terms), a.constant}
	for i, t := range out.terms {
		switch {
		case !b.binary(t.atom):
		case t.factor > -low:
			out.terms[i].factor = -low
		case t.factor < low:
			out.terms[i].factor = low
			out.constant -= low - t.factor
		}
	}
	return out.over(out.stride())
}

// isZero returns the condition a == 0.
func (b *builder) isZero(a affine) literal {
	switch {
	case a.constant%a.stride() != 0:
		return never
	case b.lone(a.terms):
		return b.literalOf(pointwise(a, func(n int64) int64 { return bit(n == 0) }))
	}
	reached, passed := b.nonNegative(a), b.nonNegative(a.shifted(-1))
	if reached.atom() == 0 || passed.atom() == 0 {
		return b.and(reached, passed.not())
	}
	return b.literalOf(reached.affine().minus(passed.affine()))
}

func (t *threshold) evaluate(values []int64) int64 { return bit(t.operand.value(values) >= 0) }

func (t *threshold) describe() (string, bool) { return "test", false }

func (t *threshold) hold(b *builder, self atom, s side) {
	if s == notAbove {
		b.define(self, t.unless(true, self.literal().not().affine()))
	} else {
		b.define(self, t.unless(false, self.affine()))
	}
}

// unless returns what must be at least 0 for the threshold to have the given
// outcome whenever excuse is 0.
func (t *threshold) unless(outcome bool, excuse affine) affine {
	if outcome {
		return t.operand.plusTimes(excuse, -t.low)
	}
	return t.operand.opposite().plusTimes(excuse, t.high+1)
}
