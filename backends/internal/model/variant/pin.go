package variant

import (
	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

// Demand returns m with one more rule for each assign that has pairs in the
// given assignment. With Require they must be assigned, with Forbid they must not.
func Demand(m *ir.Model, name string, verb ir.Verb, pairs ir.Assignment) *ir.Model {
	d := newDraft(m)
	for i, groups := range pairs {
		assign := m.Assigns[i]
		itemType, groupType := assign.Roles[ir.ItemSide].Owner, assign.Roles[ir.GroupSide].Owner
		listed := &ir.Field{Name: name, Owner: groupType, Type: expr.SetOf(itemType), Sets: make([][]ir.Value, len(groups))}
		found := false
		for group, items := range groups {
			for _, item := range items {
				listed.Sets[group], found = append(listed.Sets[group], ir.Int(int64(item))), true
			}
		}
		if !found {
			continue
		}
		eachGroup, group := expr.Each(d.Model, "group", expr.Every(groupType))
		eachItem, item := expr.Each(d.Model, "item", expr.FieldOf(group, listed, expr.Indices(itemType)))
		d.Rules = append(d.Rules, &ir.Rule{
			Name: name, Verb: verb, Clauses: []ir.Clause{eachGroup, eachItem},
			Body: expr.Operation(ir.OpIn, boolType, truthRange, nil, item, expr.Held(assign, ir.GroupSide, group)),
		})
	}
	return d.Model
}

// Employ returns m with a rule that an item is in some group.
func Employ(m *ir.Model, name string, assign *ir.Assign, item int) *ir.Model {
	d := newDraft(m)
	only, owner := expr.Each(d.Model, "item", expr.Entities(assign.Roles[ir.ItemSide].Owner, []ir.Value{ir.Int(int64(item))}))
	groups := expr.Operation(ir.OpSize, expr.NumberType, expr.Wholes(0, assign.Roles[ir.GroupSide].Owner.Len()), nil, expr.Held(assign, ir.ItemSide, owner))
	d.Rules = append(d.Rules, &ir.Rule{
		Name: name, Verb: ir.Require, Clauses: []ir.Clause{only},
		Body: expr.Operation(ir.OpLt, boolType, truthRange, nil, expr.Whole(0), groups),
	})
	return d.Model
}
