package ground

import (
	"slices"

	"asgc/compile/ir"
)

// condition grounds an expression as a condition, in which a blank is false.
func (b *builder) condition(e *ir.Expr) literal {
	if !e.Decided {
		return truth(b.data(e).True())
	}
	switch e.Op {
	case ir.OpKnown:
		return b.scalar(e.Args[0]).known
	case ir.OpNot:
		return b.condition(e.Args[0]).not()
	case ir.OpAnd, ir.OpOr:
		return b.junction(e)
	case ir.OpIf:
		when := b.condition(e.Args[0])
		if when.atom() == 0 {
			return b.condition(e.Args[1+when])
		}
		return b.either(when, b.condition(e.Args[1]), b.condition(e.Args[2]))
	case ir.OpEq:
		return b.equal(e.Args[0], e.Args[1])
	case ir.OpLt, ir.OpLe:
		return b.less(e.Args[0], e.Args[1], e.Op == ir.OpLt)
	case ir.OpIn:
		return b.within(e.Args[0], e.Args[1])
	case ir.OpAny, ir.OpAll:
		return b.literalOf(b.aggregate(e).top)
	default:
		return b.isZero(b.scalar(e).top).not()
	}
}

func (b *builder) junction(e *ir.Expr) literal {
	flip := literal(bit(e.Op == ir.OpOr))
	operands := make([]literal, 0, len(e.Args))
	for _, arg := range e.Args {
		l := b.condition(arg) ^ flip
		if l == never {
			return never ^ flip
		}
		operands = append(operands, l)
	}
	return b.and(operands...) ^ flip
}

// less returns left < right, or left <= right if it is not strict.
func (b *builder) less(left, right *ir.Expr, strict bool) literal {
	if mean := roundedMean(right); mean != nil && !left.Decided {
		limit := b.data(left)
		return b.and(truth(!limit.Blank()), b.meanPasses(mean, limit, strict))
	}
	if mean := roundedMean(left); mean != nil && !right.Decided {
		limit := b.data(right)
		return b.and(truth(!limit.Blank()), b.meanPasses(mean, limit, !strict).not())
	}
	p, q := b.scalar(left), b.scalar(right)
	return b.and(p.known, q.known, b.nonNegative(q.minus(p.number).top.shifted(-bit(strict))))
}

func (b *builder) equal(left, right *ir.Expr) literal {
	switch {
	case left.Type.Set:
		return b.sameMembers(left, right)
	case !numeric(left.Type):
		others := set{members: b.cases(right)}
		var matches []literal
		for _, c := range b.cases(left) {
			matches = append(matches, b.and(c.when, others.has(c.value)))
		}
		return b.oneOf(matches...)
	case roundedMean(left) != nil && !right.Decided || roundedMean(right) != nil && !left.Decided:
		return b.and(b.less(left, right, false), b.less(right, left, false))
	}
	p, q := b.scalar(left), b.scalar(right)
	return b.and(p.known, q.known, b.isZero(p.minus(q.number).top))
}

// numeric reports whether arithmetic on the type's values means something.
func numeric(t ir.Type) bool { return t.Kind != ir.KindEntity && t.Kind != ir.KindText }

// within returns the condition that a scalar is in a set.
func (b *builder) within(e, of *ir.Expr) literal {
	if numeric(e.Type) && (e.Decided || computed(of)) {
		s := b.scalar(e)
		return b.and(s.known, b.numberWithin(s.number, of))
	}
	var matches []literal
	for _, c := range b.cases(e) {
		matches = append(matches, b.and(c.when, b.contains(of, c.value)))
	}
	return b.oneOf(matches...)
}

func (b *builder) numberWithin(n number, of *ir.Expr) literal {
	if of.Op == ir.OpRange {
		first, last := b.rangeEnds(of)
		return b.inSpan(n, span{first, last})
	}
	if of.Decided {
		return b.among(n, b.candidates(of))
	}
	// Runs of whole numbers are tested by their ends.
	values := slices.Clone(evaluate(b.machine.Set(of)))
	slices.SortFunc(values, ir.Value.Compare)
	var matches []literal
	for i := 0; i < len(values); i++ {
		first := values[i]
		for first.D == 1 && i+1 < len(values) && values[i+1] == ir.Int(values[i].N+1) {
			i++
		}
		if values[i] == first {
			matches = append(matches, b.isZero(n.minus(exactly(first)).top))
		} else {
			matches = append(matches, b.inSpan(n, span{first.N, values[i].N}))
		}
	}
	return b.oneOf(matches...)
}

// inSpan returns the condition that n is one of the span's whole numbers.
func (b *builder) inSpan(n number, s span) literal {
	return b.and(
		b.nonNegative(n.top.shifted(-multiply(s.low, n.den))),
		b.nonNegative(constant(multiply(s.high, n.den)).minus(n.top)),
		b.isZero(b.modulo(n, ir.Int(1)).top),
	)
}

// among returns the condition that n equals a candidate that counts.
func (b *builder) among(n number, candidates []candidate) literal {
	matches := make([]literal, len(candidates))
	for i, c := range candidates {
		b.spend(1)
		matches[i] = b.and(c.when, b.isZero(n.minus(c.number).top))
	}
	return b.or(matches...)
}

func (b *builder) sameMembers(left, right *ir.Expr) literal {
	var agreements []literal
	for _, sets := range [][2]*ir.Expr{{left, right}, {right, left}} {
		if computed(left) || computed(right) {
			others := b.candidates(sets[1])
			for _, c := range b.candidates(sets[0]) {
				agreements = append(agreements, b.or(c.when.not(), b.among(c.number, others)))
			}
			continue
		}
		others := b.set(sets[1], false)
		for _, m := range b.set(sets[0], false).members {
			agreements = append(agreements, b.or(m.when.not(), others.has(m.value)))
		}
	}
	return b.and(agreements...)
}
