package text

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"asgc/cmd/asgc/internal/output/layout"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// How much of a table is shown: enough to see that it was read well, on one screen.
const (
	rowsShown    = 5
	columnsShown = 6  // of a matrix
	numbersShown = 10 // of the rows that were skipped for one reason
)

// Readings writes how each of a model's tables was understood.
func Readings(w io.Writer, m *ir.Model, style layout.Style) error {
	p := &page{style: style}
	for _, r := range m.Readings {
		p.readingHead(r)
		p.table(columnUses(withOtherUses(r, m.Readings)))
		switch {
		case r.Entity != nil && r.Rows > 0:
			p.table(firstEntities(m, r.Entity))
		case r.Matrix != nil && r.Rows > 0:
			p.table(firstValues(m, r.Matrix))
		}
	}
	p.paragraph()
	return p.flush(w)
}

// readerName returns the name of the declaration that reads a table.
func readerName(r ir.Reading) string {
	switch {
	case r.Entity != nil:
		return r.Entity.Name
	case r.Matrix != nil:
		return r.Matrix.Name
	}
	return "params"
}

// withOtherUses returns a reading's columns, of which those that it leaves to another declaration say so.
func withOtherUses(r ir.Reading, all []ir.Reading) []ir.ColumnUse {
	others := map[string]string{}
	for _, other := range all {
		for _, c := range other.Columns {
			if c.Use != "" && other.Source == r.Source && slices.Equal(other.Header, r.Header) {
				others[c.Letters] = "see " + readerName(other)
			}
		}
	}
	columns := slices.Clone(r.Columns)
	for i, c := range columns {
		columns[i].Use = cmp.Or(c.Use, others[c.Letters])
	}
	return columns
}

// readingHead says where a table is, and which of its rows were read.
func (p *page) readingHead(r ir.Reading) {
	shape := ""
	if r.Grid {
		shape = "a grid of "
	} else if r.Matrix != nil {
		shape = "a list of "
	}
	fmt.Fprintf(p.paragraph(), "%s: %s%s from %s\n", p.style.Bold(readerName(r)), shape, view.Count(r.Rows, "row"), layout.Plain(r.Source))
	if len(r.Header) > 0 {
		p.wrapped("  ", "  ", "header: "+rowNumbers(r.Header))
	}
	var reasons []string
	skipped := map[string][]int{}
	for _, row := range r.Skipped {
		if skipped[row.Why] == nil {
			reasons = append(reasons, row.Why)
		}
		skipped[row.Why] = append(skipped[row.Why], row.Number)
	}
	for _, why := range reasons {
		p.wrapped("  ", "  ", fmt.Sprintf("skipped: %s (%s)", rowNumbers(skipped[why]), why))
	}
}

func rowNumbers(numbers []int) string {
	if len(numbers) == 1 {
		return "row " + strconv.Itoa(numbers[0])
	}
	var shown []string
	for _, number := range numbers[:min(len(numbers), numbersShown)] {
		shown = append(shown, strconv.Itoa(number))
	}
	text := "rows " + strings.Join(shown, ", ")
	if more := len(numbers) - len(shown); more > 0 {
		text += fmt.Sprintf(" and %d more", more)
	}
	return text
}

// columnUses has a row for each column. A long run that is read in one way, as in a grid, shares a row.
func columnUses(columns []ir.ColumnUse) *layout.Table {
	table := &layout.Table{Columns: []layout.Column{{Heading: "Column"}, {Heading: "header"}, {Heading: "read as"}}}
	for len(columns) > 0 {
		c, run := columns[0], slices.IndexFunc(columns, func(other ir.ColumnUse) bool { return other.Use != columns[0].Use })
		if run < 0 {
			run = len(columns)
		}
		if c.Use == "" || run <= columnsShown {
			run = 1
		} else {
			c.Letters, c.Header = c.Letters+"-"+columns[run-1].Letters, c.Header+" … "+columns[run-1].Header
		}
		table.Rows = append(table.Rows, []layout.Cell{layout.Text(c.Letters), layout.Words(c.Header), layout.Words(cmp.Or(c.Use, "ignored"))})
		columns = columns[run:]
	}
	return table
}

// firstEntities has the values of the entities that come first in their table.
func firstEntities(m *ir.Model, entity *ir.Entity) *layout.Table {
	table := &layout.Table{Columns: []layout.Column{{Heading: "Row", Right: true}, {Heading: "id"}}}
	fields := slices.DeleteFunc(slices.Clone(entity.Fields), func(f *ir.Field) bool { return f.Name == "id" })
	for _, field := range fields {
		table.Columns = append(table.Columns, layout.Column{Heading: field.Name, Right: field.Type == ir.Type{Kind: ir.KindNumber}})
	}
	for _, number := range slices.Sorted(slices.Values(entity.Rows))[:min(entity.Len(), rowsShown)] {
		i := slices.Index(entity.Rows, number)
		row := []layout.Cell{layout.Text(strconv.Itoa(int(number))), layout.Words(entity.IDs[i])}
		for _, field := range fields {
			row = append(row, layout.Words(view.FieldText(m, field, i)))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// firstValues has the top left corner of a matrix.
func firstValues(m *ir.Model, matrix *ir.Matrix) *layout.Table {
	table := &layout.Table{Columns: []layout.Column{{Heading: matrix.Rows.Name + ` \ ` + matrix.Columns.Name}}}
	across := matrix.Columns.IDs[:min(matrix.Columns.Len(), columnsShown)]
	for _, id := range across {
		table.Columns = append(table.Columns, layout.Column{Heading: layout.Plain(id), Right: matrix.Type.Kind == ir.KindNumber})
	}
	for i, id := range matrix.Rows.IDs[:min(matrix.Rows.Len(), rowsShown)] {
		row := []layout.Cell{layout.Words(id)}
		for j := range across {
			row = append(row, layout.Words(eval.Format(m, matrix.Type, matrix.At(i, j))))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}
