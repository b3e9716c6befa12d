package ground

import (
	"fmt"
	"slices"

	"asgc/compile/ir"
)

// groups sorts terms by a key, in order of first appearance, leaving out those whose key is "".
func groups(terms []term, key func(term) string) [][]term {
	var found [][]term
	places := map[string]int{}
	for _, t := range terms {
		k := key(t)
		if k == "" {
			continue
		}
		if _, ok := places[k]; !ok {
			places[k], found = len(found), append(found, nil)
		}
		found[places[k]] = append(found[places[k]], t)
	}
	return found
}

// A bend records that an atom stands for a function of one whole number:
// value, which has that atom as its one term, equals f(base).
type bend struct {
	base, value affine
	f           func(int64) int64
	shape       string // equal only for equal functions
}

func (b *builder) noteBend(n bend) {
	if len(n.value.terms) == 1 && !b.lone(n.base.terms) {
		b.bends[n.value.terms[0].atom] = n
	}
}

// evenSpread rewrites a cost that applies one convex function to many numbers
// with a fixed total, such as the meetings of all pairs, or the distances of
// counts from their mean. The true value stays the same, but the cost of an even
// spread comes to stand by itself, and the rest is never negative. So that bound
// needs no search.
func (b *builder) evenSpread(cost affine) affine {
	weight := func(t term) int64 { return t.factor / b.bends[t.atom].value.terms[0].factor }
	byShape := func(t term) string {
		if n, ok := b.bends[t.atom]; ok && t.factor%n.value.terms[0].factor == 0 {
			return fmt.Sprint(weight(t), " ", n.shape)
		}
		return ""
	}
	result := total{slices.Clone(cost.terms), cost.constant}
	for _, terms := range groups(cost.terms, byShape) {
		w := weight(terms[0])
		sign, f := w/abs(w), b.bends[terms[0].atom].f
		s := spread{f: func(n int64) int64 { return sign * f(n) }}
		var plain total
		for _, t := range terms {
			s.bases = append(s.bases, b.bends[t.atom].base)
			plain.add(b.bends[t.atom].value, sign)
		}
		if len(terms) > 1 && s.measure(b) {
			sum := plain.affine()
			result.add(s.rewritten(b, sum).minus(sum), abs(w))
		}
	}
	return result.affine()
}

// A spread is the sum of f over bases that add up to total.
//
// Each base is centre + step*d + rest, with a whole d of its own and a rest that
// all share. For n*count - (the sum of n counts), step is n. The spread is even
// when every d is -1 or 0.
type spread struct {
	f                   func(int64) int64
	bases               []affine
	total, centre, step int64
}

// measure fills in the numbers. It reports false if the total varies, or if the
// tables would be too long.
func (s *spread) measure(b *builder) bool {
	var sum total
	for _, base := range s.bases {
		sum.add(b.unnamed(base), 1)
		if gap := base.minus(s.bases[0]); !gap.fixed() {
			s.step = ir.GCD(s.step, gap.stride())
		}
	}
	low, high := b.bounds(b.withoutFullProducts(sum.affine()))
	s.total, s.centre, s.step = low, -ir.FloorDiv(-low, int64(len(s.bases))), max(s.step, 1)
	return low == high && s.step <= maxTable && !slices.ContainsFunc(s.bases, func(base affine) bool {
		low, high := b.bounds(base)
		return (high-low)/s.step >= maxTable
	})
}

// secant returns the line through the points at which d is -1 and 0, at d.
func (s *spread) secant(d, rest int64) int64 {
	here := s.f(s.centre + rest)
	return add(here, multiply(d, add(here, -s.f(s.centre-s.step+rest))))
}

// excess returns the least and the most by which f is above the secant at d.
func (s *spread) excess(d int64) span {
	excess := span{maxMagnitude, -maxMagnitude}
	for rest := range s.step {
		v := add(s.f(s.centre+s.step*d+rest), -s.secant(d, rest))
		excess = span{min(excess.low, v), max(excess.high, v)}
	}
	return excess
}

// rewritten returns the spread, given its plain form. The secants add up to a
// function of the rest alone, and each excess is at least a function of d alone.
// If that is not the whole excess, the plain form stays beside this one.
func (s *spread) rewritten(b *builder, plain affine) affine {
	var sum total
	exact, excesses := true, map[int64]span{}
	for _, base := range s.bases {
		d := b.floor(base.shifted(-s.centre), s.step)
		low, high := b.bounds(base)
		low, high = ir.FloorDiv(low-s.centre, s.step), ir.FloorDiv(high-s.centre, s.step)
		var values []int64
		for at := low; at <= high; at++ {
			excess, ok := excesses[at]
			if !ok {
				b.spend(int(s.step))
				excess = s.excess(at)
				excesses[at] = excess
			}
			if excess.low < 0 { // f is not convex
				return plain
			}
			values, exact = append(values, excess.low), exact && excess.low == excess.high
		}
		sum.add(b.tabulated(b.short(d).shifted(-low), values), 1)
	}
	n := int64(len(s.bases))
	for _, rest := range b.outcomes(b.modulo(whole(s.bases[0].shifted(-s.centre)), ir.Int(s.step))) {
		steps := ir.FloorDiv(s.total-n*(s.centre+rest.value.N), s.step) // the sum of all d
		sum.addLiteral(rest.when, add(s.secant(steps, rest.value.N), multiply(n-1, s.secant(0, rest.value.N))))
	}
	if exact {
		return sum.affine()
	}
	return b.greatest(plain, sum.affine())
}

// unnamed returns a with its sums spelled out.
func (b *builder) unnamed(a affine) affine {
	return b.spelledOut(a, func(*sum) bool { return true })
}

// withoutFullProducts replaces the sum over all pairs of a family of fixed size,
// such as the meetings in a group of four, by its value.
func (b *builder) withoutFullProducts(a affine) affine {
	for side := range 2 {
		shared := func(t term) familyID {
			c, ok := b.definition(t.atom).(conjunction)
			if !ok || !b.ofTwoPairs(c) || b.familiesOf(c[0].atom())[side] != b.familiesOf(c[1].atom())[side] {
				return noFamily
			}
			return b.familiesOf(c[0].atom())[side]
		}
		result := total{slices.Clone(a.terms), a.constant}
		for _, products := range groups(a.terms, func(t term) string { return fmt.Sprint(shared(t), t.factor) }) {
			if f := b.families[shared(products[0])]; f.least == f.most && len(products) == f.size*(f.size-1)/2 {
				result.add(affine{products, -multiply(products[0].factor, int64(f.most*(f.most-1)/2))}, -1)
			}
		}
		a = result.affine()
	}
	return a
}
