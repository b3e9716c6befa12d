package ground

import "slices"

// A literal is a 0-or-1 atom, or its negation.
type literal int32

const (
	always literal = 0
	never  literal = 1
)

func truth(holds bool) literal {
	if holds {
		return always
	}
	return never
}

func (a atom) literal() literal { return literal(a << 1) }

func (l literal) atom() atom { return atom(l >> 1) }

func (l literal) negated() bool { return l&1 == 1 }

func (l literal) not() literal { return l ^ 1 }

func (l literal) affine() affine { return sumOf(l) }

func (l literal) holds(values []int64) bool { return (values[l.atom()] != 0) != l.negated() }

func sumOf(literals ...literal) affine {
	var sum total
	for _, l := range literals {
		sum.addLiteral(l, 1)
	}
	return sum.affine()
}

func negations(literals []literal) []literal {
	out := make([]literal, len(literals))
	for i, l := range literals {
		out[i] = l.not()
	}
	return out
}

func bit(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

// settled returns always or never if a rule has fixed l, and otherwise l.
func (b *builder) settled(l literal) literal {
	if n := b.node(l.atom()); n != nil && n.settled {
		return n.value ^ l&1
	}
	return l
}

// literalOf returns the literal that equals a, which is always 0 or 1.
func (b *builder) literalOf(a affine) literal {
	switch {
	case a.fixed():
		return truth(a.constant != 0)
	case a.terms[0].factor < 0:
		return b.literalOf(constant(1).minus(a)).not()
	case len(a.terms) == 1 && a.terms[0].factor == 1 && a.constant == 0 && b.binary(a.terms[0].atom):
		return a.terms[0].atom.literal()
	}
	return b.settled(b.alias(a, 0, 1).literal())
}

// oneOf is or for literals of which at most one holds. It needs no variable.
func (b *builder) oneOf(literals ...literal) literal {
	if slices.Contains(literals, always) {
		return always
	}
	return b.literalOf(sumOf(literals...))
}

// A conjunction is 1 when all of its literals hold. They are at least two, in
// ascending order.
type conjunction []literal

// fewLiterals is the size up to which a conjunction is merged into another, and
// its literals are compared with each other.
const fewLiterals = 6

func (b *builder) or(literals ...literal) literal { return b.and(negations(literals)...).not() }

func (b *builder) and(literals ...literal) literal {
	if len(literals) == 1 {
		return b.settled(literals[0])
	}
	operands, possible := b.operands(literals)
	switch {
	case !possible:
		return never
	case len(operands) == 0:
		return always
	case len(operands) == 1:
		return operands[0]
	}
	create := func() atom { return b.newNode(conjunction(operands), 0, 1, len(operands)) }
	if len(operands) == 2 && !operands[0].negated() && !operands[1].negated() {
		a, ok := b.products[[2]literal(operands)]
		if !ok {
			a = create()
			b.products[[2]literal(operands)] = a
		}
		return b.settled(a.literal())
	}
	failures := sumOf(negations(operands)...)
	switch low, high := b.bounds(failures); {
	case low > 0 || high == 0:
		return truth(high == 0)
	case high == 1:
		return b.literalOf(failures).not()
	}
	return b.settled(b.intern('&', []affine{failures}, create).literal())
}

// operands returns the literals that a conjunction of the given ones needs, or
// false if they cannot all hold.
func (b *builder) operands(literals []literal) ([]literal, bool) {
	operands := make([]literal, 0, len(literals))
	for _, l := range literals {
		l = b.settled(l)
		inner, nested := b.definition(l.atom()).(conjunction)
		switch {
		case l == never:
			return nil, false
		case nested && !l.negated() && len(inner) <= fewLiterals:
			operands = append(operands, inner...)
		case l != always:
			operands = append(operands, l)
		}
	}
	slices.Sort(operands)
	operands = slices.Compact(operands)
	for i, l := range operands {
		for _, next := range operands[i+1 : min(i+fewLiterals, len(operands))] {
			if b.exclusive(l, next) {
				return nil, false
			}
		}
	}
	return operands, true
}

func (c conjunction) evaluate(values []int64) int64 {
	return bit(!slices.ContainsFunc(c, func(l literal) bool { return !l.holds(values) }))
}

func (c conjunction) describe() (string, bool) { return "all", true }

func (c conjunction) hold(b *builder, self atom, s side) {
	if s == notBelow {
		b.define(self, sumOf(append(negations(c), self.literal())...).shifted(-1))
		return
	}
	for _, rivals := range b.rivals(negations(c)) {
		b.define(self, constant(1).minus(sumOf(append(rivals, self.literal())...)))
	}
}

// rivals splits literals into few lists, in each of which at most one holds.
func (b *builder) rivals(literals []literal) [][]literal {
	var best [][]literal
	for side := range 2 {
		var lists [][]literal
		places := map[familyID]int{}
		for _, l := range literals {
			id := b.loneFamily(l.atom(), side)
			if l.negated() {
				id = noFamily
			}
			place, ok := places[id]
			if !ok || id == noFamily {
				place, places[id], lists = len(lists), len(lists), append(lists, nil)
			}
			lists[place] = append(lists[place], l)
		}
		if side == 0 || len(lists) < len(best) {
			best = lists
		}
	}
	return best
}
