package ground

import (
	"fmt"
	"slices"

	"asgc/compile/ir"
)

// A member is a value, in lowest terms, and the condition that it is there.
type member struct {
	value ir.Value
	when  literal
}

// A set lists what may be in a set. Entities stand in ascending order. If the
// order of other values was asked for, one may stand in several places, of
// which at most one is taken: its first appearance.
type set struct {
	members []member
	index   map[ir.Value]literal // made by has
}

// has returns the condition that v is a member. It needs a set whose order was
// not asked for.
func (s *set) has(v ir.Value) literal {
	if s.index == nil {
		s.index = make(map[ir.Value]literal, len(s.members))
		for _, m := range s.members {
			s.index[m.value] = m.when
		}
	}
	if when, ok := s.index[v]; ok {
		return when
	}
	return never
}

func appendMember(members []member, v ir.Value, when literal) []member {
	if v.Blank() || when == never {
		return members
	}
	return append(members, member{v.Reduced(), when})
}

// restricted returns the members, each under a further condition.
func (b *builder) restricted(members []member, also literal) []member {
	var kept []member
	for _, m := range members {
		kept = appendMember(kept, m.value, b.and(m.when, also))
	}
	return kept
}

// joined returns each value once, with its conditions combined by join.
func joined(members []member, join func(...literal) literal) []member {
	var values []ir.Value
	whens := map[ir.Value][]literal{}
	for _, m := range members {
		if whens[m.value] == nil {
			values = append(values, m.value)
		}
		whens[m.value] = append(whens[m.value], m.when)
	}
	var out []member
	for _, v := range values {
		out = appendMember(out, v, join(whens[v]...))
	}
	return out
}

// set grounds a set. Unless inOrder is set, only entities keep their order.
func (b *builder) set(e *ir.Expr, inOrder bool) *set {
	inOrder = inOrder && e.Type.Kind != ir.KindEntity
	if e.Op == ir.OpAssigned && !e.Args[0].Decided {
		return b.assigned(e, b.data(e.Args[0]))
	}
	work := func() *set { return &set{members: b.members(e, inOrder)} }
	if e.Op != ir.OpCollect && e.Op != ir.OpConstSet {
		return work()
	}
	m, key := b.memo(e)
	if m == nil {
		return work()
	}
	return recall(b, m, m.sets, append(key, byte(bit(inOrder))), work)
}

func (b *builder) assigned(e *ir.Expr, owner ir.Value) *set {
	if owner.Blank() {
		return &set{}
	}
	h := holder{e.Assign, e.Side, int(owner.N)}
	s := b.owned[h]
	if s == nil {
		s = &set{}
		for i, a := range b.pairs.members(h) {
			s.members = appendMember(s.members, ir.Int(int64(i)), b.pairs.literalOf(a))
		}
		b.spend(b.pairs.width(h))
		b.owned[h] = s
	}
	return s
}

func certainMembers(values []ir.Value) []member {
	members := make([]member, len(values))
	for i, v := range values {
		members[i] = member{v, always}
	}
	return members
}

func (b *builder) members(e *ir.Expr, inOrder bool) []member {
	if !e.Decided {
		return certainMembers(evaluate(b.machine.Set(e)))
	}
	var members []member
	switch e.Op {
	case ir.OpAssigned:
		for _, owner := range b.cases(e.Args[0]) {
			members = append(members, b.restricted(b.assigned(e, owner.value).members, owner.when)...)
		}
	case ir.OpField:
		for _, owner := range b.cases(e.Args[0]) {
			members = append(members, b.restricted(certainMembers(e.Field.Sets[owner.value.N]), owner.when)...)
		}
	case ir.OpIf:
		members = b.branches(b.condition(e.Args[0]), func(branch int) []member { return b.set(e.Args[branch], inOrder).members })
	case ir.OpIntersect, ir.OpDifference:
		return b.filtered(e, inOrder)
	case ir.OpSetOf, ir.OpCollect:
		return b.gathered(e, inOrder)
	default:
		panic(fmt.Sprintf("operation %d cannot be a decided set", e.Op))
	}
	if inOrder {
		return members
	}
	return sortedIfEntities(joined(members, b.oneOf), e.Type)
}

func sortedIfEntities(members []member, t ir.Type) []member {
	if t.Kind == ir.KindEntity {
		slices.SortFunc(members, func(p, q member) int { return p.value.Compare(q.value) })
	}
	return members
}

func (b *builder) filtered(e *ir.Expr, inOrder bool) []member {
	flip := literal(bit(e.Op == ir.OpDifference))
	has := b.membership(e.Args[1])
	var kept []member
	for _, m := range b.set(e.Args[0], inOrder).members {
		b.spend(1)
		kept = appendMember(kept, m.value, b.and(m.when, has(m.value)^flip))
	}
	return kept
}

