package text

import (
	"slices"

	"asgc/cmd/asgc/internal/output/layout"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/ir"
)

// figures writes those that do not stand beside their groups already.
func (p *page) figures(s *view.Solution) {
	for _, sheet := range s.FigureSheets(func(entity *ir.Entity) bool { return slices.Contains(p.figured, entity) }) {
		table := &layout.Table{}
		for i, heading := range sheet.Headings {
			table.Columns = append(table.Columns, layout.Column{Heading: heading, Right: sheet.Numeric[i]})
		}
		for _, texts := range sheet.Rows {
			row := make([]layout.Cell, len(texts))
			for i, text := range texts {
				row[i] = layout.Words(text)
			}
			table.Rows = append(table.Rows, row)
		}
		p.table(table)
	}
}
