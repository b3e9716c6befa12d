package eval

import (
	"slices"

	"asgc/compile/ir"
)

// Loop returns a function that calls body for each binding of the clauses, in
// order, until body returns false. It reports whether it went through them all.
func (x *Machine) Loop(clauses []ir.Clause, body func() bool) func() bool {
	return x.gatedLoop(clauses, nil, body)
}

// gatedLoop is Loop, but may skip the bindings for which one of the gates,
// which are conditions, is false.
func (x *Machine) gatedLoop(clauses []ir.Clause, gates []*ir.Expr, body func() bool) func() bool {
	for i, clause := range slices.Backward(clauses) {
		if clause.If != nil {
			gates = append(slices.Clone(gates), gatesOf(clause.If)...)
			keep, inner := x.Scalar(clause.If), body
			body = func() bool { return !keep().True() || inner() }
		}
		body = x.walk(clause, x.Set(narrowed(clauses[i:], gates)), body)
	}
	return body
}

func (x *Machine) walk(clause ir.Clause, set func() []ir.Value, body func() bool) func() bool {
	first := x.Cell(clause.Vars[0])
	if clause.Walk == ir.WalkEach {
		return func() bool {
			for _, *first = range set() {
				if !body() {
					return false
				}
			}
			return true
		}
	}
	second := x.Cell(clause.Vars[1])
	return func() bool {
		members := set()
		for i := 1; i < len(members); i++ {
			partners := members[i:]
			if clause.Walk == ir.WalkConsecutive {
				partners = partners[:1]
			}
			*first = members[i-1]
			for _, *second = range partners {
				if !body() {
					return false
				}
			}
		}
		return true
	}
}

// gatesOf returns tests of membership that hold wherever e is true or not zero.
func gatesOf(e *ir.Expr) []*ir.Expr {
	switch {
	case e.Op == ir.OpIn && e.Args[1].Op == ir.OpAssigned:
		return []*ir.Expr{e}
	case e.Op == ir.OpAnd || e.Op == ir.OpMul:
		var gates []*ir.Expr
		for _, arg := range e.Args {
			gates = append(gates, gatesOf(arg)...)
		}
		return gates
	case e.Op == ir.OpIf && e.Args[2].Op == ir.OpConst && !e.Args[2].Value.True():
		return gatesOf(e.Args[0])
	}
	return nil
}

// gatesOfFailure returns tests of membership that hold wherever e is not true.
func gatesOfFailure(e *ir.Expr) []*ir.Expr {
	if e.Op == ir.OpNot {
		return gatesOf(e.Args[0])
	}
	var gates []*ir.Expr
	if e.Op == ir.OpOr {
		for _, arg := range e.Args {
			gates = append(gates, gatesOfFailure(arg)...)
		}
	}
	return gates
}

// narrowed returns the set to walk for the first clause. Where that clause goes
// through all entities and a gate admits only the members of a decided set,
// walking that set keeps the time in proportion to the assignment.
func narrowed(clauses []ir.Clause, gates []*ir.Expr) *ir.Expr {
	set := clauses[0].Set
	if clauses[0].Walk != ir.WalkEach || set.Op != ir.OpConstSet || set.Type.Kind != ir.KindEntity ||
		len(set.Members) != set.Type.Entity.Len() {
		return set
	}
	bound := func(e *ir.Expr) bool {
		return e.Op == ir.OpVar && !slices.ContainsFunc(clauses, func(c ir.Clause) bool { return slices.Contains(c.Vars, e.Var) })
	}
	name := clauses[0].Vars[0]
	for _, gate := range gates {
		member, decided := gate.Args[0], gate.Args[1]
		switch owner := decided.Args[0]; {
		case member.Var == name && bound(owner):
			return decided
		case owner.Var == name && bound(member):
			return &ir.Expr{
				Op: ir.OpAssigned, Type: set.Type, Decided: true,
				Assign: decided.Assign, Side: decided.Side.Other(), Args: []*ir.Expr{member},
			}
		}
	}
	return set
}

func (x *Machine) aggregate(e *ir.Expr) func() ir.Value {
	term := x.Scalar(e.Args[0])
	var result ir.Value
	var terms int64
	var gates []*ir.Expr
	if e.Op == ir.OpSum || e.Op == ir.OpAny {
		gates = gatesOf(e.Args[0])
	}
	loop := x.gatedLoop(e.Clauses, gates, func() bool {
		v := term()
		if v.Blank() {
			return true
		}
		terms++
		switch e.Op {
		case ir.OpAny, ir.OpAll:
			return v.True() == (e.Op == ir.OpAll)
		case ir.OpMin, ir.OpMax:
			result = further(result, v, e.Op == ir.OpMax)
		default:
			sum, fits := add(orZero(result), v)
			result = checked(e, sum, fits)
		}
		return true
	})
	return func() ir.Value {
		result, terms = ir.Value{}, 0
		finished := loop()
		switch {
		case e.Op == ir.OpAny || e.Op == ir.OpAll:
			return ir.Truth(finished == (e.Op == ir.OpAll))
		case e.Op == ir.OpMean && terms > 0:
			mean, fits := divide(result, ir.Int(terms))
			return checked(e, mean, fits)
		}
		return orZero(result)
	}
}
