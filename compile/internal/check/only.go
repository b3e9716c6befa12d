package check

import (
	"fmt"
	"slices"

	"asgc/compile/ir"
	"asgc/lang/ast"
)

// only(set) becomes a name that the nearest loop around it binds to the set's
// member: f(only(a.desks)) for a in A is f(d) for a in A, d in a.desks. Back ends
// therefore never see it, and price it as they do the longer spelling.
func (c *checker) only(call *ast.Call, args []*Expr) *Expr {
	b, set := c.builder(call), args[0]
	switch {
	case !set.Type.Set:
		return c.fail(set, "it is one value already", "got %s, want a side of an assign for only", describe(set.Type))
	case set.Op != ir.OpAssigned:
		return c.fail(set, fmt.Sprintf(`go through it with "for x in %s"`, c.report.Source(set)),
			"only needs a side of an assign whose size is exactly 1, and this is another set")
	}
	role := set.Assign.Roles[set.Side].Syntax
	if role.Per != nil || role.Quantifier == ast.Any {
		return c.fail(set, NotSingleHint, NotSingle, role.Owner.Text+"."+role.Name.Text, c.sizesAsWritten(role))
	}
	single := *set
	single.Single, single.Original = true, nil
	owner := set.Args[0]
	if owner.Op == ir.OpVar {
		return b.node(call, opOnly, set.Type.Member(), &single)
	}
	// A blank has no member to bind, so the first row stands in for it.
	standIn := b.node(owner, ir.OpIf, owner.Type, b.test(ir.OpKnown, owner), owner, b.constant(owner, owner.Type, ir.Int(0)))
	return b.ifKnown(owner, b.node(call, opOnly, set.Type.Member(), b.rebuilt(&single, []*Expr{standIn}, nil)))
}

// The message for only(…) on a side with other sizes, which takes the side and its sizes.
const (
	NotSingle     = "only needs a side whose size is exactly 1, but that of %s is %q"
	NotSingleHint = `go through the set with "for", or test it with "in"`
)

// A binder replaces each only(…) in one loop by a name.
type binder struct {
	builder
	bound   []Clause // the clauses in scope that stand for an only(…)
	clauses []Clause // of this loop, so far
}

// withoutOnly returns a loop's clauses and expressions with each only(…) bound by
// a clause. If adds is set, the loop sums the first expression.
func (b builder) withoutOnly(bound, clauses []Clause, adds bool, exprs ...*Expr) ([]Clause, []*Expr) {
	x := &binder{builder: b, bound: slices.Clip(bound)}
	for _, clause := range clauses {
		set := x.resolve(clause.Set)
		if clause.If == nil || !clause.If.lone {
			x.clauses = append(x.clauses, Clause{Vars: clause.Vars, Walk: clause.Walk, Set: set, If: clause.If})
			continue
		}
		x.clauses = append(x.clauses, Clause{Vars: clause.Vars, Walk: clause.Walk, Set: set})
		for _, condition := range conjuncts(clause.If) {
			condition = x.resolve(x.asMemberships(condition))
			x.clauses = x.where(x.clauses, condition)
		}
	}
	out := slices.Clone(exprs)
	for i, e := range slices.Backward(exprs) {
		switch {
		case e == nil:
		case i > 0:
			out[i] = x.resolve(e)
		case adds && isAddition(e):
			out[i] = x.addends(e)
		default:
			out[i] = x.resolve(x.asMemberships(e))
		}
	}
	return x.clauses, out
}

func isAddition(e *Expr) bool {
	return (e.Op == ir.OpAdd || e.Op == ir.OpSub) && numeric(e.Args[0].Type) && numeric(e.Args[1].Type)
}

// addends gives each term of a sum its own loop, so that no term goes through the sets of the others.
func (x *binder) addends(e *Expr) *Expr {
	switch {
	case !e.lone:
		return e
	case isAddition(e):
		return x.rebuilt(e, []*Expr{x.addends(e.Args[0]), x.addends(e.Args[1])}, nil)
	}
	clauses, term := x.withoutOnly(x.bound, nil, false, e)
	if clauses == nil {
		return term[0]
	}
	b := x.checker.builder(e)
	return b.loop(ir.OpSum, numberType, b.strict(term[0]), clauses...)
}

// asMemberships writes only(s) == x as x in s, and only(s) == only(t) as a meeting,
// if that leaves the condition without any only(…). Those need no table of all pairs of members.
func (x *binder) asMemberships(e *Expr) *Expr {
	if len(x.bound) == 0 && e.lone {
		if simpler := x.memberships(e); simpler != nil && !simpler.lone {
			return simpler
		}
	}
	return e
}

func (x *binder) memberships(e *Expr) *Expr {
	b := x.checker.builder(e)
	switch e.Op {
	case ir.OpNot, ir.OpAnd, ir.OpOr:
		args := slices.Clone(e.Args)
		for i, arg := range args {
			args[i] = x.memberships(arg)
		}
		return b.rebuilt(e, args, nil)
	case ir.OpEq:
		switch left, right := e.Args[0], e.Args[1]; {
		case left.Op == opOnly && right.Op == opOnly:
			shared := b.node(e, ir.OpIntersect, left.Args[0].Type, left.Args[0], right.Args[0])
			return b.test(ir.OpLt, b.whole(0), b.arithmetic(ir.OpSize, shared))
		case left.Op == opOnly:
			return b.test(ir.OpIn, right, left.Args[0])
		case right.Op == opOnly:
			return b.test(ir.OpIn, left, right.Args[0])
		}
	}
	return e
}

// resolve returns e without only(…), and adds the clauses that this takes.
func (x *binder) resolve(e *Expr) *Expr {
	if e == nil || !e.lone {
		return e
	}
	if len(e.Clauses) > 0 {
		clauses, args := x.withoutOnly(x.bound, e.Clauses, e.Op == ir.OpSum, e.Args...)
		return x.rebuilt(e, args, clauses)
	}
	args := slices.Clone(e.Args)
	for i, arg := range args {
		args[i] = x.resolve(arg)
	}
	if e.Op != opOnly || args[0] == nil {
		return x.rebuilt(e, args, nil)
	}
	at := slices.IndexFunc(x.bound, func(c Clause) bool { return same(c.Set, args[0]) })
	if at < 0 {
		clause := each(x.newVar(x.nameOfOnly(args[0]), e.Type), args[0])
		at, x.bound, x.clauses = len(x.bound), append(x.bound, clause), append(x.clauses, clause)
	}
	return x.variable(e, x.bound[at].Vars[0])
}

// nameOfOnly is what a list of broken rules calls the member.
func (x *binder) nameOfOnly(set *Expr) string {
	if owner := set.Args[0]; owner.Op == ir.OpVar {
		return fmt.Sprintf("only(%s.%s)", owner.Var.Name, set.Assign.Roles[set.Side].Syntax.Name.Text)
	}
	return "only(" + x.report.Source(set) + ")"
}

// same reports whether two expressions without loops are written alike.
func same(a, b *Expr) bool {
	return a == b || a.Op == b.Op && a.Value == b.Value && a.Text == b.Text && a.Var == b.Var && a.Param == b.Param &&
		a.Entity == b.Entity && a.Field == b.Field && a.Matrix == b.Matrix && a.Assign == b.Assign && a.Side == b.Side &&
		len(a.Clauses)+len(b.Clauses) == 0 && slices.EqualFunc(a.Args, b.Args, same)
}
