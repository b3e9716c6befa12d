package text

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"

	"asgc/cmd/asgc/internal/output/layout"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// How much of a table is shown: enough to see that it was read well, on one screen.
const (
	rowsShown    = 5
	columnsShown = 6 // of a matrix
)

// Readings writes how each of a model's tables was understood.
func Readings(w io.Writer, m *ir.Model, style layout.Style) error {
	p := &page{style: style}
	for _, r := range m.Readings {
		p.readingHead(r)
		p.table(columnUses(view.WithOtherUses(r, m.Readings)))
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

// readingHead says where a table is, and which of its rows were read.
func (p *page) readingHead(r ir.Reading) {
	fmt.Fprintf(p.paragraph(), "%s: %s\n", p.style.Bold(view.ReaderName(r)), layout.Plain(view.ReadingInWords(r)))
	for _, note := range view.RowNotes(r) {
		p.wrapped("  ", "  ", note)
	}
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
