package lift

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A chain is the condition that two members are neighbours in an owner's set.
type chain struct {
	role    Role
	owner   *ir.Expr
	members [2]*ir.Expr
}

// chained adds to t a loop over pairs, and the condition that they are
// neighbours in a decided set. That must be an owner's set, or the part of it
// that lies in one stretch of the members' order, such as the games of one day:
// neighbours in such a part are just the neighbours that both lie in it.
func (x expander) chained(t term, loop ir.Clause, set *ir.Expr) (term, bool) {
	c := chain{members: [2]*ir.Expr{expr.Variable(loop.Vars[0]), expr.Variable(loop.Vars[1])}}
	var filters [2]term
	for i, member := range c.members {
		var ok bool
		if filters[i], ok = x.assume(term{}, expr.Condition(ir.OpIn, member, set)); !ok || len(filters[i].atoms) != 1 {
			return t, false
		}
	}
	a := filters[0].atoms[0]
	side := ir.Side(slices.IndexFunc(a.ends[:], func(e *ir.Expr) bool { return !expr.Mentions(e, loop.Vars[0]) }))
	if t.chain != nil || side > ir.GroupSide || a.ends[side.Other()].Var != loop.Vars[0] ||
		len(boundBy(filters[0].steps)) > 0 || !x.isStretch(t, loop, filters[0].steps) {
		return t, false
	}
	c.role, c.owner = RoleOf(a.assign, side), a.ends[side]
	t = t.with(step{loop: loop})
	t.chain, t.steps = &c, slices.Concat(t.steps, filters[0].steps, filters[1].steps)
	return t, true
}

// isStretch reports whether, under every binding of t, the members that pass the
// filter follow one another in the order of all members.
func (x expander) isStretch(t term, loop ir.Clause, filter []step) bool {
	name := loop.Vars[0]
	if loop.Set == x.everyEntity(name.Type.Entity) && !slices.ContainsFunc(filter, func(s step) bool { return expr.Mentions(s.factor, name) }) {
		return true
	}
	each := append([]step{{loop: ir.Clause{Vars: loop.Vars[:1], Set: loop.Set}}}, filter...)
	if len(freeIn(slices.Concat(t.steps, each))) > 0 || x.bindings(t.steps)*x.bindings(each) > maxTabulated {
		return false
	}
	stretch, next, member := true, int64(-1), x.machine.Cell(name)
	pass := x.enumerate(each, x.poll, func(ir.Value) {
		stretch, next = stretch && (next < 0 || next == member.N), member.N+1
	})
	fault := eval.Catch(x.enumerate(t.steps, x.poll, func(ir.Value) {
		next = -1
		pass()
	}))
	return fault == nil && stretch
}
