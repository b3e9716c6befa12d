package expr

import (
	"slices"

	"asgc/compile/ir"
)

// Wholes returns the range of the whole numbers from low to high.
func Wholes(low, high int) ir.Range { return ir.Range{Low: float64(low), High: float64(high), Den: 1} }

// Whole returns a whole number.
func Whole(n int) *ir.Expr { return Constant(ir.Int(int64(n))) }

// SetOf returns the type of a set of entities.
func SetOf(entity *ir.Entity) ir.Type { return ir.Type{Kind: ir.KindEntity, Entity: entity, Set: true} }

// Indices returns the range of an entity's indices.
func Indices(entity *ir.Entity) ir.Range { return Wholes(0, max(entity.Len()-1, 0)) }

// UpTo returns the whole numbers from 0 to below n.
func UpTo(n int) []ir.Value {
	values := make([]ir.Value, n)
	for i := range values {
		values[i] = ir.Int(int64(i))
	}
	return values
}

// Entities returns a constant set. Its members must ascend.
func Entities(entity *ir.Entity, members []ir.Value) *ir.Expr {
	return &ir.Expr{Op: ir.OpConstSet, Type: SetOf(entity), Members: members, Range: Indices(entity)}
}

// Every returns the set of all entities of a type.
func Every(entity *ir.Entity) *ir.Expr { return Entities(entity, UpTo(entity.Len())) }

// Held returns the decided set of an owner.
func Held(assign *ir.Assign, side ir.Side, owner *ir.Expr) *ir.Expr {
	members := assign.Roles[side.Other()].Owner
	e := Operation(ir.OpAssigned, SetOf(members), Indices(members), nil, owner)
	e.Decided, e.Assign, e.Side = true, assign, side
	return e
}

// FieldOf returns a field of an entity, whose values lie in r.
func FieldOf(owner *ir.Expr, field *ir.Field, r ir.Range) *ir.Expr {
	e := Operation(ir.OpField, field.Type, r, nil, owner)
	e.Field = field
	return e
}

// Each returns a clause that binds a new name of the model to the members of a set, and that name.
func Each(m *ir.Model, name string, set *ir.Expr) (ir.Clause, *ir.Expr) {
	v := &ir.Var{Name: name, Type: set.Type.Member(), Slot: m.Slots}
	m.Slots++
	return ir.Clause{Vars: []*ir.Var{v}, Set: set}, &ir.Expr{Op: ir.OpVar, Type: v.Type, Var: v, Range: set.Range}
}

// MapSets returns a copy of a rule in which each decided set is what change makes
// of a copy of it. copies remembers what has been copied, so that what was shared stays shared.
func MapSets(rule *ir.Rule, copies map[*ir.Expr]*ir.Expr, change func(set *ir.Expr) *ir.Expr) *ir.Rule {
	var mapped func(e *ir.Expr) *ir.Expr
	mapClauses := func(clauses []ir.Clause) []ir.Clause {
		out := slices.Clone(clauses)
		for i, clause := range clauses {
			out[i].Set, out[i].If = mapped(clause.Set), mapped(clause.If)
		}
		return out
	}
	mapped = func(e *ir.Expr) *ir.Expr {
		if e == nil || !e.Decided {
			return e
		}
		if copies[e] == nil {
			out := *e
			out.Clauses, out.Args = mapClauses(e.Clauses), slices.Clone(e.Args)
			for i, arg := range e.Args {
				out.Args[i] = mapped(arg)
			}
			if copies[e] = &out; e.Op == ir.OpAssigned {
				copies[e] = change(&out)
			}
		}
		return copies[e]
	}
	out := *rule
	out.Clauses, out.Body = mapClauses(rule.Clauses), mapped(rule.Body)
	return &out
}
