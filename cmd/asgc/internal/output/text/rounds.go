package text

import (
	"slices"
	"strings"

	"asgc/cmd/asgc/internal/output/layout"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/ir"
)

// narrowestCell is how far a grid's cells are wrapped before the grid is cut into panels.
const narrowestCell = 26

// A grid has a cell for each round and each place in a round.
type grid struct {
	roundName, placeName string
	rounds, places       []string // the places may be unnamed
	cells                [][]layout.Cell
}

// grid writes a grid. Rounds run down the page, unless they do not fit in one
// piece and take fewer lines across it.
func (p *page) grid(g *grid) {
	if len(g.rounds) == 0 {
		return
	}
	var down, across strings.Builder
	byRound := g.byRound()
	if byRound.Fitting(p.style.Width, narrowestCell) == len(byRound.Columns) {
		p.table(byRound)
		return
	}
	writePanels(&down, byRound, p.style)
	writePanels(&across, g.byPlace(), p.style)
	if strings.Count(across.String(), "\n") < strings.Count(down.String(), "\n") {
		p.paragraph().WriteString(across.String())
	} else {
		p.paragraph().WriteString(down.String())
	}
}

// dimensionGrid fills the grid of groups that are made of two dimensions.
func dimensionGrid(s *view.Solution, assign *ir.Assign, of *view.Grid) *grid {
	g := &grid{roundName: of.Down.Name, placeName: of.Across.Name, rounds: of.Down.Labels, places: of.Across.Labels}
	called := view.Labels(s.Model, assign.Roles[ir.ItemSide].Owner, "")
	for _, groups := range of.Groups {
		row := make([]layout.Cell, len(groups))
		for place, group := range groups {
			if group != view.None {
				row[place] = names(called, s.Assignment[assign.Index][group])
			}
		}
		g.cells = append(g.cells, row)
	}
	return g
}

// newGrid lays out an assign whose item side has a "per".
func newGrid(s *view.Solution, assign *ir.Assign) *grid {
	role, groups := &assign.Roles[ir.ItemSide], assign.Roles[ir.GroupSide].Owner
	blocks := view.GroupsByBlock(role)
	g := &grid{roundName: role.Per, placeName: groups.Name, rounds: role.Labels}
	var named bool
	g.places, named = placeNames(s.Model, groups, blocks)
	if !named {
		g.placeName += ": " + assign.Roles[ir.GroupSide].Name
	}
	itemLabels, groupLabels := view.Labels(s.Model, role.Owner, ""), view.Labels(s.Model, groups, role.Per)
	for _, block := range blocks {
		row := make([]layout.Cell, len(g.places))
		for place, group := range block {
			row[place] = names(itemLabels, s.Assignment[assign.Index][group])
			if !named {
				row[place] = append(layout.Text(groupLabels[group]+":"), row[place]...)
			}
		}
		g.cells = append(g.cells, row)
	}
	return g
}

// placeNames names the places in a round by a field that tells a generated
// round's groups apart and runs through the same values in every round, such
// as a flight's number. Without one the names are empty, and cells show ids.
func placeNames(m *ir.Model, groups *ir.Entity, blocks [][]int32) (places []string, named bool) {
	var longest []int32
	for _, block := range blocks {
		if len(block) > len(longest) {
			longest = block
		}
	}
	places = make([]string, len(longest))
	for _, field := range groups.Fields {
		if groups.Generated && !field.Type.Set && marksPlaces(field, longest, blocks) {
			for place, group := range longest {
				places[place] = view.FieldText(m, field, int(group))
			}
			return places, true
		}
	}
	return places, false
}

func marksPlaces(field *ir.Field, longest []int32, blocks [][]int32) bool {
	seen := make(map[ir.Value]bool, len(longest))
	for _, group := range longest {
		seen[field.Values[group]] = true
	}
	return len(seen) == len(longest) && !slices.ContainsFunc(blocks, func(block []int32) bool {
		return !slices.EqualFunc(block, longest[:len(block)], func(a, b int32) bool { return field.Values[a] == field.Values[b] })
	})
}

func (g *grid) byRound() *layout.Table {
	return crossTable(g.roundName, g.rounds, g.placeName, g.places, func(round, place int) layout.Cell { return g.cells[round][place] })
}

func (g *grid) byPlace() *layout.Table {
	corner := g.placeName
	if !slices.ContainsFunc(g.places, func(place string) bool { return place != "" }) {
		corner = ""
	}
	return crossTable(corner, g.places, g.roundName, g.rounds, func(place, round int) layout.Cell { return g.cells[round][place] })
}

func crossTable(rowName string, rows []string, columnName string, columns []string, cell func(row, column int) layout.Cell) *layout.Table {
	table := &layout.Table{Columns: []layout.Column{{Heading: rowName}}}
	for _, label := range columns {
		table.Columns = append(table.Columns, layout.Column{Heading: strings.TrimSpace(columnName + " " + label)})
	}
	for r, label := range rows {
		row := []layout.Cell{layout.Text(label)}
		for c := range columns {
			row = append(row, cell(r, c))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// writePanels cuts a table that is too wide into several, one below the other,
// each of which repeats the first column. The style must have a width.
func writePanels(out *strings.Builder, table *layout.Table, style layout.Style) {
	for from := 1; from < len(table.Columns); {
		// A column and its gutter take at least three cells.
		most := min(from+style.Width/3+1, len(table.Columns))
		widest := panel(table, from, most)
		to := max(most-(len(widest.Columns)-widest.Fitting(style.Width, narrowestCell)), from+1)
		if from > 1 {
			out.WriteByte('\n')
		}
		panel(table, from, to).Write(out, style)
		from = to
	}
}

// panel returns the first column, unless it has no heading, and a range of the others.
func panel(table *layout.Table, from, to int) *layout.Table {
	lead := 1
	if table.Columns[0].Heading == "" {
		lead = 0
	}
	part := &layout.Table{Columns: slices.Concat(table.Columns[:lead], table.Columns[from:to])}
	for _, row := range table.Rows {
		part.Rows = append(part.Rows, slices.Concat(row[:lead], row[from:to]))
	}
	return part
}
