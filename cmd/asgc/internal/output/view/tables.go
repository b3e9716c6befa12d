package view

import (
	"asgc/backends"
	"asgc/cmd/asgc/internal/output/layout"
	"asgc/compile/ir"
)

// ChangeTable has a row for each item of the assign that leaves or joins a group.
func ChangeTable(assign *ir.Assign, changes []backends.Change) *layout.Table {
	type moves struct{ left, joined []string }
	byItem := map[string]*moves{}
	var order []string
	for _, change := range changes {
		if change.Assign != assign.Name() {
			continue
		}
		if byItem[change.Item] == nil {
			byItem[change.Item], order = &moves{}, append(order, change.Item)
		}
		if of := byItem[change.Item]; change.Added {
			of.joined = append(of.joined, change.Group)
		} else {
			of.left = append(of.left, change.Group)
		}
	}
	items := assign.Roles[ir.ItemSide].Owner
	table := &layout.Table{Columns: []layout.Column{{Heading: items.Name}, {Heading: "leaves"}, {Heading: "joins"}}}
	// Items stand in their table's order, and then come those that have gone.
	for _, ids := range [][]string{items.IDs, order} {
		for _, id := range ids {
			if of := byItem[id]; of != nil {
				table.Rows = append(table.Rows, []layout.Cell{layout.Text(id), listOrDash(of.left), listOrDash(of.joined)})
				delete(byItem, id)
			}
		}
	}
	return table
}

func listOrDash(ids []string) layout.Cell {
	if ids == nil {
		return layout.Text("-")
	}
	return layout.List(ids)
}

// AbsentFrom returns the items of an assign that none of the groups holds.
func AbsentFrom(s *Solution, assign *ir.Assign, groups []int32) []int32 {
	held := make([]bool, assign.Roles[ir.ItemSide].Owner.Len())
	for _, group := range groups {
		for _, item := range s.Assignment[assign.Index][group] {
			held[item] = true
		}
	}
	var absent []int32
	for item, in := range held {
		if !in {
			absent = append(absent, int32(item))
		}
	}
	return absent
}

// GroupsByBlock returns the groups of each round, given the item side of an assign.
func GroupsByBlock(role *ir.Role) [][]int32 {
	blocks := make([][]int32, role.Blocks)
	for group, block := range role.Block {
		if block >= 0 {
			blocks[block] = append(blocks[block], int32(group))
		}
	}
	return blocks
}
