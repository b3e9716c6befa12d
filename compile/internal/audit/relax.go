package audit

import (
	"math"

	"asgc/compile/ir"
)

// mostCollected bounds the steps of a relaxed comprehension. Past it, every
// value of its range counts as possible.
const mostCollected = 1e6

func (a *Auditor) truth(value bool) *ir.Expr { return a.Constant(boolType, ir.Truth(value), ir.Pos{}) }

// may returns a data condition that is true wherever some assignment could
// make the condition hold, or not hold.
func (a *Auditor) may(condition *ir.Expr, holds bool) *ir.Expr {
	return a.mayWith(condition, holds, func(*ir.Expr, bool) *ir.Expr { return a.truth(true) })
}

// mayWith is may with its own way to relax the decided conditions that are not
// made of others. It moves negations inwards, so that conjuncts come apart.
func (a *Auditor) mayWith(condition *ir.Expr, holds bool, relax func(*ir.Expr, bool) *ir.Expr) *ir.Expr {
	switch {
	case condition.Op == ir.OpNot:
		return a.mayWith(condition.Args[0], !holds, relax)
	case condition.Op == ir.OpAnd || condition.Op == ir.OpOr:
		op := ir.OpOr
		if (condition.Op == ir.OpAnd) == holds {
			op = ir.OpAnd
		}
		parts := make([]*ir.Expr, len(condition.Args))
		for i, arg := range condition.Args {
			parts[i] = a.mayWith(arg, holds, relax)
		}
		return a.Apply(op, boolType, parts...)
	case condition.Decided:
		return relax(condition, holds)
	case holds:
		return condition
	}
	return a.Apply(ir.OpNot, boolType, condition)
}

// possible returns a data set with every member that a set can have, or every
// value that a scalar can take.
func (a *Auditor) possible(e *ir.Expr) *ir.Expr {
	t := e.Type
	t.Set = true
	switch {
	case !e.Decided && e.Type.Set:
		return e
	case !e.Decided:
		return a.Apply(ir.OpSetOf, t, e)
	}
	switch e.Op {
	case ir.OpAssigned:
		if owner := e.Args[0]; owner.Optional && !owner.Decided {
			return a.Apply(ir.OpIf, t, a.Apply(ir.OpKnown, boolType, owner), a.All(t.Entity), a.Apply(ir.OpConstSet, t))
		}
	case ir.OpIf:
		return a.Apply(ir.OpSetOf, t, a.branch(e, true), a.branch(e, false))
	case ir.OpSetOf, ir.OpIntersect:
		parts := make([]*ir.Expr, len(e.Args))
		for i, arg := range e.Args {
			parts[i] = a.possible(arg)
		}
		return a.Apply(e.Op, t, parts...)
	case ir.OpDifference:
		if e.Args[1].Decided {
			return a.possible(e.Args[0])
		}
		return a.Apply(e.Op, t, a.possible(e.Args[0]), e.Args[1])
	case ir.OpCollect, ir.OpField, ir.OpLookup:
		if set := a.collected(e, t); set != nil {
			return set
		}
	}
	return a.everything(e, t)
}

// branch returns what is possible on one side of a choice, where that side may be taken.
func (a *Auditor) branch(choice *ir.Expr, taken bool) *ir.Expr {
	set := a.possible(choice.Args[2])
	if taken {
		set = a.possible(choice.Args[1])
	}
	return a.Apply(ir.OpIf, set.Type, a.may(choice.Args[0], taken), set, a.Apply(ir.OpConstSet, set.Type))
}

// collected relaxes a comprehension or a look-up, or returns nil if that is too much work.
func (a *Auditor) collected(e *ir.Expr, t ir.Type) *ir.Expr {
	member, clauses := a.overPossible(e)
	if e.Op == ir.OpCollect {
		member = member.Args[0]
	} else if member = a.Finish(member); member.Type.Set {
		v := a.NewVar(member)
		member, clauses = a.Variable(v), append(clauses, ir.Clause{Vars: []*ir.Var{v}, Set: member})
	}
	if a.Work(clauses).Steps > mostCollected {
		return nil
	}
	return a.Finish(&ir.Expr{Op: ir.OpCollect, Type: t, Args: []*ir.Expr{member}, Clauses: clauses})
}

// overPossible returns an unfinished copy of e with a name in place of each
// decided operand, and data clauses: e's own, and then those that bind the names.
func (a *Auditor) overPossible(e *ir.Expr) (*ir.Expr, []ir.Clause) {
	var clauses []ir.Clause
	for _, clause := range e.Clauses {
		clauses = append(clauses, a.relaxed(clause)...)
	}
	relaxed := *e
	relaxed.Args, relaxed.Clauses = make([]*ir.Expr, len(e.Args)), nil
	for i, arg := range e.Args {
		if relaxed.Args[i] = arg; arg.Decided {
			set := a.possible(arg)
			v := a.NewVar(set)
			relaxed.Args[i], clauses = a.Variable(v), append(clauses, ir.Clause{Vars: []*ir.Var{v}, Set: set})
		}
	}
	return &relaxed, clauses
}

// everything returns the set, of type t, of all the values in e's range.
func (a *Auditor) everything(e *ir.Expr, t ir.Type) *ir.Expr {
	if t.Kind == ir.KindEntity {
		return a.All(t.Entity)
	}
	den := max(e.Range.Den, 1)
	end := func(x float64) *ir.Expr { return a.Number(int64(math.Round(x * float64(den)))) }
	steps := a.Apply(ir.OpRange, t, end(e.Range.Low), end(e.Range.High))
	if den == 1 {
		return steps
	}
	v := a.NewVar(steps)
	return a.Finish(&ir.Expr{
		Op: ir.OpCollect, Type: t, Clauses: []ir.Clause{{Vars: []*ir.Var{v}, Set: steps}},
		Args: []*ir.Expr{a.Apply(ir.OpDiv, t.Member(), a.Variable(v), a.Number(den))},
	})
}

// relaxed returns data clauses that have every binding that a clause can have.
// Where it can, it gives each name of a pair its own clause, so that a search
// may rule out either one alone.
func (a *Auditor) relaxed(clause ir.Clause) []ir.Clause {
	set, condition := a.possible(clause.Set), a.truth(true)
	if clause.If != nil {
		condition = a.may(clause.If, true)
	}
	entities := set.Type.Kind == ir.KindEntity
	if clause.Walk == ir.WalkEach || !clause.Set.Decided && (clause.Walk == ir.WalkConsecutive || !entities) {
		return []ir.Clause{{Vars: clause.Vars, Walk: clause.Walk, Set: set, If: condition}}
	}
	first, second := a.Variable(clause.Vars[0]), a.Variable(clause.Vars[1])
	apart := a.Apply(ir.OpLt, boolType, first, second)
	if !entities { // such a set may come in any order
		apart = a.Apply(ir.OpNot, boolType, a.Apply(ir.OpEq, boolType, first, second))
	}
	return []ir.Clause{
		{Vars: clause.Vars[:1], Set: set},
		{Vars: clause.Vars[1:], Set: set, If: a.Apply(ir.OpAnd, boolType, apart, condition)},
	}
}
