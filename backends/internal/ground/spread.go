package ground

import (
	"fmt"
	"slices"
)

// The rewrites here see what no single binding can: how the terms of an objective
// add up. Each returns an objective with the same true value.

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

// evenSpread handles a cost that applies one curve to many numbers with a fixed
// total. It takes from each the secant at their mean, whose sum is a constant. For
// a convex curve that constant is the cost of an even spread, and what is left is
// never negative, so the bound needs no search.
func (b *builder) evenSpread(cost affine) affine {
	byCurve := func(t term) string {
		if d, ok := b.definition(t.atom).(*table); ok {
			return fmt.Sprint(t.factor, d.values)
		}
		return ""
	}
	result := total{slices.Clone(cost.terms), cost.constant}
	for _, curves := range groups(cost.terms, byCurve) {
		var sum total
		for _, t := range curves {
			sum.add(b.unnamed(b.definition(t.atom).(*table).operand), 1)
		}
		fixed, high := b.bounds(b.withoutFullProducts(sum.affine()))
		n, values := int64(len(curves)), b.definition(curves[0].atom).(*table).values
		if fixed != high || n < 2 {
			continue
		}
		point := min(max(fixed/n, 0), int64(len(values)-2))
		here, slope := values[point], add(values[point+1], -values[point])
		excess := make([]int64, len(values))
		for i, v := range values {
			excess[i] = add(add(v, -here), -multiply(slope, int64(i)-point))
		}
		for _, t := range curves {
			result.add(b.tabulated(b.definition(t.atom).(*table).operand, excess).minus(t.atom.affine()), t.factor)
		}
		result.add(constant(add(multiply(n, here), multiply(slope, fixed-n*point))), curves[0].factor)
	}
	return result.affine()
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

// A square records that operand^2 is one term plus a constant.
type square struct{ operand, value affine }

// variance handles the squares of n*count - total, where the total varies. Each
// square alone can be made 0 by fractions. Multiplied out, their sum is that of
// the counts' squares, which are tight, and a curve in the total.
func (b *builder) variance(cost affine) affine {
	byCentre := func(t term) string {
		if s, ok := b.squares[t.atom]; ok && t.factor > 0 && t.factor%s.value.terms[0].factor == 0 {
			if centre, ok := b.centre(s.operand); ok {
				return fmt.Sprint(t.factor/s.value.terms[0].factor, centre)
			}
		}
		return ""
	}
	for _, squares := range groups(cost.terms, byCentre) {
		first := b.squares[squares[0].atom]
		centre, _ := b.centre(first.operand)
		middle := affine{terms: []term{centre}}
		var sum total
		for _, t := range squares {
			sum.add(b.squares[t.atom].operand.minus(middle), 1)
		}
		counts, spelled := b.unnamed(sum.affine()), b.unnamed(centre.atom.affine())
		if counts.fixed() || spelled.fixed() {
			continue
		}
		ratio := counts.terms[0].factor / spelled.terms[0].factor
		rest := counts.plusTimes(spelled, -ratio)
		if !rest.fixed() {
			continue
		}
		// The sum of (c + m)^2 is that of c^2, plus m * (2 * the sum of c + n * m).
		var change total
		counts = centre.atom.affine().times(ratio).plus(rest)
		change.add(b.product(middle, counts.times(2).plusTimes(middle, int64(len(squares)))), 1)
		for _, t := range squares {
			s := b.squares[t.atom]
			change.add(b.power(s.operand.minus(middle), 2).minus(s.value), 1)
		}
		cost = b.expanded(cost.plusTimes(change.affine(), squares[0].factor/first.value.terms[0].factor))
	}
	return cost
}

// centre returns the term of a's longest named sum, if a has other terms too.
func (b *builder) centre(a affine) (centre term, ok bool) {
	longest := 0
	for _, t := range a.terms {
		if s, named := b.definition(t.atom).(*sum); named && !s.inline && len(s.operand.terms) > longest {
			centre, longest = t, len(s.operand.terms)
		}
	}
	return centre, longest > 0 && len(a.terms) > 1
}
