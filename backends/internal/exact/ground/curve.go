package ground

import (
	"fmt"
	"slices"
)

// A table is a function of a small whole number.
type table struct {
	operand affine // from 0 to len(values)-1
	values  []int64
}

const (
	maxTable = 2048 // the most points of a table
	tangents = 32   // the number of secants under a longer convex curve
)

// curve returns f(base), where base has no constant. Functions with the same
// shape must be equal. If base takes too many values for a table, it uses the
// exact form from long.
func (b *builder) curve(base affine, shape string, f func(int64) int64, long func() affine) affine {
	if b.lone(base.terms) {
		return pointwise(base, f)
	}
	var result affine
	if low, high := b.bounds(base); high-low >= maxTable {
		result = long()
	} else {
		values := make([]int64, high-low+1)
		for i := range values {
			values[i] = f(low + int64(i))
		}
		result = b.tabulated(b.short(base).shifted(-low), values)
	}
	b.noteBend(bend{base, result, f, shape})
	return result
}

// tabulated returns values[operand]. The node's table starts at 0 and has no
// common factor.
func (b *builder) tabulated(operand affine, values []int64) affine {
	var shape affine
	for i, v := range values {
		if v != values[0] {
			shape.terms = append(shape.terms, term{atom(i), add(v, -values[0])})
		}
	}
	if shape.fixed() {
		return constant(values[0])
	}
	scale := shape.stride()
	t := b.intern('T', []affine{operand, shape.over(scale), constant(int64(len(values)))}, func() atom {
		reduced := make([]int64, len(values))
		for i, v := range values {
			reduced[i] = (v - values[0]) / scale
		}
		return b.newNode(&table{operand, reduced}, slices.Min(reduced), slices.Max(reduced), len(values))
	})
	return affine{[]term{{t, scale}}, values[0]}
}

func (t *table) evaluate(values []int64) int64 {
	return t.values[min(max(t.operand.value(values), 0), int64(len(t.values)-1))]
}

func (t *table) describe() (string, bool) { return "curve", true }

// hold uses secants where the table bends away from the side that is held, and
// a binary for each point otherwise.
func (t *table) hold(b *builder, self atom, s side) {
	slopes := make([]int64, len(t.values)-1)
	for i := range slopes {
		slopes[i] = add(t.values[i+1], -t.values[i]) * int64(s)
	}
	if slices.IsSorted(slopes) {
		for i := range slopes {
			if i > 0 && slopes[i] == slopes[i-1] {
				continue
			}
			line := secant(t.operand, int64(i), t.values[i], t.values[i+1])
			b.define(self, self.affine().minus(line).times(int64(s)))
		}
		return
	}
	points := make([]span, len(t.values))
	for i := range points {
		points[i] = span{int64(i), int64(i)}
	}
	picked := b.newChoice(t.operand, points).weighted(func(i int) int64 { return t.values[i] })
	b.define(self, self.affine().minus(picked).times(int64(s)))
}

// secant returns the line in a that is here at the given point and next at the one after.
func secant(a affine, point, here, next int64) affine {
	return a.shifted(-point).times(add(next, -here)).shifted(here)
}

// power returns a to a power that is not negative.
func (b *builder) power(a affine, exponent int64) affine {
	switch {
	case a.fixed() || exponent == 0:
		return constant(raise(a.constant, exponent))
	case exponent == 1:
		return a
	}
	base, scale := a.primitive()
	f := func(n int64) int64 { return raise(add(multiply(n, scale), a.constant), exponent) }
	return b.curve(base, fmt.Sprintln("power", scale, a.constant, exponent), f, func() affine {
		short := b.short(a)
		exact := b.longProduct(short, b.power(short, exponent-1))
		if low, _ := b.bounds(a); exponent%2 == 1 && low < 0 {
			return exact
		}
		return b.convex(exact, b.short(base), f)
	})
}

// convex returns exact, which is the convex f(base), with some secants under it.
func (b *builder) convex(exact, base affine, f func(int64) int64) affine {
	low, high := b.bounds(base)
	return b.intern('U', []affine{exact}, func() atom {
		s := &sum{operand: exact}
		for i := range int64(tangents) {
			point := low + (high-low)/tangents*i
			s.floors = append(s.floors, secant(base, point, f(point), f(point+1)))
		}
		return b.newNode(s, 0, max(f(low), f(high)), len(exact.terms))
	}).affine()
}

func raise(n, exponent int64) int64 {
	result := int64(1)
	for ; exponent > 0; exponent /= 2 {
		if exponent%2 == 1 {
			result = multiply(result, n)
		}
		if exponent > 1 {
			n = multiply(n, n)
		}
	}
	return result
}
