package audit

import (
	"fmt"
	"slices"

	"asgc/compile/internal/measure"
	"asgc/compile/internal/report"
	"asgc/compile/ir"
)

// EmptyAggregates warns of each mean or min over a decided set that its sizes
// let be empty, unless the rule seems to provide for that.
func (a *Auditor) EmptyAggregates(rule *ir.Rule) {
	guarded := map[*ir.Assign]bool{}
	guard := func(e *ir.Expr) {
		if e.Op == ir.OpAssigned {
			guarded[e.Assign] = true
		}
	}
	var suspects []*ir.Expr
	spreads := map[*ir.Expr]bool{}
	inspectRule(rule, func(e *ir.Expr) {
		switch {
		case measure.SpreadOf(e) != nil:
			spreads[e.Args[1]] = true
		case e.Op == ir.OpMean, e.Op == ir.OpMin && !spreads[e]:
			suspects = append(suspects, e)
		case e.Op == ir.OpAny:
			e.Children(guard)
		case e.Op == ir.OpEq || e.Op == ir.OpLt || e.Op == ir.OpLe || e.Op == ir.OpIn || e.Op == ir.OpMul:
			for _, arg := range e.Args {
				if guard(arg); arg.Op == ir.OpSize {
					guard(arg.Args[0])
				}
			}
		}
	})
	for _, e := range suspects {
		for _, clause := range e.Clauses {
			if set := clause.Set; a.mayBeEmpty(set, e, rule) && !guarded[set.Assign] {
				name := "min"
				if e.Op == ir.OpMean {
					name = "mean"
				}
				a.report.Warn(report.Span(e.Pos), fmt.Sprintf("guard it with count(%s) > 0", a.report.Source(report.Span(set.Pos))),
					"the sizes let %s be empty, and the %s of nothing is 0", &set.Assign.Roles[set.Side], name)
			}
		}
	}
}

// mayBeEmpty reports whether a set of an aggregate is decided, may be empty by
// its sizes, and would then leave the whole aggregate empty.
func (a *Auditor) mayBeEmpty(set, aggregate *ir.Expr, rule *ir.Rule) bool {
	if set.Op != ir.OpAssigned {
		return false
	}
	if slices.ContainsFunc(aggregate.Clauses, func(c ir.Clause) bool { return bindsAny(c, a.Free(set)) }) {
		return false // other owners' sets are gone through too
	}
	// A set has a member inside a loop over it, and so has an owner that was found in the other side's set.
	occupied := func(c ir.Clause) bool {
		owner := set.Args[0].Var
		return c.Set.Assign == set.Assign && owner != nil &&
			(c.Set.Side == set.Side && c.Set.Args[0].Var == owner || c.Set.Side != set.Side && slices.Contains(c.Vars, owner))
	}
	inside := slices.ContainsFunc(rule.Clauses, occupied)
	inspectRule(rule, func(e *ir.Expr) {
		if slices.ContainsFunc(e.Clauses, occupied) {
			inspect(e.Args[0], func(part *ir.Expr) { inside = inside || part == aggregate })
		}
	})
	return !inside && slices.ContainsFunc(set.Assign.Roles[set.Side].Sizes, func(s ir.Sizes) bool { return s.Allows(0) })
}
