package ir

import (
	"cmp"
	"math"
	"math/bits"
)

// Million is the denominator of a decimal with six places.
const Million = 1_000_000

// A Value is one scalar: the fraction N/D with D > 0, or blank when D is 0.
// The fraction need not be in lowest terms. Its Type gives the meaning:
//
//	Bool      0 or 1
//	Number    itself
//	Text      an index into Model.Texts
//	Date      days since 1970-01-01
//	Time      minutes since midnight
//	DateTime  minutes since 1970-01-01 00:00
//	Entity    an index into Entity.IDs
//
// Bool, Text and Entity values always have D = 1. A blank has N = 0.
type Value struct{ N, D int64 }

// Int returns the whole number n.
func Int(n int64) Value { return Value{n, 1} }

// Truth returns 1 for true and 0 for false.
func Truth(b bool) Value {
	if b {
		return Value{1, 1}
	}
	return Value{0, 1}
}

// Blank reports whether v is missing.
func (v Value) Blank() bool { return v.D == 0 }

// True reports whether v holds as a condition. A blank does not.
func (v Value) True() bool { return v.N != 0 }

// Float returns the nearest float64. v must not be blank.
func (v Value) Float() float64 { return float64(v.N) / float64(v.D) }

// Reduced returns v in lowest terms, so that equal values are ==.
func (v Value) Reduced() Value {
	if v.D <= 1 {
		return v
	}
	g := GCD(v.N, v.D)
	return Value{v.N / g, v.D / g}
}

// Scaled returns v times den, which must be a whole number that fits.
func (v Value) Scaled(den int64) int64 {
	if v.D == den {
		return v.N
	}
	if den%v.D != 0 {
		v = v.Reduced()
	}
	return v.N * (den / v.D)
}

// Compare orders two values that are not blank. It is exact.
func (v Value) Compare(w Value) int {
	if v.D == w.D || (v.N < 0) != (w.N < 0) {
		return cmp.Compare(v.N, w.N)
	}
	leftHigh, leftLow := bits.Mul64(magnitude(v.N), uint64(w.D))
	rightHigh, rightLow := bits.Mul64(magnitude(w.N), uint64(v.D))
	order := cmp.Or(cmp.Compare(leftHigh, rightHigh), cmp.Compare(leftLow, rightLow))
	if v.N < 0 {
		return -order
	}
	return order
}

func magnitude(n int64) uint64 {
	if n < 0 {
		return uint64(-n)
	}
	return uint64(n)
}

// GCD returns the greatest common divisor of |a| and |b|.
func GCD(a, b int64) int64 {
	x, y := magnitude(a), magnitude(b)
	for y != 0 {
		x, y = y, x%y
	}
	return int64(x)
}

// LCM returns the least common multiple of two positive numbers. It returns 0
// if either is 0 or if the result would overflow.
func LCM(a, b int64) int64 {
	if a == 0 || b == 0 {
		return 0
	}
	a /= GCD(a, b)
	if a > math.MaxInt64/b {
		return 0
	}
	return a * b
}

// FloorDiv returns a/b rounded down, for b > 0.
func FloorDiv(a, b int64) int64 {
	q := a / b
	if a%b < 0 {
		q--
	}
	return q
}
