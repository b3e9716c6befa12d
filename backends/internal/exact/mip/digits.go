package mip

import (
	"slices"

	"asgc/backends/internal/exact/linear"
	"asgc/compile/ir"
)

// A numeral is a wide variable, written in digits. The variable itself is the
// lowest, and the others are new variables from first on. Only the highest has a sign.
type numeral struct {
	first  linear.Var
	places int // of the new digits
}

// numerals holds the variables that are written in digits.
type numerals map[linear.Var]numeral

// writeDigits splits each variable that is too wide for HiGHS, up to maxNumeral, and returns rows for their bounds.
func (p *program) writeDigits() (bounds []linear.Row) {
	for index := range len(p.Variables) {
		v, top := linear.Var(index), p.Variables[index]
		if magnitude(top) <= maxValue || magnitude(top) > maxNumeral {
			continue
		}
		if p.numerals == nil {
			p.numerals, p.Variables = numerals{}, slices.Clone(p.Variables)
		}
		bounds = append(bounds, linear.Row{Terms: []linear.Term{{Var: v, Coefficient: 1}}, Low: top.Low, High: top.High})
		n, at := numeral{first: linear.Var(len(p.Variables))}, index
		for ; magnitude(top) > maxCoefficient; n.places++ {
			p.Variables[at] = linear.Variable{High: radix - 1}
			top = linear.Variable{Low: ir.FloorDiv(top.Low, radix), High: ir.FloorDiv(top.High, radix)}
			at, p.Variables = len(p.Variables), append(p.Variables, top)
		}
		p.numerals[v] = n
	}
	return bounds
}

// spelled returns the same sum in terms of digits.
func (all numerals) spelled(terms []linear.Term) []linear.Term {
	out := slices.Clip(terms)
	for _, t := range terms {
		n := all[t.Var]
		for place := range n.places {
			t.Coefficient *= radix
			out = append(out, linear.Term{Var: n.first + linear.Var(place), Coefficient: t.Coefficient})
		}
	}
	return out
}

// split writes the values of the wide variables in digits, for which values must have room.
func (all numerals) split(values []int64) {
	for v, n := range all {
		at := v
		for place := range linear.Var(n.places) {
			rest := ir.FloorDiv(values[at], radix)
			values[at] -= rest * radix
			at = n.first + place
			values[at] = rest
		}
	}
}
