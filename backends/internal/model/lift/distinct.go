package lift

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

// repeatsIn returns, for the condition that the members of a decided set do not
// all differ in some value, the number of values that several have. It returns nil
// for any other condition. Each value is then a quota of its own.
func (b *builder) repeatsIn(e *ir.Expr) *ir.Expr {
	var orders [][2]*ir.Expr
	switch {
	case e.Op == ir.OpLt:
		orders = [][2]*ir.Expr{{e.Args[0], e.Args[1]}}
	case e.Op == ir.OpNot && e.Args[0].Op == ir.OpEq:
		sides := e.Args[0].Args
		orders = [][2]*ir.Expr{{sides[0], sides[1]}, {sides[1], sides[0]}}
	}
	for _, sides := range orders {
		if sides[0].Op != ir.OpSize || sides[0].Args[0].Op != ir.OpCollect {
			continue
		}
		values := sides[0].Args[0]
		value, clause, universe := values.Args[0], values.Clauses[0], b.universe(values)
		if len(values.Clauses) > 1 || clause.Walk != ir.WalkEach || clause.If != nil || clause.Set.Op != ir.OpAssigned ||
			value.Decided || value.Optional || expr.NeedsGuard(value) || universe == nil || !isSizeOf(sides[1], clause.Set) {
			continue
		}
		each := b.newVar(values.Type.Member())
		holders := expr.Sum(expr.Condition(ir.OpEq, value, expr.Variable(each)), values.Clauses)
		return expr.Sum(expr.Condition(ir.OpLt, expr.One, holders), []ir.Clause{{Vars: []*ir.Var{each}, Set: universe}})
	}
	return nil
}

// isSizeOf reports whether n is the size of an owner's set whenever the sizes hold.
func isSizeOf(n, set *ir.Expr) bool {
	switch role := &set.Assign.Roles[set.Side]; n.Op {
	case ir.OpSize:
		return expr.Same(n.Args[0], set)
	case ir.OpSum:
		only := n.Clauses[0]
		return expr.IsConstant(n.Args[0], 1) && len(n.Clauses) == 1 && only.Walk == ir.WalkEach && only.If == nil && expr.Same(only.Set, set)
	default:
		return role.Per == "" && !set.Args[0].Optional && !slices.ContainsFunc(role.Sizes, func(sizes ir.Sizes) bool {
			return len(sizes) != 1 || sizes[0].Least != sizes[0].Most || !expr.IsConstant(n, int64(sizes[0].Least))
		})
	}
}
