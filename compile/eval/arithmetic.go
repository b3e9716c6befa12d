package eval

import (
	"math"
	"math/big"
	"math/bits"

	"asgc/compile/ir"
)

// The functions here take values that are not blank. They work in int64 where
// that suffices and in math/big otherwise, and report false if the result is
// too large to hold.

func product(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return a * b, high == 0 && low < 1<<62
}

func add(a, b ir.Value) (ir.Value, bool) {
	den := a.D
	if a.D != b.D {
		den = ir.LCM(a.D, b.D)
	}
	if den != 0 {
		left, leftFits := product(a.N, quotient(den, a.D))
		right, rightFits := product(b.N, quotient(den, b.D))
		if leftFits && rightFits {
			return ir.Value{N: left + right, D: den}, true
		}
	}
	return fromBig(new(big.Rat).Add(toBig(a), toBig(b)))
}

// quotient spares the slow division in the common case.
func quotient(a, b int64) int64 {
	if a == b {
		return 1
	}
	return a / b
}

func subtract(a, b ir.Value) (ir.Value, bool) { return add(a, negate(b)) }

func negate(a ir.Value) ir.Value { return ir.Value{N: -a.N, D: a.D} }

func multiply(a, b ir.Value) (ir.Value, bool) {
	n, topFits := product(a.N, b.N)
	d, bottomFits := product(a.D, b.D)
	if topFits && bottomFits {
		return ir.Value{N: n, D: d}, true
	}
	return fromBig(new(big.Rat).Mul(toBig(a), toBig(b)))
}

// divide needs b not to be zero.
func divide(a, b ir.Value) (ir.Value, bool) {
	if b.N < 0 {
		return multiply(a, ir.Value{N: -b.D, D: -b.N})
	}
	return multiply(a, ir.Value{N: b.D, D: b.N})
}

// modulo needs b not to be zero.
func modulo(a, b ir.Value) (ir.Value, bool) {
	if a.D == 1 && b.D == 1 {
		rest := a.N % b.N
		if rest != 0 && (rest < 0) != (b.N < 0) {
			rest += b.N
		}
		return ir.Int(rest), true
	}
	ratio := new(big.Rat).Quo(toBig(a), toBig(b))
	whole := new(big.Rat).SetInt(new(big.Int).Div(ratio.Num(), ratio.Denom()))
	return fromBig(whole.Sub(toBig(a), whole.Mul(whole, toBig(b))))
}

// maxExactPower bounds the exponents that are worked out digit by digit.
const maxExactPower = 4096

// power needs a real result: no negative base under a fractional exponent, and
// no zero base under a negative one.
func power(base, exponent ir.Value) (ir.Value, bool) {
	exponent = exponent.Reduced()
	times := max(exponent.N, -exponent.N)
	if exponent.D != 1 || times > maxExactPower {
		return fromFloat(math.Pow(base.Float(), exponent.Float()))
	}
	if exponent.N == 2 {
		return multiply(base, base)
	}
	top := new(big.Int).Exp(big.NewInt(base.N), big.NewInt(times), nil)
	bottom := new(big.Int).Exp(big.NewInt(base.D), big.NewInt(times), nil)
	if exponent.N < 0 {
		top, bottom = bottom, top
	}
	return fromBig(new(big.Rat).SetFrac(top, bottom))
}

func floor(a ir.Value) ir.Value { return ir.Int(ir.FloorDiv(a.N, a.D)) }

func ceil(a ir.Value) ir.Value { return ir.Int(-ir.FloorDiv(-a.N, a.D)) }

func absolute(a ir.Value) ir.Value { return ir.Value{N: max(a.N, -a.N), D: a.D} }

func round(a ir.Value) ir.Value {
	whole, rest := a.N/a.D, a.N%a.D
	switch {
	case rest > 0 && rest >= a.D-rest:
		whole++
	case rest < 0 && -rest >= a.D+rest:
		whole--
	}
	return ir.Int(whole)
}

func round6(a ir.Value) (ir.Value, bool) {
	if ir.Million%a.D == 0 {
		return a, true
	}
	if n, fits := product(a.N, ir.Million); fits {
		return ir.Value{N: round(ir.Value{N: n, D: a.D}).N, D: ir.Million}, true
	}
	return roundBig(toBig(a))
}

func toBig(a ir.Value) *big.Rat { return big.NewRat(a.N, a.D) }

// fromBig is exact if it can be. Otherwise it rounds to six places, which only
// data needs, such as a sum of quotients by many different divisors.
func fromBig(r *big.Rat) (ir.Value, bool) {
	if r.Num().BitLen() <= 62 && r.Denom().BitLen() <= 62 {
		return ir.Value{N: r.Num().Int64(), D: r.Denom().Int64()}, true
	}
	return roundBig(r)
}

func roundBig(r *big.Rat) (ir.Value, bool) {
	n := new(big.Int).Abs(r.Num())
	n.Mul(n, big.NewInt(2*ir.Million)).Add(n, r.Denom())
	n.Quo(n, new(big.Int).Lsh(r.Denom(), 1))
	return ir.Value{N: n.Int64() * int64(r.Sign()), D: ir.Million}, n.BitLen() <= 62
}

func fromFloat(f float64) (ir.Value, bool) {
	n := math.Round(f * ir.Million)
	if math.Abs(n) < 1<<62 {
		return ir.Value{N: int64(n), D: ir.Million}, true
	}
	return ir.Int(int64(f)), math.Abs(f) < 1<<62
}
