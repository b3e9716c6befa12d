package view

import (
	"slices"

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

// AbsentFrom returns the items of an assign that none of the groups holds, and
// that have no place under another assign either. Where the groups are a round,
// only places in the same round count.
func AbsentFrom(s *Solution, assign *ir.Assign, groups []int32) []int32 {
	role := &assign.Roles[ir.ItemSide]
	held := make([]bool, role.Owner.Len())
	hold := func(items []int32) {
		for _, item := range items {
			held[item] = true
		}
	}
	for _, group := range groups {
		hold(s.Assignment[assign.Index][group])
	}
	for _, other := range s.Model.Assigns {
		theirs := &other.Roles[ir.ItemSide]
		if other == assign || theirs.Owner != role.Owner {
			continue
		}
		for group, items := range s.Assignment[other.Index] {
			sameRound := role.Per == "" || len(groups) == len(role.Block) && theirs.Per != role.Per
			if other.Roles[ir.GroupSide].Owner == assign.Roles[ir.GroupSide].Owner {
				_, among := slices.BinarySearch(groups, int32(group))
				sameRound = sameRound || among
			} else if theirs.Per == role.Per && len(groups) > 0 && theirs.Block[group] >= 0 && role.Block[groups[0]] >= 0 {
				sameRound = sameRound || theirs.Labels != nil && theirs.Labels[theirs.Block[group]] == role.Labels[role.Block[groups[0]]]
			}
			if sameRound {
				hold(items)
			}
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

// Peers returns the assigns that would list the same items as absent, the given one among them.
func Peers(m *ir.Model, assign *ir.Assign) []*ir.Assign {
	role := &assign.Roles[ir.ItemSide]
	return slices.DeleteFunc(slices.Clone(m.Assigns), func(other *ir.Assign) bool {
		theirs := &other.Roles[ir.ItemSide]
		return theirs.Owner != role.Owner || theirs.Per != role.Per ||
			role.Per != "" && other.Roles[ir.GroupSide].Owner != assign.Roles[ir.GroupSide].Owner
	})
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
