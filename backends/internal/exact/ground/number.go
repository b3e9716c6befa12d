package ground

import "asgc/compile/ir"

// A number is the fraction top/den, with den > 0.
type number struct {
	top affine
	den int64
}

func whole(a affine) number { return number{a, 1} }

// exactly returns v, or 0 for a blank.
func exactly(v ir.Value) number {
	v = v.Reduced()
	return number{constant(v.N), max(v.D, 1)}
}

// fraction returns top/den in lowest terms.
func fraction(top affine, den int64) number {
	if den == 1 {
		return number{top, 1}
	}
	g := ir.GCD(den, top.constant)
	if !top.fixed() {
		g = ir.GCD(g, top.stride())
	}
	return number{top.over(g), den / g}
}

func (n number) zero() bool { return n.top.fixed() && n.top.constant == 0 }

func (n number) negated() number { return number{n.top.times(-1), n.den} }

// scaled returns n times den, which n.den must divide.
func (n number) scaled(den int64) affine { return n.top.times(den / n.den) }

func (n number) plus(m number) number {
	den := commonDen(n.den, m.den)
	return fraction(n.scaled(den).plusTimes(m.top, den/m.den), den)
}

func (n number) minus(m number) number { return n.plus(m.negated()) }

// times multiplies by a value, which counts as 0 if it is blank.
func (n number) times(v ir.Value) number {
	if v.N == 0 {
		return whole(affine{})
	}
	v = v.Reduced()
	g := ir.GCD(v.N, n.den)
	n = fraction(n.top, multiply(n.den/g, v.D))
	return number{n.top.times(v.N / g), n.den}
}

// inverse returns 1/v. For 0 it returns a blank.
func inverse(v ir.Value) ir.Value {
	switch {
	case v.N < 0:
		return ir.Value{N: -v.D, D: -v.N}
	case v.N > 0:
		return ir.Value{N: v.D, D: v.N}
	}
	return ir.Value{}
}

func commonDen(a, b int64) int64 {
	if a == b {
		return a
	}
	return multiply(a/ir.GCD(a, b), b)
}

// A tally adds up many numbers.
type tally struct {
	top total
	den int64 // 0 until something is added
}

func (s *tally) add(n number) {
	den := commonDen(max(s.den, 1), n.den)
	if den != s.den {
		s.top = total(affine(s.top).times(den / max(s.den, 1)))
		s.den = den
	}
	s.top.add(n.top, den/n.den)
}

func (s *tally) number() number { return fraction(s.top.affine(), max(s.den, 1)) }

// A scalar is the value of an expression, which is 0 where it is not known.
// Texts and entities are their indices.
type scalar struct {
	number
	known literal
}

func certain(n number) scalar { return scalar{n, always} }

func scalarOf(v ir.Value) scalar { return scalar{exactly(v), truth(!v.Blank())} }
