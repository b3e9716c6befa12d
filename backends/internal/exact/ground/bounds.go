package ground

import (
	"cmp"
	"slices"
)

// A family is a set of 0-or-1 atoms of which a limited number are 1 in any valid
// assignment, such as the open pairs of one group. An atom is in at most two.
type family struct{ size, least, most int }

type familyID int32

const noFamily familyID = 0

func (b *builder) newFamily(f family) familyID {
	b.families = append(b.families, f)
	return familyID(len(b.families) - 1)
}

func (b *builder) familiesOf(a atom) [2]familyID {
	if n := b.node(a); n != nil {
		return n.families
	}
	if a == 0 {
		return [2]familyID{}
	}
	return b.pairs.familiesOf(a)
}

// loneFamily returns a's family on one side if at most one of its atoms is 1.
func (b *builder) loneFamily(a atom, side int) familyID {
	if id := b.familiesOf(a)[side]; b.families[id].most <= 1 {
		return id
	}
	return noFamily
}

// exclusive reports whether the families rule out that both literals hold.
func (b *builder) exclusive(p, q literal) bool {
	if p.negated() || q.negated() || p == q {
		return p == q.not()
	}
	of, others := b.familiesOf(p.atom()), b.familiesOf(q.atom())
	for side, id := range of {
		if id != noFamily && id == others[side] && b.families[id].most <= 1 {
			return true
		}
	}
	return false
}

// lone reports whether the terms' atoms are 0 or 1, and at most one is 1.
func (b *builder) lone(terms []term) bool {
	if len(terms) <= 1 {
		return len(terms) == 0 || b.binary(terms[0].atom)
	}
	for side := range 2 {
		id := b.loneFamily(terms[0].atom, side)
		if id != noFamily && !slices.ContainsFunc(terms, func(t term) bool { return b.familiesOf(t.atom)[side] != id }) {
			return true
		}
	}
	return false
}

// pointwise returns f(a) as an affine. It needs a's terms to be lone.
func pointwise(a affine, f func(int64) int64) affine {
	result := constant(f(a.constant))
	for _, t := range a.terms {
		if step := add(f(add(a.constant, t.factor)), -result.constant); step != 0 {
			result.terms = append(result.terms, term{t.atom, step})
		}
	}
	return result
}

func (b *builder) atomBounds(a atom) (low, high int64) {
	if n := b.node(a); n != nil {
		return n.low, n.high
	}
	return 0, 1
}

func (b *builder) binary(a atom) bool {
	low, high := b.atomBounds(a)
	return low == 0 && high == 1
}

// looseBounds returns the range of a if its atoms were independent.
func (b *builder) looseBounds(a affine) (low, high int64) {
	low, high = a.constant, a.constant
	for _, t := range a.terms {
		least, most := b.termBounds(t)
		low, high = add(low, least), add(high, most)
	}
	return low, high
}

func (b *builder) termBounds(t term) (low, high int64) {
	low, high = b.atomBounds(t.atom)
	low, high = multiply(low, t.factor), multiply(high, t.factor)
	return min(low, high), max(low, high)
}

// bounds returns a range that covers a in every valid assignment.
func (b *builder) bounds(a affine) (low, high int64) {
	low, high = b.looseBounds(a)
	if len(a.terms) < 2 {
		return low, high
	}
	b.spend(len(a.terms))
	views := []view{{0, 0}, {1, 0}, {0, 1}, {1, 1}}
	if !slices.ContainsFunc(a.terms, func(t term) bool { _, ok := b.definition(t.atom).(conjunction); return ok }) {
		views = views[:2]
	}
	for _, v := range views {
		low = max(low, add(a.constant, -b.highest(a.terms, -1, v)))
		high = min(high, add(a.constant, b.highest(a.terms, 1, v)))
	}
	return low, max(low, high) // they cross only if no assignment is valid
}

// A view is one way to sort atoms into families: by those of one side, with
// each conjunction replaced by its first (0) or last (1) operand.
type view struct{ side, operand int }

// highest bounds sign times the sum of the terms from above.
func (b *builder) highest(terms []term, sign int64, v view) int64 {
	type entry struct {
		family familyID
		term
	}
	var sum int64
	entries := make([]entry, 0, len(terms))
	for _, t := range terms {
		t.factor *= sign
		if c, ok := b.definition(t.atom).(conjunction); ok && t.factor > 0 {
			if operand := c[v.operand*(len(c)-1)]; !operand.negated() {
				t.atom = operand.atom()
			}
		}
		if id := b.familiesOf(t.atom)[v.side]; id != noFamily {
			entries = append(entries, entry{id, t})
		} else {
			_, most := b.termBounds(t)
			sum = add(sum, most)
		}
	}
	slices.SortFunc(entries, func(p, q entry) int { return cmp.Compare(p.family, q.family) })
	var run []term
	for i, e := range entries {
		run = append(run, e.term)
		if i+1 == len(entries) || entries[i+1].family != e.family {
			sum, run = add(sum, b.families[e.family].highest(merged(run))), run[:0]
		}
	}
	return sum
}

// highest returns the greatest sum of terms on the family's atoms. It reorders them.
func (f family) highest(terms []term) int64 {
	slices.SortFunc(terms, func(p, q term) int { return cmp.Compare(q.factor, p.factor) })
	needed := f.least - (f.size - len(terms))
	var sum int64
	for i, t := range terms {
		if i >= f.most || t.factor < 0 && i >= needed {
			break
		}
		sum = add(sum, t.factor)
	}
	return sum
}

// simplified returns a as a constant if the sizes fix it, and recounted otherwise.
func (b *builder) simplified(a affine) affine {
	if low, high := b.bounds(a); low == high {
		return constant(low)
	}
	return b.recount(a)
}
