package symmetry

import "asgc/compile/ir"

// A usage is everything by which a model could tell two entities apart.
type usage struct {
	model     *ir.Model
	pinned    map[*ir.Entity]bool // the model reads the order of these, or looks up their ids
	fields    map[*ir.Field]fieldUse
	matrices  map[*ir.Matrix]bool
	constants map[*ir.Entity][][]ir.Value // sets of entities that the model names
	seen      map[*ir.Expr]bool
	mirrors   map[*ir.Matrix]bool // see symmetric
}

type fieldUse uint8

const (
	byEquality fieldUse = iota + 1 // only compared with itself, as in g.day == h.day
	byValue
)

func observe(m *ir.Model) *usage {
	u := &usage{
		model:     m,
		pinned:    map[*ir.Entity]bool{},
		fields:    map[*ir.Field]fieldUse{},
		matrices:  map[*ir.Matrix]bool{},
		constants: map[*ir.Entity][][]ir.Value{},
		seen:      map[*ir.Expr]bool{},
		mirrors:   map[*ir.Matrix]bool{},
	}
	for _, rule := range m.Rules {
		bodies := []*ir.Expr{rule.Body}
		if rule.Weight != nil {
			bodies = append(bodies, rule.Weight)
		}
		u.visit(&ir.Expr{Op: ir.OpSum, Clauses: rule.Clauses, Args: bodies})
	}
	return u
}

// rolesOver returns the roles whose members are the given entities.
func (u *usage) rolesOver(entity *ir.Entity) []*ir.Role {
	var roles []*ir.Role
	for _, assign := range u.model.Assigns {
		for side := range ir.Side(2) {
			if assign.Roles[side.Other()].Owner == entity {
				roles = append(roles, &assign.Roles[side])
			}
		}
	}
	return roles
}

func (u *usage) visit(e *ir.Expr) {
	if u.seen[e] {
		return
	}
	u.seen[e] = true
	switch e.Op {
	case ir.OpConst, ir.OpConstSet:
		u.constant(e)
	case ir.OpField, ir.OpPosition:
		u.fields[e.Field] = byValue
	case ir.OpLookup:
		u.matrices[e.Matrix] = true
	case ir.OpByID:
		u.pinned[e.Type.Entity] = true
	case ir.OpEq:
		if a, b := e.Args[0], e.Args[1]; a.Op == ir.OpField && b.Op == ir.OpField && a.Field == b.Field && !a.Type.Set {
			u.fields[a.Field] = max(u.fields[a.Field], byEquality)
			u.visit(a.Args[0])
			u.visit(b.Args[0])
			return
		}
	case ir.OpVar, ir.OpAssigned, ir.OpKnown, ir.OpIn, ir.OpIf, ir.OpSetOf, ir.OpIntersect, ir.OpDifference, ir.OpCollect, ir.OpSize:
	default: // whatever else takes an entity reads its place in the order
		for _, arg := range e.Args {
			if arg.Type.Kind == ir.KindEntity {
				u.pinned[arg.Type.Entity] = true
			}
		}
	}
	for i, clause := range e.Clauses {
		if clause.Walk == ir.WalkConsecutive || clause.Walk == ir.WalkPairs && !u.evenHanded(e, i) {
			u.pinOrder(clause.Set)
		}
	}
	e.Children(u.visit)
}

func (u *usage) constant(e *ir.Expr) {
	entity, members := e.Type.Entity, e.Members
	if e.Op == ir.OpConst && !e.Value.Blank() {
		members = []ir.Value{e.Value}
	}
	if e.Type.Kind == ir.KindEntity && len(members) > 0 && len(members) < entity.Len() {
		u.constants[entity] = append(u.constants[entity], members)
	}
}

// pinOrder notes that the order of a set matters. Entities have an order of
// their own; other members take theirs from the loops that gather them.
func (u *usage) pinOrder(set *ir.Expr) {
	if set.Type.Kind == ir.KindEntity {
		u.pinned[set.Type.Entity] = true
		return
	}
	for _, clause := range set.Clauses {
		u.pinOrder(clause.Set)
	}
	for _, arg := range set.Args {
		if arg.Type.Set {
			u.pinOrder(arg)
		}
	}
}
