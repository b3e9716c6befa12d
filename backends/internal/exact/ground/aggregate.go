package ground

import (
	"slices"

	"asgc/compile/ir"
)

// aggregate grounds a size or an aggregate. One that will come up again is kept,
// and gets a variable if it is long.
func (b *builder) aggregate(e *ir.Expr) scalar {
	m, key := b.memo(e)
	if m == nil {
		return certain(b.fold(e))
	}
	return recall(b, m, m.scalars, key, func() scalar {
		n := b.fold(e)
		return certain(number{b.short(n.top), n.den})
	})
}

func (b *builder) fold(e *ir.Expr) number {
	switch e.Op {
	case ir.OpSize:
		return whole(b.simplified(b.cardinality(e.Args[0])))
	case ir.OpSum:
		sum, _ := b.sumAndCount(e)
		return sum
	case ir.OpMean:
		sum, count := b.sumAndCount(e)
		return b.mean(sum, count, e.Args[0].Range)
	case ir.OpAny, ir.OpAll:
		return whole(b.quantifier(e).affine())
	}
	var candidates []candidate
	b.loop(e.Clauses, false, func(g guard) {
		s := b.scalar(e.Args[0])
		if when := b.passes(g, s.known); when != never {
			candidates = append(candidates, candidate{s.number, when})
		}
	})
	return b.extreme(candidates, direction(e.Op))
}

// sumAndCount returns the sum of an aggregate's terms, and for a mean their number.
func (b *builder) sumAndCount(e *ir.Expr) (number, affine) {
	var sum tally
	var count total
	b.loop(e.Clauses, false, func(g guard) {
		s := b.scalar(e.Args[0])
		if !s.zero() {
			b.spend(len(s.top.terms))
			sum.add(b.guarded(g, s.number))
		}
		if e.Op == ir.OpMean {
			count.addLiteral(b.passes(g, s.known), 1)
		}
	})
	n := sum.number()
	return fraction(b.simplified(n.top), n.den), b.simplified(count.affine())
}

// quantifier grounds any and all, which skip blanks.
func (b *builder) quantifier(e *ir.Expr) literal {
	var deciders []literal
	b.loop(e.Clauses, false, func(g guard) {
		body := e.Args[0]
		var decides literal
		switch {
		case e.Op == ir.OpAny:
			decides = b.condition(body)
		case body.Optional:
			s := b.scalar(body)
			decides = b.and(s.known, b.isZero(s.top))
		default:
			decides = b.condition(body).not()
		}
		if decides != never {
			deciders = append(deciders, b.passes(g, decides))
		}
	})
	return b.or(deciders...) ^ literal(bit(e.Op == ir.OpAll))
}

// cardinality returns the number of members of a set.
func (b *builder) cardinality(e *ir.Expr) affine {
	var count total
	if !computed(e) {
		for _, m := range b.set(e, false).members {
			count.addLiteral(m.when, 1)
		}
		b.spend(len(count.terms))
		return count.affine()
	}
	// Decided numbers with few values are counted value by value. Others count
	// if they equal no earlier one.
	candidates := b.candidates(e)
	wide := func(c candidate) bool {
		_, few := b.domain(c.top, max(shortTerms, len(candidates)))
		return !few
	}
	if slices.ContainsFunc(candidates, wide) {
		for i, c := range candidates {
			count.addLiteral(b.and(c.when, b.among(c.number, candidates[:i]).not()), 1)
		}
		return count.affine()
	}
	var members []member
	for _, c := range candidates {
		members = append(members, b.restricted(b.outcomes(c.number), c.when)...)
	}
	for _, m := range joined(members, b.or) {
		count.addLiteral(m.when, 1)
	}
	return count.affine()
}
