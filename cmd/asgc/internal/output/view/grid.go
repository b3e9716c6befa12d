package view

import (
	"slices"

	"asgc/compile/ir"
)

// A Grid lays out groups that are made of two dimensions, such as a time and a room.
type Grid struct {
	Down, Across Axis
	Groups       [][]int32 // by row and column; None where there is no group
}

// An Axis is one dimension of a grid.
type Axis struct {
	Name   string
	Labels []string
}

// GridOf returns the grid of an entity's groups, or nil if they do not make one. They do
// if they have no names of their own, and two fields tell them apart and mostly occur in every combination.
func GridOf(m *ir.Model, groups *ir.Entity) *Grid {
	fields := slices.DeleteFunc(slices.Clone(groups.Fields), func(f *ir.Field) bool { return f.Name == "id" || !groups.Generated && !Describes(f) })
	if len(fields) != 2 || groups.Whole != nil || !groups.Generated && !isNumbered(groups) {
		return nil
	}
	down, rows := axisOf(m, fields[0])
	across, columns := axisOf(m, fields[1])
	if min(len(down.Labels), len(across.Labels)) < 2 || len(down.Labels)*len(across.Labels) > 2*groups.Len() {
		return nil
	}
	if len(across.Labels) > len(down.Labels) { // a page is longer than it is wide
		down, rows, across, columns = across, columns, down, rows
	}
	g := &Grid{Down: down, Across: across}
	for range down.Labels {
		g.Groups = append(g.Groups, slices.Repeat([]int32{None}, len(across.Labels)))
	}
	for group := range groups.Len() {
		cell := &g.Groups[rows[group]][columns[group]]
		if *cell != None {
			return nil
		}
		*cell = int32(group)
	}
	return g
}

// axisOf returns a field's different values, in their order or for texts as they come, and each entity's place among them.
func axisOf(m *ir.Model, field *ir.Field) (Axis, []int) {
	order := make([]int, field.Owner.Len())
	for i := range order {
		order[i] = i
	}
	if field.Type.Kind != ir.KindText && !slices.ContainsFunc(field.Values, ir.Value.Blank) {
		slices.SortStableFunc(order, func(a, b int) int { return field.Values[a].Compare(field.Values[b]) })
	}
	axis, places, seen := Axis{Name: field.Name}, make([]int, len(order)), map[string]int{}
	for _, i := range order {
		label := ShownText(m, field, i)
		if _, known := seen[label]; !known {
			seen[label], axis.Labels = len(axis.Labels), append(axis.Labels, label)
		}
		places[i] = seen[label]
	}
	return axis, places
}

// GridFor returns the grid in which to print some assigns to one type of group, or nil.
// An assign with rounds or roles has a layout of its own.
func GridFor(m *ir.Model, assigns []*ir.Assign) *Grid {
	if roles := &assigns[0].Roles; len(assigns) > 1 || roles[ir.ItemSide].Per != "" || roles[ir.GroupSide].Per != "" {
		return nil
	}
	return GridOf(m, assigns[0].Roles[ir.GroupSide].Owner)
}
