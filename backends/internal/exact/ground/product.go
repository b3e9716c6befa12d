package ground

import (
	"fmt"
	"math/bits"
	"slices"
)

// A gated node equals its operand when its condition holds, and 0 otherwise.
type gated struct {
	when      literal
	operand   affine
	low, high int64 // of the operand
}

// maxSpread is the most terms over which a condition is multiplied one by one.
// That is tighter than one gate, and the products are shared.
const maxSpread = 48

// gate returns a where the condition holds, and 0 elsewhere.
func (b *builder) gate(when literal, a affine) affine {
	switch when {
	case always:
		return a
	case never:
		return affine{}
	}
	var result total
	result.addLiteral(when, a.constant)
	var rest affine
	for _, t := range a.terms {
		if len(a.terms) <= maxSpread && b.binary(t.atom) {
			result.addLiteral(b.and(when, t.atom.literal()), t.factor)
		} else {
			rest.terms = append(rest.terms, t)
		}
	}
	if !rest.fixed() {
		result.add(b.gateWhole(when, b.short(rest)), 1)
	}
	return result.affine()
}

// gateWhole is gate with a single new variable.
func (b *builder) gateWhole(when literal, a affine) affine {
	if a.fixed() || when.atom() == 0 {
		return b.gate(when, a)
	}
	base, scale := a.primitive()
	g := b.intern('?', []affine{when.affine(), base}, func() atom {
		low, high := b.bounds(base)
		return b.newNode(&gated{when, base, low, high}, min(low, 0), max(high, 0), len(base.terms))
	})
	return g.affine().times(scale).plusTimes(when.affine(), a.constant)
}

func (g *gated) evaluate(values []int64) int64 {
	return bit(g.when.holds(values)) * g.operand.value(values)
}

func (g *gated) describe() (string, bool) { return "if", true }

func (g *gated) hold(b *builder, self atom, s side) {
	near, far := g.low, g.high
	if s == notAbove {
		near, far = far, near
	}
	b.define(self, self.affine().plusTimes(g.when.affine(), -near).times(int64(s)))
	b.define(self, self.affine().minus(g.operand).plusTimes(g.when.not().affine(), far).times(int64(s)))
}

// product returns p times q.
func (b *builder) product(p, q affine) affine {
	if p.fixed() || q.fixed() {
		if p.fixed() {
			p, q = q, p
		}
		return p.times(q.constant)
	}
	pBase, pScale := p.primitive()
	if qBase, qScale := q.primitive(); p.equal(q) {
		return b.power(p, 2)
	} else if pBase.equal(qBase) {
		return b.curve(pBase, fmt.Sprintln("product", pScale, p.constant, qScale, q.constant), func(n int64) int64 {
			return multiply(add(multiply(n, pScale), p.constant), add(multiply(n, qScale), q.constant))
		}, func() affine { return b.longProduct(p, q) })
	}
	return b.longProduct(p, q)
}

// longProduct writes one factor in 0-or-1 atoms, and gates the other by each.
func (b *builder) longProduct(p, q affine) affine {
	pLow, pHigh := b.bounds(p)
	qLow, qHigh := b.bounds(q)
	if b.countDigits(q) < b.countDigits(p) {
		p, q = q, p
	}
	p = b.digits(p)
	var result total
	result.add(q, p.constant)
	for _, t := range p.terms {
		result.add(b.gate(t.atom.literal(), q), t.factor)
	}
	corners := []int64{multiply(pLow, qLow), multiply(pLow, qHigh), multiply(pHigh, qLow), multiply(pHigh, qHigh)}
	return b.bounded(result.affine(), slices.Min(corners), slices.Max(corners))
}

// inDigits reports whether a is a short sum of 0-or-1 atoms as it stands.
func (b *builder) inDigits(a affine) bool {
	return len(a.terms) <= shortTerms && !slices.ContainsFunc(a.terms, func(t term) bool { return !b.binary(t.atom) })
}

func (b *builder) countDigits(a affine) int {
	if b.inDigits(a) {
		return len(a.terms)
	}
	low, high := b.bounds(a)
	return bits.Len64(uint64((high - low) / a.stride()))
}

// A numeral is an affine that is never negative, written in base two.
type numeral struct {
	operand affine
	first   atom // the lowest digit; the others follow
	length  int
	written bool
}

type digit struct {
	*numeral
	place int
}

// digits returns a as a short sum of 0-or-1 atoms.
func (b *builder) digits(a affine) affine {
	if b.inDigits(a) {
		return a
	}
	base, scale := a.primitive()
	low, high := b.bounds(base)
	if low == high {
		return constant(multiply(low, scale)).shifted(a.constant)
	}
	first := b.intern('2', []affine{base}, func() atom {
		n := &numeral{operand: base.shifted(-low), length: bits.Len64(uint64(high - low))}
		n.first = b.newNode(digit{n, 0}, 0, 1, len(base.terms))
		for place := 1; place < n.length; place++ {
			b.newNode(digit{n, place}, 0, 1, 0)
		}
		return n.first
	})
	return b.definition(first).(digit).sum().shifted(low).times(scale).shifted(a.constant)
}

func (n *numeral) sum() affine {
	var a affine
	for place := range n.length {
		a.terms = append(a.terms, term{n.first + atom(place), 1 << place})
	}
	return a
}

func (d digit) evaluate(values []int64) int64 { return d.operand.value(values) >> d.place & 1 }

func (d digit) describe() (string, bool) { return "digit", false }

func (d digit) hold(b *builder, _ atom, _ side) {
	if !d.written {
		d.written = true
		b.between(d.operand.minus(d.sum()), 0, 0)
	}
}
