package ground

// A sum is an affine that stands as one atom: to give it bounds of its own, to
// make it a literal, or to keep it from being spelled out in many rows.
type sum struct {
	operand affine
	inline  bool           // it has no variable: rows get the operand in its place
	written bool           // its equation is among the rows
	floors  []affine       // lower bounds that tighten the relaxation
	domain  func() []int64 // its possible values, if they are known better than from the operand; may be nil
}

// alias returns an atom that equals a, lies from low to high and needs no variable.
func (b *builder) alias(a affine, low, high int64) atom {
	return b.intern('=', []affine{a, constant(low), constant(high)}, func() atom {
		return b.newNode(&sum{operand: a, inline: true}, low, high, len(a.terms))
	})
}

// bounded returns a, with the knowledge that it lies from low to high.
func (b *builder) bounded(a affine, low, high int64) affine {
	least, most := b.bounds(a)
	if low <= least && most <= high {
		return a
	}
	low = max(low, least)
	return b.alias(a, low, max(low, min(high, most))).affine()
}

// withDomain is bounded for an a that also has few values. The function lists
// them, or returns nil if they are too many after all.
func (b *builder) withDomain(a affine, low, high int64, domain func() []int64) affine {
	if a.fixed() {
		return a
	}
	name := b.alias(a, low, high)
	b.definition(name).(*sum).domain = domain
	return name.affine()
}

// named returns a as a function of a single variable.
func (b *builder) named(a affine) affine {
	if len(a.terms) <= 1 {
		return a
	}
	base, scale := a.primitive()
	name := b.intern('+', []affine{base}, func() atom {
		low, high := b.bounds(base)
		return b.newNode(&sum{operand: base}, low, high, len(base.terms))
	})
	return affine{[]term{{name, scale}}, a.constant}
}

// shortTerms is the length up to which an affine is repeated rather than named.
const shortTerms = 16

// short returns a in a form that may stand in many rows.
func (b *builder) short(a affine) affine {
	if len(a.terms) <= shortTerms || b.lone(a.terms) {
		return a
	}
	return b.named(a)
}

func (s *sum) evaluate(values []int64) int64 { return s.operand.value(values) }

func (s *sum) describe() (string, bool) { return "sum", true }

func (s *sum) hold(b *builder, self atom, side side) {
	b.demand(s.operand, side)
	if !s.written {
		s.written = true
		b.write(s.operand.minus(self.affine()), 0, 0)
		for _, floor := range s.floors {
			b.cut(self.affine().minus(floor))
		}
	}
}
