package text

import (
	"fmt"
	"slices"

	"asgc/cmd/asgc/internal/output/layout"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/ir"
)

// mostBlockColumns is the most values of a group side's "per" that get a column each.
const mostBlockColumns = 16

// groups writes the groups of one type, with what each of the assigns puts in
// them, and then the items that are in none.
func (p *page) groups(s *view.Solution, assigns []*ir.Assign) {
	listed := make([]int32, assigns[0].Roles[ir.GroupSide].Owner.Len())
	for i := range listed {
		listed[i] = int32(i)
	}
	if grid := view.GridFor(s.Model, assigns); grid != nil {
		p.grid(dimensionGrid(s, assigns[0], grid))
		listed = nil
	} else if rounds := &assigns[0].Roles[ir.ItemSide]; len(assigns) == 1 && rounds.Per != "" && s.For == nil {
		p.grid(newGrid(s, assigns[0]))
		listed = slices.DeleteFunc(listed, func(group int32) bool { return rounds.Block[group] >= 0 })
	}
	if len(listed) > 0 {
		p.table(groupTable(s, assigns, listed, p.style.Width))
		if groups := assigns[0].Roles[ir.GroupSide].Owner; len(listed) == groups.Len() {
			p.figured = append(p.figured, groups)
		}
	}
	for _, assign := range assigns {
		if peers := view.Peers(s.Model, assign); peers[len(peers)-1] == assign {
			p.unassigned(s, assign, len(assigns) > 1 && len(peers) == 1)
		}
	}
}

// A listColumn is a column of the table that has a row for each group.
type listColumn struct {
	heading string
	cell    func(group int32) layout.Cell
}

func groupTable(s *view.Solution, assigns []*ir.Assign, listed []int32, width int) *layout.Table {
	groups := assigns[0].Roles[ir.GroupSide].Owner
	columns := []listColumn{{groups.Name, func(g int32) layout.Cell { return layout.Text(groups.IDs[g]) }}}
	if i := slices.IndexFunc(assigns, func(a *ir.Assign) bool { return a.Roles[ir.ItemSide].Per != "" }); i >= 0 && (len(assigns) > 1 || s.For != nil) {
		rounds := &assigns[i].Roles[ir.ItemSide]
		slices.SortStableFunc(listed, func(a, b int32) int { return int(rounds.Block[a] - rounds.Block[b]) })
		columns = slices.Insert(columns, 0, listColumn{rounds.Per, func(g int32) layout.Cell {
			if rounds.Block[g] < 0 {
				return nil
			}
			return layout.Text(rounds.Labels[rounds.Block[g]])
		}})
	}
	columns = withDescriptions(s.Model, groups, columns, listed, width)
	for _, assign := range assigns {
		columns = append(columns, memberColumns(s, assign)...)
	}
	table := tabulate(columns, listed)
	for _, figure := range s.Figures.Columns[groups] {
		table.Columns = append(table.Columns, layout.Column{Heading: figure.Name, Right: view.Column{Field: figure}.Numeric()})
		for row, group := range listed {
			table.Rows[row] = append(table.Rows[row], layout.Words(view.ShownText(s.Model, figure, int(group))))
		}
	}
	return table
}

func tabulate(columns []listColumn, listed []int32) *layout.Table {
	table := &layout.Table{Rows: make([][]layout.Cell, len(listed))}
	for _, column := range columns {
		table.Columns = append(table.Columns, layout.Column{Heading: column.heading})
	}
	for i, group := range listed {
		table.Rows[i] = make([]layout.Cell, len(columns))
		for k, column := range columns {
			table.Rows[i][k] = column.cell(group)
		}
	}
	return table
}

// withDescriptions adds the fields that tell a reader which group is meant,
// such as a game's teams and start, as far as they leave room for the members.
func withDescriptions(m *ir.Model, groups *ir.Entity, columns []listColumn, listed []int32, width int) []listColumn {
	needed := len(columns)
	for _, field := range groups.Fields {
		shown := slices.ContainsFunc(columns, func(c listColumn) bool { return c.heading == field.Name })
		if groups.Generated || shown || !view.Describes(field) {
			continue
		}
		columns = append(columns, listColumn{field.Name, func(g int32) layout.Cell {
			return layout.Text(view.FieldText(m, field, int(g)))
		}})
	}
	if len(columns) == needed {
		return columns
	}
	return columns[:max(needed, tabulate(columns, listed).Fitting(width*2/3, width))]
}

// memberColumns returns one column of an assign's items or, where the group
// side has a "per", one for each of its values.
func memberColumns(s *view.Solution, assign *ir.Assign) []listColumn {
	role, items := &assign.Roles[ir.GroupSide], assign.Roles[ir.ItemSide].Owner
	members := s.Assignment[assign.Index]
	if role.Per == "" || role.Blocks > mostBlockColumns {
		called := view.Labels(s.Model, items, "")
		return []listColumn{{role.Name, func(g int32) layout.Cell { return names(called, members[g]) }}}
	}
	called := view.Labels(s.Model, items, role.Per)
	column := func(heading string, block int) listColumn {
		return listColumn{heading, func(g int32) layout.Cell {
			return names(called, slices.DeleteFunc(slices.Clone(members[g]), func(item int32) bool { return int(role.Block[item]) != block }))
		}}
	}
	var columns []listColumn
	for block, label := range role.Labels {
		columns = append(columns, column(role.Per+" "+label, block))
	}
	if slices.Contains(role.Block, -1) {
		columns = append(columns, column("no "+role.Per, -1))
	}
	return columns
}

// names lists entities by their labels, with a dash for none so that a gap looks intended.
func names(called []string, indices []int32) layout.Cell {
	if len(indices) == 0 {
		return layout.Text("-")
	}
	return layout.List(view.Pick(called, indices))
}

// unassigned lists the items that are in no group, or where there are rounds,
// those that sit out each one.
func (p *page) unassigned(s *view.Solution, assign *ir.Assign, qualify bool) {
	role := &assign.Roles[ir.ItemSide]
	heading, called := "Unassigned "+role.Owner.Name, view.Labels(s.Model, role.Owner, "")
	if qualify {
		heading += " in " + assign.Name()
	}
	if role.Per == "" {
		if idle := view.AbsentFrom(s, assign, view.GroupsByBlock(role)[0]); len(idle) > 0 {
			layout.Hang(p.paragraph(), fmt.Sprintf("%s (%d):", heading, len(idle)), names(called, idle), p.style)
		}
		return
	}
	table := &layout.Table{Columns: []layout.Column{{Heading: role.Per}, {Heading: heading}}}
	for block, groups := range view.GroupsByBlock(role) {
		if idle := view.AbsentFrom(s, assign, groups); len(idle) > 0 {
			table.Rows = append(table.Rows, []layout.Cell{layout.Text(role.Labels[block]), names(called, idle)})
		}
	}
	if len(table.Rows) > 0 {
		p.table(table)
	}
}
