package lift

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

// canonical rewrites the top of a decided expression, so that each idea has
// one form: a quantifier or a test for an empty count is "0 < count" or its
// negation, and membership of a compound set is a condition on its parts.
func (b *builder) canonical(e *ir.Expr) *ir.Expr {
	if !e.Decided {
		return e
	}
	out, ok := b.canonicals[e]
	if !ok {
		if out = b.rewrite(e); out != e {
			out = b.canonical(out)
		}
		b.canonicals[e] = out
	}
	return out
}

func (b *builder) rewrite(e *ir.Expr) *ir.Expr {
	switch e.Op {
	case ir.OpAny:
		return expr.Positive(expr.Sum(e.Args[0], e.Clauses))
	case ir.OpAll:
		failure := expr.Not(e.Args[0])
		if e.Args[0].Optional {
			failure = expr.And(expr.Condition(ir.OpKnown, e.Args[0]), failure)
		}
		return expr.Not(expr.Positive(expr.Sum(failure, e.Clauses)))
	case ir.OpNot:
		return b.rewriteNot(e)
	case ir.OpIn:
		if owned := b.throughOwner(e.Args[0], e.Args[1]); owned != nil {
			return owned
		}
		if e.Args[1].Decided {
			return membership(e)
		}
	case ir.OpEq, ir.OpLt, ir.OpLe:
		if e.Args[0].Type.Set {
			return b.sameMembers(e.Args[0], e.Args[1])
		}
		if !e.Args[0].Optional && !e.Args[1].Optional {
			return b.rewriteComparison(e)
		}
	default:
	}
	return e
}

func (b *builder) rewriteNot(e *ir.Expr) *ir.Expr {
	inner := b.canonical(e.Args[0])
	switch {
	case inner.Op == ir.OpOr:
		return expr.And(negations(inner.Args)...)
	case inner.Op == ir.OpLe && !inner.Args[0].Optional && !inner.Args[1].Optional:
		return expr.Condition(ir.OpLt, inner.Args[1], inner.Args[0])
	case inner != e.Args[0] || inner.Op == ir.OpNot && !inner.Args[0].Optional:
		return expr.Not(inner)
	}
	return e
}

func negations(args []*ir.Expr) []*ir.Expr {
	out := make([]*ir.Expr, len(args))
	for i, arg := range args {
		out[i] = expr.Not(arg)
	}
	return out
}

// isCount reports whether e is a sum of whole numbers, none negative.
func isCount(e *ir.Expr) bool {
	return e.Op == ir.OpSize || e.Op == ir.OpSum && e.Args[0].Range.Low >= 0 && e.Args[0].Range.Den == 1
}

// countTested returns n if e is "0 < n" for a count n.
func countTested(e *ir.Expr) *ir.Expr {
	if e.Op == ir.OpLt && expr.IsConstant(e.Args[0], 0) && isCount(e.Args[1]) {
		return e.Args[1]
	}
	return nil
}

func (b *builder) rewriteComparison(e *ir.Expr) *ir.Expr {
	left, right := e.Args[0], e.Args[1]
	if e.Op == ir.OpEq && isCount(right) && !left.Decided {
		left, right = right, left
	}
	switch {
	case e.Op == ir.OpLt && right.Op == ir.OpMax && !left.Decided && left.Range.Low >= 0:
		return expr.Positive(expr.Sum(expr.Condition(ir.OpLt, left, right.Args[0]), right.Clauses))
	case e.Op == ir.OpLe && expr.IsConstant(left, 1) && isCount(right):
		return expr.Positive(right)
	case !isCount(left):
		return e
	case e.Op == ir.OpLt && expr.IsConstant(right, 1), e.Op != ir.OpLt && expr.IsConstant(right, 0):
		return expr.Not(expr.Positive(left))
	case e.Op == ir.OpEq && expr.IsConstant(right, 1) && b.meetsOnce(left):
		return expr.Positive(left)
	}
	return e
}

func (b *builder) sameMembers(left, right *ir.Expr) *ir.Expr {
	shared := expr.Size(expr.SetOperation(ir.OpIntersect, left, right))
	if isSingleton(left) && isSingleton(right) {
		return expr.Positive(shared)
	}
	return expr.Condition(ir.OpLe, expr.Arithmetic(ir.OpAdd, expr.Size(left), expr.Size(right)), expr.Arithmetic(ir.OpAdd, shared, shared))
}

func isSingleton(set *ir.Expr) bool {
	return set.Op == ir.OpAssigned && !set.Args[0].Optional && holdsExactlyOne(&set.Assign.Roles[set.Side])
}