func (b *builder) gathered(e *ir.Expr, inOrder bool) []member {
	var members []member
	b.loop(e.Clauses, inOrder, func(g guard) {
		for _, arg := range e.Args {
			var found []member
			if arg.Type.Set {
				found = b.set(arg, inOrder).members
			} else {
				found = b.cases(arg)
			}
			for _, m := range found {
				members = appendMember(members, m.value, b.passes(g, m.when))
			}
		}
	})
	b.spend(len(members))
	if !inOrder {
		return sortedIfEntities(joined(members, b.or), e.Type)
	}
	var firsts []member
	seen := map[ir.Value]literal{}
	for _, m := range members {
		before, ok := seen[m.value]
		if !ok {
			before = never
		}
		firsts = appendMember(firsts, m.value, b.and(m.when, before.not()))
		seen[m.value] = b.or(before, m.when)
	}
	return firsts
}

// contains returns the condition that a set has a value.
func (b *builder) contains(e *ir.Expr, v ir.Value) literal { return b.membership(e)(v) }

// membership returns a test for the members of a set, which avoids listing them if it can.
func (b *builder) membership(e *ir.Expr) func(ir.Value) literal {
	switch {
	case e.Op == ir.OpAssigned && !e.Args[0].Decided:
		owner := b.data(e.Args[0])
		return func(v ir.Value) literal {
			if owner.Blank() {
				return never
			}
			return b.pairs.literal(holder{e.Assign, e.Side, int(owner.N)}, int(v.N))
		}
	case e.Op == ir.OpRange:
		first, last := b.rangeEnds(e)
		return func(v ir.Value) literal { return truth(v.D == 1 && first <= v.N && v.N <= last) }
	case computed(e):
		candidates := b.candidates(e)
		return func(v ir.Value) literal { return b.among(exactly(v), candidates) }
	case combines(e):
		return b.combinedMembership(e)
	}
	return b.set(e, false).has
}

// combines reports whether e is a decided union, intersection or difference of sets.
func combines(e *ir.Expr) bool {
	return e.Decided && (e.Op == ir.OpSetOf || e.Op == ir.OpIntersect || e.Op == ir.OpDifference) &&
		!slices.ContainsFunc(e.Args, func(arg *ir.Expr) bool { return !arg.Type.Set })
}

func (b *builder) combinedMembership(e *ir.Expr) func(ir.Value) literal {
	var tests []func(ir.Value) literal
	for _, arg := range e.Args {
		tests = append(tests, b.membership(arg))
	}
	return func(v ir.Value) literal {
		literals := make([]literal, len(tests))
		for i, test := range tests {
			literals[i] = test(v)
		}
		if e.Op == ir.OpSetOf {
			return b.or(literals...)
		}
		return b.and(literals[0], literals[1]^literal(bit(e.Op == ir.OpDifference)))
	}
}

func (b *builder) rangeEnds(e *ir.Expr) (first, last int64) {
	from, to := exactly(b.data(e.Args[0])), exactly(b.data(e.Args[1]))
	return b.ceil(from.top, from.den).constant, b.floor(to.top, to.den).constant
}

// computed reports whether a set has members that are decided numbers. Those are
// better compared than listed value by value.
func computed(e *ir.Expr) bool {
	if !e.Decided || !numeric(e.Type) {
		return false
	}
	switch e.Op {
	case ir.OpSetOf, ir.OpCollect:
		return slices.ContainsFunc(e.Args, func(arg *ir.Expr) bool { return arg.Decided && (!arg.Type.Set || computed(arg)) })
	case ir.OpIntersect, ir.OpDifference:
		return computed(e.Args[0])
	case ir.OpIf:
		return computed(e.Args[1]) || computed(e.Args[2])
	}
	return false
}

// candidates lists the numbers in a set, in no order and perhaps with repeats.
func (b *builder) candidates(e *ir.Expr) []candidate {
	var found []candidate
	keep := func(candidates []candidate, also func(candidate) literal) {
		for _, c := range candidates {
			if c.when = b.and(c.when, also(c)); c.when != never {
				found = append(found, c)
			}
		}
	}
	switch {
	case !e.Type.Set:
		s := b.scalar(e)
		return []candidate{{number{b.short(s.top), s.den}, s.known}}
	case !computed(e):
		for _, m := range b.set(e, false).members {
			found = append(found, candidate{exactly(m.value), m.when})
		}
	case e.Op == ir.OpIf:
		when := b.condition(e.Args[0])
		keep(b.candidates(e.Args[1]), func(candidate) literal { return when })
		keep(b.candidates(e.Args[2]), func(candidate) literal { return when.not() })
	case e.Op == ir.OpIntersect || e.Op == ir.OpDifference:
		flip := literal(bit(e.Op == ir.OpDifference))
		keep(b.candidates(e.Args[0]), func(c candidate) literal { return b.numberWithin(c.number, e.Args[1]) ^ flip })
	default:
		b.loop(e.Clauses, false, func(g guard) {
			for _, arg := range e.Args {
				keep(b.candidates(arg), func(candidate) literal { return b.passes(g, always) })
			}
		})
	}
	return found
}
