package lift

import (
	"cmp"
	"slices"

	"asgc/compile/ir"
)

// A form is a linear combination of nodes' outputs: (parts + constant) / den.
// Forms are values; nothing changes a form's parts once it has been returned.
type form struct {
	parts    []part
	constant int64
	den      int64
}

type part struct {
	node        int32
	coefficient int64
}

func fixed(v ir.Value) form {
	if v = v.Reduced(); v.Blank() {
		return form{den: 1}
	}
	return form{constant: v.N, den: v.D}
}

func whole(n int64) form { return form{constant: n, den: 1} }

func output(node int32, den int64) form { return form{parts: []part{{node, 1}}, den: den} }

func (f form) isFixed() bool { return len(f.parts) == 0 }

// scaled returns f times v.
func (f form) scaled(v ir.Value) form {
	if v = v.Reduced(); v.N == 0 {
		return whole(0)
	}
	common := ir.GCD(v.N, f.den)
	out := f.over(1, v.N/common)
	out.den = times(f.den/common, v.D)
	return out
}

// over returns a form whose numerator is f's times factor.
func (f form) over(den, factor int64) form {
	if factor == 1 {
		f.den = den
		return f
	}
	out := form{parts: make([]part, len(f.parts)), constant: times(f.constant, factor), den: den}
	for i, p := range f.parts {
		out.parts[i] = part{p.node, times(p.coefficient, factor)}
	}
	return out
}

// in returns f over a multiple of its denominator.
func (f form) in(den int64) form { return f.over(den, den/f.den) }

// numerator returns f times its denominator.
func (f form) numerator() form { return f.over(1, 1) }

func (f form) negated() form { return f.over(f.den, -1) }

func (f form) minus(g form) form { return total(f, g.negated()) }

func commonDen(forms ...form) int64 {
	den := int64(1)
	for _, f := range forms {
		if den = ir.LCM(den, f.den); den == 0 {
			panic(errTooLarge)
		}
	}
	return den
}

// total returns the sum of the forms, with each node once and in order.
func total(forms ...form) form {
	if len(forms) == 1 {
		return forms[0]
	}
	out := form{den: commonDen(forms...)}
	for _, f := range forms {
		factor := out.den / f.den
		out.constant = times(out.constant+times(f.constant, factor), 1)
		for _, p := range f.parts {
			out.parts = append(out.parts, part{p.node, times(p.coefficient, factor)})
		}
	}
	slices.SortFunc(out.parts, func(a, b part) int { return cmp.Compare(a.node, b.node) })
	merged := out.parts[:0]
	for _, p := range out.parts {
		if last := len(merged) - 1; last >= 0 && merged[last].node == p.node {
			merged[last].coefficient = times(merged[last].coefficient+p.coefficient, 1)
		} else {
			merged = append(merged, p)
		}
	}
	out.parts = slices.DeleteFunc(merged, func(p part) bool { return p.coefficient == 0 })
	return out
}

// reduced returns f with no factor common to its numerator and denominator.
func (f form) reduced() form {
	common := ir.GCD(f.den, f.constant)
	for _, p := range f.parts {
		if common == 1 {
			return f
		}
		common = ir.GCD(common, p.coefficient)
	}
	return form{divided(f.parts, common), f.constant / common, f.den / common}
}

func divided(parts []part, by int64) []part {
	out := make([]part, len(parts))
	for i, p := range parts {
		out[i] = part{p.node, p.coefficient / by}
	}
	return out
}
