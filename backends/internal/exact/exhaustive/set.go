package exhaustive

import (
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A member is a value, in lowest terms, and the condition for it to be in a set.
type member struct {
	value   ir.Value
	present wire
}

// A set lists the members that it may have, each once. A set that is lost has none.
type set struct {
	members []member

	// shuffled says that their order depends on the assignment, and so may not be that of the list.
	shuffled bool
}

func (u *unroller) set(e *ir.Expr) set {
	s := remembered(u, u.sets, e, u.unrollSet)
	if u.lost || !u.step(len(s.members)) {
		u.giveUp()
		return set{}
	}
	return s
}

func (u *unroller) unrollSet(e *ir.Expr) set {
	var s set
	switch {
	case u.lost:
	case !e.Decided:
		u.lost = eval.Catch(func() { s = certain(u.machine.Set(e)()) }) != nil
	case e.Op == ir.OpIntersect || e.Op == ir.OpDifference:
		s = u.filter(u.set(e.Args[0]), u.set(e.Args[1]), e.Op == ir.OpIntersect)
	default:
		g := gatherer{builder: &u.builder}
		u.gather(e, &g)
		s = g.finish(e.Type.Kind == ir.KindEntity)
	}
	return s
}

func certain(values []ir.Value) set {
	s := set{members: make([]member, len(values))}
	for i, v := range values {
		s.members[i] = member{v, yes}
	}
	return s
}

func (u *unroller) gather(e *ir.Expr, g *gatherer) {
	switch e.Op {
	case ir.OpAssigned:
		for _, owner := range u.cases(e.Args[0]) {
			g.add(owner.present, u.held(e.Assign, e.Side, int(owner.value.N)))
		}
	case ir.OpField:
		for _, owner := range u.cases(e.Args[0]) {
			g.add(owner.present, certain(e.Field.Sets[owner.value.N]))
		}
	case ir.OpIf:
		condition := u.scalar(e.Args[0]).value
		for branch, taken := range []wire{condition, not(condition)} {
			if u.settled(taken) != no {
				g.add(taken, u.set(e.Args[1+branch]))
			}
		}
	case ir.OpSetOf, ir.OpCollect:
		u.bind(e.Clauses, yes, func(made wire) {
			for _, arg := range e.Args {
				if arg.Type.Set {
					g.add(made, u.set(arg))
				} else {
					g.add(made, set{members: u.cases(arg)})
				}
			}
		})
	default:
		u.giveUp()
	}
}

// held returns the set that an owner holds.
func (u *unroller) held(assign *ir.Assign, side ir.Side, owner int) set {
	var s set
	for other := range assign.Roles[side.Other()].Owner.Len() {
		s.members = append(s.members, member{ir.Int(int64(other)), u.pair(assign, side, owner, other)})
	}
	return s
}

// A gatherer joins sets, keeping the first appearance of each value.
type gatherer struct {
	*builder
	set
	ways map[ir.Value][]wire
}

func (g *gatherer) add(condition wire, s set) {
	if g.ways == nil {
		g.ways = map[ir.Value][]wire{}
	}
	g.shuffled = g.shuffled || s.shuffled
	for _, m := range s.members {
		present, ways := g.and(condition, m.present), g.ways[m.value]
		switch {
		case present == no:
			continue
		case ways == nil:
			g.members = append(g.members, m)
		case ways[0] != yes && g.members[len(g.members)-1].value != m.value:
			g.shuffled = true
		}
		g.ways[m.value] = append(ways, present)
	}
}

// finish returns the joined set. Sets of entities are sorted.
func (g *gatherer) finish(sorted bool) set {
	for i, m := range g.members {
		g.members[i].present = g.or(g.ways[m.value]...)
	}
	if sorted {
		slices.SortFunc(g.members, func(a, b member) int { return a.value.Compare(b.value) })
		g.shuffled = false
	}
	return g.set
}

// filter keeps the members of s that are in other, or those that are not.
func (b *builder) filter(s, other set, inside bool) set {
	inOther := make(map[ir.Value]wire, len(other.members))
	for _, m := range other.members {
		inOther[m.value] = m.present
	}
	kept := set{shuffled: s.shuffled}
	for _, m := range s.members {
		wanted := inOther[m.value] // no, if it is absent
		if !inside {
			wanted = not(wanted)
		}
		if m.present = b.and(m.present, wanted); m.present != no {
			kept.members = append(kept.members, m)
		}
	}
	return kept
}

func (b *builder) count(s set) wire {
	conditions := make([]wire, len(s.members))
	for i, m := range s.members {
		conditions[i] = m.present
	}
	return b.sum(conditions...)
}

func (b *builder) sameMembers(s, t set) wire {
	return not(b.less(no, b.sum(b.count(b.filter(s, t, false)), b.count(b.filter(t, s, false)))))
}

// membership returns the condition that n is in the set e.
func (u *unroller) membership(n number, e *ir.Expr) wire {
	if e.Op == ir.OpRange {
		isWhole := u.compare(ir.OpEq, n, whole(u.floor(n.value, n.den)))
		return u.and(isWhole, u.compare(ir.OpLe, u.scalar(e.Args[0]), n), u.compare(ir.OpLe, n, u.scalar(e.Args[1])))
	}
	var ways []wire
	fixed := ir.Value{N: n.value.shift, D: n.den}.Reduced()
	for _, m := range u.set(e).members {
		if n.value.scale != 0 || m.value == fixed {
			ways = append(ways, u.and(m.present, u.compare(ir.OpEq, n, u.literal(m.value))))
		}
	}
	return u.or(ways...)
}

// cases lists the values that a scalar may take, other than blank.
func (u *unroller) cases(e *ir.Expr) []member {
	const most = 1000
	if e.Decided && e.Op == ir.OpIf {
		g, condition := gatherer{builder: &u.builder}, u.scalar(e.Args[0]).value
		for branch, taken := range []wire{condition, not(condition)} {
			if u.settled(taken) != no {
				g.add(taken, set{members: u.cases(e.Args[1+branch])})
			}
		}
		return g.finish(false).members
	}
	n := u.scalar(e)
	values, stride := u.interval(n.value), max(1, n.value.scale, -n.value.scale)
	if u.lost || (values.high-values.low)/stride > most {
		u.giveUp()
		return nil
	}
	var cases []member
	for v := values.low; v <= values.high; v += stride {
		isValid := e.Type.Kind != ir.KindEntity || v >= 0 && v < int64(e.Type.Entity.Len())
		if present := u.and(n.known, u.equal(n.value, constant(v))); present != no && isValid {
			cases = append(cases, member{ir.Value{N: v, D: n.den}.Reduced(), present})
		}
	}
	return cases
}

// bind calls visit for each binding that the clauses may make, with the
// condition for it to be made. It stops once something is lost.
func (u *unroller) bind(clauses []ir.Clause, made wire, visit func(made wire)) {
	if u.lost || made == no {
		return
	}
	if len(clauses) == 0 {
		visit(made)
		return
	}
	clause := clauses[0]
	u.walk(clause, func(present wire) {
		if present != no && clause.If != nil {
			present = u.and(present, u.scalar(clause.If).value)
		}
		u.bind(clauses[1:], u.and(made, present), visit)
	})
}

// walk binds the names of one clause in every way.
func (u *unroller) walk(clause ir.Clause, visit func(present wire)) {
	s, first := u.set(clause.Set), u.machine.Cell(clause.Vars[0])
	if clause.Walk != ir.WalkEach && s.shuffled {
		u.giveUp()
	}
	for i, a := range s.members {
		if clause.Walk == ir.WalkEach {
			*first = a.value
			visit(u.settled(a.present))
			continue
		}
		open, second := u.settled(a.present), u.machine.Cell(clause.Vars[1])
		for _, b := range s.members[i+1:] {
			if open == no || u.lost || !u.step(1) {
				break
			}
			*first, *second = a.value, b.value
			visit(u.and(open, b.present))
			if clause.Walk == ir.WalkConsecutive {
				open = u.and(open, not(b.present))
			}
		}
	}
}