// membership spells out "x in set" in terms of the set's parts.
func membership(e *ir.Expr) *ir.Expr {
	member, set := e.Args[0], e.Args[1]
	in := func(part *ir.Expr) *ir.Expr {
		if part.Type.Set {
			return expr.Condition(ir.OpIn, member, part)
		}
		return expr.Condition(ir.OpEq, member, part)
	}
	switch set.Op {
	case ir.OpIntersect:
		return expr.And(in(set.Args[0]), in(set.Args[1]))
	case ir.OpDifference:
		return expr.And(in(set.Args[0]), expr.Not(in(set.Args[1])))
	case ir.OpIf:
		return expr.IfElse(set.Args[0], in(set.Args[1]), in(set.Args[2]))
	case ir.OpSetOf:
		parts := make([]*ir.Expr, len(set.Args))
		for i, part := range set.Args {
			parts[i] = in(part)
		}
		return expr.Condition(ir.OpOr, parts...)
	case ir.OpCollect:
		return collected(member, set)
	default:
		return e
	}
}

// collected spells out membership of a comprehension. One that ends by
// filtering a set needs no search for the member.
func collected(member, set *ir.Expr) *ir.Expr {
	outer, last := set.Clauses[:len(set.Clauses)-1], set.Clauses[len(set.Clauses)-1]
	if last.Walk != ir.WalkEach || set.Args[0].Var != last.Vars[0] || member.Decided {
		return expr.Positive(expr.Sum(expr.Condition(ir.OpEq, set.Args[0], member), set.Clauses))
	}
	tests := []*ir.Expr{expr.Condition(ir.OpIn, member, last.Set)}
	if last.If != nil {
		tests = append(tests, expr.Replace(last.If, func(e *ir.Expr) *ir.Expr {
			if e.Var == last.Vars[0] {
				return member
			}
			return nil
		}))
	}
	if len(outer) == 0 {
		return expr.And(tests...)
	}
	return expr.Positive(expr.Sum(expr.And(tests...), outer))
}

// throughOwner spells out "member in {x for owner in set, x in owner.field}" as a
// test of the member's one owner. It returns nil for any other set, and where the
// field's sets overlap.
func (b *builder) throughOwner(member, set *ir.Expr) *ir.Expr {
	if set.Op != ir.OpCollect || !set.Decided || set.Type.Kind != ir.KindEntity || len(set.Clauses) != 2 || member.Decided {
		return nil
	}
	outer, inner := set.Clauses[0], set.Clauses[1]
	if outer.Walk != ir.WalkEach || inner.Walk != ir.WalkEach || outer.If != nil || inner.If != nil ||
		set.Args[0].Var != inner.Vars[0] || inner.Set.Op != ir.OpField || inner.Set.Args[0].Var != outer.Vars[0] {
		return nil
	}
	field := inner.Set.Field
	if _, known := b.inverses[field]; !known {
		b.inverses[field] = inverse(field)
	}
	if b.inverses[field] == nil {
		return nil
	}
	owner := expr.FieldOf(member, b.inverses[field], expr.Indices(field.Owner))
	owner.Optional = member.Optional || slices.ContainsFunc(owner.Field.Values, ir.Value.Blank)
	return expr.Condition(ir.OpIn, owner, outer.Set)
}

// inverse returns the field that gives each entity the one whose set holds it, or nil.
func inverse(field *ir.Field) *ir.Field {
	owners := make([]ir.Value, field.Type.Entity.Len())
	for owner, members := range field.Sets {
		for _, member := range members {
			if !owners[member.N].Blank() {
				return nil
			}
			owners[member.N] = ir.Int(int64(owner))
		}
	}
	return &ir.Field{Owner: field.Type.Entity, Type: ir.Type{Kind: ir.KindEntity, Entity: field.Owner}, Values: owners}
}

// universe returns a data set that holds whatever a set can, or nil.
func (b *builder) universe(set *ir.Expr) *ir.Expr {
	switch {
	case !set.Decided:
		return set
	case set.Op == ir.OpIntersect && !set.Args[1].Decided && set.Type.Kind == ir.KindEntity:
		return set.Args[1]
	case set.Op == ir.OpIntersect || set.Op == ir.OpDifference:
		return b.universe(set.Args[0])
	case set.Type.Kind == ir.KindEntity:
		return b.everyEntity(set.Type.Entity)
	case set.Op != ir.OpCollect || set.Args[0].Decided:
		return nil
	}
	clauses := slices.Clone(set.Clauses)
	for i, clause := range clauses {
		if clause.Set.Decided && clause.Walk != ir.WalkEach {
			if clause.Set.Type.Kind != ir.KindEntity {
				return nil
			}
			clauses[i].Walk = ir.WalkPairs
		}
		if clauses[i].Set = b.universe(clause.Set); clauses[i].Set == nil {
			return nil
		}
		clauses[i].If = expr.And(slices.DeleteFunc(expr.Conjuncts(clause.If), func(e *ir.Expr) bool { return e.Decided })...)
	}
	return expr.Operation(ir.OpCollect, set.Type, set.Range, clauses, set.Args[0])
}

func (b *builder) everyEntity(entity *ir.Entity) *ir.Expr {
	if b.entities[entity] == nil {
		b.entities[entity] = expr.Every(entity)
	}
	return b.entities[entity]
}
