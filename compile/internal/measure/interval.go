package measure

import (
	"math"

	"asgc/compile/ir"
)

// farthest caps the ends of ranges, so that arithmetic on them stays finite.
const farthest = 1e100

// settled makes up for the errors of floating point, so that the range covers
// every exact value. Ends go to the nearest multiple of 1/Den where those are
// far apart compared with the error, and otherwise outwards.
func settled(r ir.Range) ir.Range {
	end := func(x, outwards float64) float64 {
		x = min(max(x, -farthest), farthest)
		den := float64(r.Den)
		switch {
		case r.Den != 0 && math.Abs(x*den) < 1<<46:
			return math.Round(x*den)/den + 0 // adding zero drops the sign of -0
		case x == 0:
			return 0
		case r.Den == 0: // the evaluator rounds such a value when its fraction grows too long
			if wider := x + outwards*(math.Abs(x)*1e-12+1e-6); (wider < 0) == (x < 0) {
				return wider
			}
			return 0
		}
		return x + outwards*math.Abs(x)*1e-12
	}
	return ir.Range{Low: end(r.Low, -1), High: end(r.High, 1), Den: r.Den}
}

func whole(low, high float64) ir.Range { return ir.Range{Low: low, High: high, Den: 1} }

func hull(a, b ir.Range) ir.Range {
	return ir.Range{Low: min(a.Low, b.Low), High: max(a.High, b.High), Den: ir.LCM(a.Den, b.Den)}
}

func withZero(r ir.Range) ir.Range { return hull(r, whole(0, 0)) }

func negated(r ir.Range) ir.Range { return ir.Range{Low: -r.High, High: -r.Low, Den: r.Den} }

func added(a, b ir.Range) ir.Range {
	return ir.Range{Low: a.Low + b.Low, High: a.High + b.High, Den: ir.LCM(a.Den, b.Den)}
}

// Product returns the range of a product.
func Product(a, b ir.Range) ir.Range {
	w, x, y, z := a.Low*b.Low, a.Low*b.High, a.High*b.Low, a.High*b.High
	return ir.Range{Low: min(w, x, y, z), High: max(w, x, y, z), Den: times(a.Den, b.Den)}
}

func absolute(r ir.Range) ir.Range {
	return ir.Range{Low: max(r.Low, -r.High, 0), High: Magnitude(r), Den: r.Den}
}

// sixPlaces returns the range of values in r once they are rounded.
func sixPlaces(low, high float64) ir.Range {
	return ir.Range{Low: math.Floor(low*ir.Million) / ir.Million, High: math.Ceil(high*ir.Million) / ir.Million, Den: ir.Million}
}

// smallest returns a lower bound on the magnitude of the values that are not zero.
func smallest(r ir.Range) float64 {
	step := 1.0 / (1 << 62)
	if r.Den != 0 {
		step = 1 / float64(r.Den)
	}
	return max(absolute(r).Low, step)
}

// raised returns the ends of the range of a power.
func raised(base, exponent ir.Range) (low, high float64) {
	if n := exponent.Low; natural(exponent) && n == exponent.High {
		if math.Mod(n, 2) == 0 {
			base = absolute(base)
		}
		return math.Pow(base.Low, n), math.Pow(base.High, n)
	}
	high = 1
	for _, b := range []float64{smallest(base), max(Magnitude(base), smallest(base))} {
		high = max(high, math.Pow(b, exponent.Low), math.Pow(b, exponent.High))
	}
	if base.Low < 0 {
		return -high, high
	}
	return 0, high
}

// remainder returns the range of a % b.
func remainder(a, b ir.Range) ir.Range {
	r := ir.Range{Den: ir.LCM(a.Den, b.Den)}
	step := 0.0
	if r.Den != 0 {
		step = 1 / float64(r.Den)
	}
	r.Low, r.High = min(b.Low+step, 0), max(b.High-step, 0)
	if a.Low >= 0 {
		r.High = min(r.High, a.High)
	}
	return r
}
