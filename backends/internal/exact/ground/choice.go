package ground

import (
	"fmt"
	"slices"

	"asgc/compile/ir"
)

// A span is the whole numbers from low to high.
type span struct{ low, high int64 }

// A choice says in which of some spans an affine lies. Each span but the first
// has a binary.
type choice struct {
	operand affine
	spans   []span
	first   atom // the binary of the second span; the others follow
	written bool
}

type option struct {
	*choice
	index int
}

func (b *builder) newChoice(operand affine, spans []span) *choice {
	c := &choice{operand: operand, spans: spans, first: b.pairs.end + atom(len(b.nodes))}
	id := b.newFamily(family{size: len(spans) - 1, most: 1})
	for i := 1; i < len(spans); i++ {
		b.node(b.newNode(option{c, i}, 0, 1, 1)).families = [2]familyID{id, id}
	}
	return c
}

// weighted returns the affine that is weight(i) when span i is chosen.
func (c *choice) weighted(weight func(int) int64) affine {
	a := constant(weight(0))
	for i := 1; i < len(c.spans); i++ {
		if step := add(weight(i), -a.constant); step != 0 {
			a.terms = append(a.terms, term{c.first + atom(i-1), step})
		}
	}
	return a
}

// ends returns the ends of the chosen span.
func (c *choice) ends() (low, high affine) {
	return c.weighted(func(i int) int64 { return c.spans[i].low }), c.weighted(func(i int) int64 { return c.spans[i].high })
}

func (c *choice) write(b *builder) {
	if c.written {
		return
	}
	c.written = true
	b.between(c.weighted(func(i int) int64 { return bit(i > 0) }), 0, 1)
	low, high := c.ends()
	if !slices.ContainsFunc(c.spans, func(s span) bool { return s.low < s.high }) {
		b.between(c.operand.minus(low), 0, 0)
		return
	}
	b.require(c.operand.minus(low))
	b.require(high.minus(c.operand))
}

func (o option) evaluate(values []int64) int64 {
	v := o.operand.value(values)
	return bit(o.spans[o.index].low <= v && v <= o.spans[o.index].high)
}

func (o option) describe() (string, bool) { return "is", false }

func (o option) hold(b *builder, _ atom, _ side) { o.write(b) }

// maxDomain is the most values of a decided number that are told apart.
const maxDomain = 1 << 14

// outcomes returns each value that n may take, and when it does.
func (b *builder) outcomes(n number) []member {
	if n.top.fixed() {
		return []member{{ir.Value{N: n.top.constant, D: n.den}.Reduced(), always}}
	}
	base, scale := n.top.primitive()
	key := string(base.appendKey(nil))
	if b.choices[key] == nil {
		b.choices[key] = b.tellApart(base)
	}
	members := slices.Clone(b.choices[key])
	for i, m := range members {
		members[i].value = ir.Value{N: add(multiply(m.value.N, scale), n.top.constant), D: n.den}.Reduced()
	}
	return members
}

func (b *builder) tellApart(a affine) []member {
	values, ok := b.domain(a, maxDomain)
	if !ok {
		b.refuse(fmt.Sprintf("it goes through the values of a decided number, which has more than the limit of %d", maxDomain))
	}
	if !b.lone(a.terms) {
		spans := make([]span, len(values))
		for i, v := range values {
			spans[i] = span{v, v}
		}
		c := b.newChoice(a, spans)
		members := make([]member, len(values))
		for i, v := range values {
			members[i] = member{ir.Int(v), (c.first + atom(i-1)).literal()}
		}
		members[0].when = b.literalOf(c.weighted(func(i int) int64 { return bit(i == 0) }))
		return members
	}
	var members []member
	for _, v := range values {
		members = append(members, member{ir.Int(v), b.isZero(a.shifted(-v))})
	}
	return members
}

// domain returns ascending values, at least one, among which are all that a can
// take. It reports false if it finds no list within the limit.
func (b *builder) domain(a affine, limit int) ([]int64, bool) {
	low, high := b.bounds(a)
	values, ok := b.sums(a, limit)
	if stride := a.stride(); !ok && (high-low)/stride < int64(limit) {
		values, ok = nil, true
		for v := a.constant - ir.FloorDiv(a.constant-low, stride)*stride; v <= high; v += stride {
			values = append(values, v)
		}
	}
	values = slices.DeleteFunc(values, func(v int64) bool { return v < low || v > high })
	if len(values) == 0 {
		values = []int64{low}
	}
	return values, ok
}

// sums combines the values of a's atoms in every way.
func (b *builder) sums(a affine, limit int) ([]int64, bool) {
	values := []int64{a.constant}
	if b.lone(a.terms) {
		for _, t := range a.terms {
			values = append(values, add(a.constant, t.factor))
		}
		return sortedSet(values), true
	}
	for _, t := range a.terms {
		steps, ok := b.atomDomain(t.atom, limit)
		if !ok || len(steps)*len(values) > limit*shortTerms {
			return nil, false
		}
		b.spend(len(steps) * len(values))
		var next []int64
		for _, step := range steps {
			for _, v := range values {
				next = append(next, add(v, multiply(step, t.factor)))
			}
		}
		if values = sortedSet(next); len(values) > limit {
			return nil, false
		}
	}
	return values, true
}

// atomDomain is domain for one atom, but may repeat values and leave them unsorted.
func (b *builder) atomDomain(a atom, limit int) ([]int64, bool) {
	if b.binary(a) {
		return []int64{0, 1}, true
	}
	var values []int64
	var sources []affine
	switch d := b.definition(a).(type) {
	case *table:
		return d.values, true
	case *sum:
		if d.domain != nil {
			values = d.domain()
			return values, values != nil
		}
		sources = []affine{d.operand}
	case *maximum:
		sources = d.operands
	case *gated:
		sources = []affine{d.operand, {}}
	}
	low, high := b.atomBounds(a)
	for _, source := range sources {
		more, ok := b.domain(source, limit)
		if !ok {
			return nil, false
		}
		values = append(values, more...)
	}
	return slices.DeleteFunc(values, func(v int64) bool { return v < low || v > high }), len(sources) > 0
}

func sortedSet(values []int64) []int64 {
	slices.Sort(values)
	return slices.Compact(values)
}
