package view

import (
	"iter"
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A Column shows the ids of the entities in one place of a pair, or one of their fields.
type Column struct {
	Header string
	Entity *ir.Entity
	Assign *ir.Assign // the assign whose items it shows; nil if it shows groups
	Field  *ir.Field  // nil for the id
}

// A Pair is a row: an item in a group. Item is None for an empty group,
// and Group for an item that is in none.
type Pair struct {
	Assign      *ir.Assign
	Group, Item int
}

// None stands for a missing entity.
const None = -1

// Columns returns the id columns, each group type before its items, and then
// the entities' own columns.
func Columns(m *ir.Model) []Column {
	var ids, own []Column
	for _, assigns := range ByGroupType(m) {
		groups := assigns[0].Roles[ir.GroupSide].Owner
		ids = append(ids, Column{Header: groups.Name, Entity: groups})
		for _, assign := range assigns {
			ids = append(ids, Column{Header: itemHeader(m, assign), Entity: assign.Roles[ir.ItemSide].Owner, Assign: assign})
		}
	}
	for _, id := range ids {
		for _, field := range id.Entity.Fields {
			if field.Name != "id" {
				own = append(own, Column{id.Header + "." + field.Name, id.Entity, id.Assign, field})
			}
		}
	}
	return append(ids, own...)
}

// itemHeader is the item type's name unless that would be ambiguous.
func itemHeader(m *ir.Model, assign *ir.Assign) string {
	items := assign.Roles[ir.ItemSide].Owner
	for _, other := range m.Assigns {
		if other.Roles[ir.GroupSide].Owner.Name == items.Name || other != assign && other.Roles[ir.ItemSide].Owner == items {
			return assign.Name()
		}
	}
	return items.Name
}

// ByGroupType gathers the assigns that have the same type of group, in the order written.
func ByGroupType(m *ir.Model) [][]*ir.Assign {
	var families [][]*ir.Assign
	for _, assign := range m.Assigns {
		i := slices.IndexFunc(families, func(family []*ir.Assign) bool {
			return family[0].Roles[ir.GroupSide].Owner == assign.Roles[ir.GroupSide].Owner
		})
		if i < 0 {
			i, families = len(families), append(families, nil)
		}
		families[i] = append(families[i], assign)
	}
	return families
}

// Pairs yields the rows group by group. A group without any item gets one row.
func Pairs(m *ir.Model, a ir.Assignment) iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		for _, assigns := range ByGroupType(m) {
			for group := range assigns[0].Roles[ir.GroupSide].Owner.Len() {
				if !yieldGroup(assigns, a, group, yield) {
					return
				}
			}
		}
	}
}

func yieldGroup(assigns []*ir.Assign, a ir.Assignment, group int, yield func(Pair) bool) bool {
	empty := true
	for _, assign := range assigns {
		for _, item := range a[assign.Index][group] {
			empty = false
			if !yield(Pair{assign, group, int(item)}) {
				return false
			}
		}
	}
	return !empty || yield(Pair{assigns[0], group, None})
}

// PairsByItem yields the rows item by item. An item without any group gets one row.
func PairsByItem(m *ir.Model, a ir.Assignment) iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		sets := eval.NewSets(m, a)
		for _, assign := range m.Assigns {
			for item := range assign.Roles[ir.ItemSide].Owner.Len() {
				groups := sets.Members(assign, ir.ItemSide, int32(item))
				if len(groups) == 0 {
					groups = []int32{None}
				}
				for _, group := range groups {
					if !yield(Pair{assign, int(group), item}) {
						return
					}
				}
			}
		}
	}
}

// Index returns the entity that the column shows in a row, or None.
func (c Column) Index(row Pair) int {
	switch {
	case c.Assign == row.Assign:
		return row.Item
	case c.Assign == nil && c.Entity == row.Assign.Roles[ir.GroupSide].Owner:
		return row.Group
	}
	return None
}

// Text returns the cell of a row as users write it.
func (c Column) Text(m *ir.Model, row Pair) string {
	index := c.Index(row)
	switch {
	case index == None:
		return ""
	case c.Field == nil:
		return c.Entity.IDs[index]
	}
	return FieldText(m, c.Field, index)
}

// Numeric reports whether the column holds numbers, which spreadsheets may read as such.
func (c Column) Numeric() bool {
	return c.Field != nil && c.Field.Type == ir.Type{Kind: ir.KindNumber}
}

// FieldText returns one entity's value of a field as users write it.
func FieldText(m *ir.Model, field *ir.Field, index int) string {
	if !field.Type.Set {
		return eval.Format(m, field.Type, field.Values[index])
	}
	if field.Lists != nil {
		return eval.Reading{Members: field.Lists[index]}.Text(m, field.Type)
	}
	return eval.Reading{Members: field.Sets[index]}.Text(m, field.Type)
}

// Size estimates the number of ids that an answer to m shows, before there is
// one. A side without an upper limit is taken to hold a few members for each block.
func Size(m *ir.Model) int {
	const few = 4
	total := 0
	for _, assign := range m.Assigns {
		var pairs [2]int
		bounded := [2]bool{true, true}
		for side := range ir.Side(2) {
			role, members := &assign.Roles[side], assign.Roles[side.Other()].Owner.Len()
			total += role.Owner.Len()
			for _, sizes := range role.Sizes {
				if len(sizes) == 0 {
					continue
				}
				top := sizes[len(sizes)-1]
				if top.Most >= ir.Unlimited {
					top.Most, bounded[side] = top.Least+few, false
				}
				pairs[side] += min(top.Most*role.Blocks, members)
			}
		}
		if bounded[0] && bounded[1] {
			total += min(pairs[0], pairs[1])
		} else {
			total += max(pairs[0], pairs[1])
		}
	}
	return total
}

// YesNo returns a condition as people, rather than programs, write it.
func YesNo(holds bool) string {
	if holds {
		return "yes"
	}
	return "no"
}
