package view

import (
	"fmt"
	"strings"

	"asgc/backends"
	"asgc/compile/ir"
)

// AlternativeInWords introduces one of a result's alternatives, counted from 0. The best plan is plan 1.
func AlternativeInWords(index int, alternative *backends.Result) string {
	text := fmt.Sprintf("Plan %d", index+2)
	if len(alternative.Levels) > 0 {
		text += ", with " + ObjectiveInWords(alternative.Levels) + ","
	}
	return text + " differs from plan 1 in " + Count(alternative.Changes.Count, "pair")
}

// ChangeSheets returns ChangeTable as texts, for each assign that has changes.
func ChangeSheets(m *ir.Model, changes *backends.Changes) []Sheet {
	var sheets []Sheet
	for _, assign := range m.Assigns {
		var sheet Sheet
		table := ChangeTable(assign, changes.List)
		if len(m.Assigns) > 1 {
			table.Columns[1].Heading += " " + assign.Name()
		}
		for _, column := range table.Columns {
			sheet.Headings = append(sheet.Headings, column.Heading)
		}
		for _, cells := range table.Rows {
			row := make([]string, len(cells))
			for i, cell := range cells {
				row[i] = strings.Join(cell, " ")
			}
			sheet.Rows = append(sheet.Rows, row)
		}
		if sheet.Rows != nil {
			sheets = append(sheets, sheet)
		}
	}
	return sheets
}
