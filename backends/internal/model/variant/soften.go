package variant

import (
	"fmt"
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

// Soften returns m with some parts allowed to break. A new first level counts
// the damage: 1 for each binding that breaks a rule, and 1 for each member by
// which a size is missed. With goals, m's own levels follow it.
func Soften(m *ir.Model, soft []Part, goals bool) *ir.Model {
	d := newDraft(m)
	d.Rules = slices.DeleteFunc(d.Rules, func(rule *ir.Rule) bool { return rule.Verb.Hard() || !goals })
	if !goals {
		d.Levels = nil
	}
	d.insertLevel(0)
	var hard []Part
	for _, part := range Parts(m) {
		at := Index(soft, part.Requirement)
		if at < 0 {
			hard = append(hard, part)
			continue
		}
		hard = append(hard, Without(m, []Part{part}, soft[at])...)
		if part.Rule != nil {
			d.countBreaches(soft[at])
		} else {
			d.countMisfits(soft[at])
		}
	}
	d.require(hard)
	return d.Model
}

func (d draft) countBreaches(part Part) {
	for _, rule := range part.rules() {
		goal := *rule
		goal.Verb, goal.Weight, goal.Level = ir.Avoid, expr.Whole(1), 0
		if rule.Verb == ir.Require {
			goal.Verb = ir.Prefer
		}
		d.Rules = append(d.Rules, &goal)
	}
}

// countMisfits adds a goal for each set of owners that have the same sizes.
func (d draft) countMisfits(part Part) {
	var classes [][]ir.Value
	role, seen := part.Role(), map[string]int{}
	for owner, sizes := range part.Sizes() {
		if !restricts(sizes) {
			continue
		}
		key := fmt.Sprint(sizes)
		if _, known := seen[key]; !known {
			seen[key], classes = len(classes), append(classes, nil)
		}
		classes[seen[key]] = append(classes[seen[key]], ir.Int(int64(owner)))
	}
	for _, owners := range classes {
		eachOwner, owner := expr.Each(d.Model, "owner", expr.Entities(role.Owner, owners))
		clauses, count := d.countByBlock(role, expr.Held(part.Assign, part.Side, owner))
		d.Rules = append(d.Rules, &ir.Rule{
			Name: role.String(), Verb: ir.Minimize, Weight: expr.Whole(1),
			Clauses: append([]ir.Clause{eachOwner}, clauses...), Body: distance(count, role.Sizes[owners[0].N]),
		})
	}
}

// countByBlock returns clauses that go through a role's blocks, and the number
// of a set's members in the block.
func (d draft) countByBlock(role *ir.Role, set *ir.Expr) ([]ir.Clause, *ir.Expr) {
	counts := expr.Wholes(0, len(role.Block))
	if role.Per == "" {
		return nil, expr.Operation(ir.OpSize, expr.NumberType, counts, nil, set)
	}
	field := &ir.Field{Name: role.Per, Owner: set.Type.Entity, Type: expr.NumberType}
	for _, block := range role.Block {
		field.Values = append(field.Values, ir.Int(int64(block)))
	}
	blocks := &ir.Expr{Op: ir.OpConstSet, Type: ir.Type{Kind: ir.KindNumber, Set: true}, Members: expr.UpTo(role.Blocks), Range: expr.Wholes(0, role.Blocks)}
	eachBlock, block := expr.Each(d.Model, "block", blocks)
	eachMember, member := expr.Each(d.Model, "member", set)
	eachMember.If = expr.Operation(ir.OpEq, boolType, truthRange, nil, expr.FieldOf(member, field, expr.Wholes(-1, role.Blocks)), block)
	return []ir.Clause{eachBlock}, expr.Operation(ir.OpSum, expr.NumberType, counts, []ir.Clause{eachMember}, expr.Whole(1))
}

// distance is Distance as an expression.
func distance(count *ir.Expr, sizes ir.Sizes) *ir.Expr {
	if len(sizes) == 0 {
		return expr.Whole(1)
	}
	members, furthest := int(count.Range.High), 0
	var distances []*ir.Expr
	for _, span := range sizes {
		gaps := []*ir.Expr{expr.Whole(0)}
		if span.Least > 0 {
			gaps = append(gaps, expr.Operation(ir.OpSub, expr.NumberType, expr.Wholes(span.Least-members, span.Least), nil, expr.Whole(span.Least), count))
		}
		if span.Most < members {
			gaps = append(gaps, expr.Operation(ir.OpSub, expr.NumberType, expr.Wholes(-span.Most, members-span.Most), nil, count, expr.Whole(span.Most)))
		}
		high := max(span.Least, members-span.Most, 0)
		distances, furthest = append(distances, extreme(ir.OpGreatest, high, gaps)), max(furthest, high)
	}
	return extreme(ir.OpLeast, furthest, distances)
}

func extreme(op ir.Op, high int, args []*ir.Expr) *ir.Expr {
	if len(args) == 1 {
		return args[0]
	}
	return expr.Operation(op, expr.NumberType, expr.Wholes(0, high), nil, args...)
}
