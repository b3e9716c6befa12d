package workspace

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// mostColumns is the most columns of a matrix that are shown. No one reads across more.
const mostColumns = 60

// Data is the tables, as the last version of the model that compiled understood them.
type Data struct {
	Tables []Table      `json:"tables"`
	Others []Diagnostic `json:"others"` // those about the data that belong to none of the tables
}

// A Table is one table as it was understood.
type Table struct {
	Name        string       `json:"name"`
	Summary     string       `json:"summary"`
	Notes       []string     `json:"notes"`
	Columns     []Column     `json:"columns"`
	Rows        []Row        `json:"rows"` // the first, and any others that have a warning
	Total       int          `json:"total"`
	Diagnostics []Diagnostic `json:"diagnostics"`
}

// A Column is a column's heading, and what it is read as.
type Column struct {
	Heading string `json:"heading"`
	Use     string `json:"use"`
	Numeric bool   `json:"numeric"`

	headers []string // of the columns in the file that it comes from
}

// A Row is a row's cells, and the warnings about them.
type Row struct {
	Cells []string         `json:"cells"`
	Marks map[int][]string `json:"marks,omitempty"` // by column
}

// Data returns the tables, each with at most some number of rows besides those that have a warning.
func (w *Workspace) Data(rows int) Data {
	s := w.scene.Load()
	data, diagnostics := Data{Tables: []Table{}, Others: []Diagnostic{}}, s.latest.shownDiagnostics()
	placed := make([]bool, len(diagnostics))
	if s.working != nil {
		m := s.working.model.Checked()
		for _, reading := range m.Readings {
			t := Table{Name: view.ReaderName(reading), Summary: view.ReadingInWords(reading), Notes: view.RowNotes(reading), Rows: []Row{}}
			marks := t.claim(reading, diagnostics, placed)
			if s.sound() != nil {
				marks = nil // they are about a version of the table that could not be read
			}
			t.noteIgnored(view.WithOtherUses(reading, m.Readings))
			switch {
			case reading.Entity != nil:
				t.fillEntity(m, reading, rows, marks)
			case reading.Matrix != nil:
				t.fillMatrix(m, reading.Matrix, rows)
			default:
				t.fillParams(m)
			}
			data.Tables = append(data.Tables, t)
		}
	}
	for i, d := range diagnostics {
		if !placed[i] && d.Line == 0 {
			data.Others = append(data.Others, d)
		}
	}
	return data
}

// A mark is a message about one place in a table.
type mark struct {
	column, message string
}

// claim takes the diagnostics that are about a table, and returns those that name a row, by its number.
func (t *Table) claim(reading ir.Reading, diagnostics []Diagnostic, placed []bool) map[int][]mark {
	t.Diagnostics = []Diagnostic{}
	marks := map[int][]mark{}
	for i, d := range diagnostics {
		cell, ours := cellOf(d, reading.Source)
		// One file may hold several tables, as a model with "rows" does.
		if ours && cell.row > 0 && reading.Entity != nil && slices.Contains(reading.Entity.Rows, int32(cell.row)) {
			marks[cell.row] = append(marks[cell.row], mark{cell.column, d.Message})
		} else if !ours || placed[i] {
			continue
		}
		t.Diagnostics, placed[i] = append(t.Diagnostics, d), true
	}
	return marks
}

func (t *Table) noteIgnored(columns []ir.ColumnUse) {
	var ignored []string
	for _, column := range columns {
		if column.Use == "" {
			ignored = append(ignored, cmp.Or(column.Header, "column "+column.Letters))
		}
	}
	if ignored != nil {
		t.Notes = append(t.Notes, "not read: "+strings.Join(ignored, ", "))
	}
}

// columnOf returns the column of a field, with the headers and the type that the reading gives it.
func columnOf(reading ir.Reading, field string) Column {
	out := Column{Heading: field}
	for _, column := range reading.Columns {
		for use := range strings.SplitSeq(column.Use, ", ") {
			if name, typ, _ := strings.Cut(use, ": "); name == field {
				out.Use, out.headers = typ, append(out.headers, column.Header)
			}
		}
	}
	switch {
	case out.headers == nil && field == "id":
		out.Use = "the row's number"
	case out.headers == nil:
		out.Use = "its default"
	case len(out.headers) > 1 || !strings.EqualFold(out.headers[0], field):
		out.Use = strings.TrimSpace(out.Use + " from " + strings.Join(out.headers, ", "))
	}
	return out
}

func (t *Table) fillEntity(m *ir.Model, reading ir.Reading, rows int, marks map[int][]mark) {
	entity := reading.Entity
	fields := view.OwnFields(entity)
	t.Total, t.Columns = entity.Len(), []Column{{Heading: "row", Numeric: true}, columnOf(reading, "id")}
	for _, field := range fields {
		column := columnOf(reading, field.Name)
		column.Numeric = field.Type == ir.Type{Kind: ir.KindNumber}
		t.Columns = append(t.Columns, column)
	}
	order := make([]int, entity.Len())
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(entity.Rows[a], entity.Rows[b]) })
	for place, i := range order {
		number := int(entity.Rows[i])
		if place >= rows && marks[number] == nil {
			continue
		}
		row := Row{Cells: []string{strconv.Itoa(number), entity.IDs[i]}, Marks: map[int][]string{}}
		for _, field := range fields {
			row.Cells = append(row.Cells, view.ShownText(m, field, i))
		}
		for _, mark := range marks[number] {
			// A warning about the whole row, or about a column that is not shown, goes on its number.
			at := max(0, slices.IndexFunc(t.Columns, func(c Column) bool { return slices.Contains(c.headers, mark.column) || c.Heading == mark.column }))
			row.Marks[at] = append(row.Marks[at], mark.message)
		}
		t.Rows = append(t.Rows, row)
	}
}

func (t *Table) fillMatrix(m *ir.Model, matrix *ir.Matrix, rows int) {
	across := matrix.Columns.IDs[:min(matrix.Columns.Len(), mostColumns)]
	if len(across) < matrix.Columns.Len() {
		t.Notes = append(t.Notes, fmt.Sprintf("shown: %d of %d columns", len(across), matrix.Columns.Len()))
	}
	t.Total, t.Columns = matrix.Rows.Len(), []Column{{Heading: matrix.Rows.Name + ` \ ` + matrix.Columns.Name}}
	for _, id := range across {
		t.Columns = append(t.Columns, Column{Heading: id, Numeric: matrix.Type.Kind == ir.KindNumber})
	}
	for i, id := range matrix.Rows.IDs[:min(t.Total, rows)] {
		row := Row{Cells: []string{id}}
		for j := range across {
			row.Cells = append(row.Cells, eval.Format(m, matrix.Type, matrix.At(i, j)))
		}
		t.Rows = append(t.Rows, row)
	}
}

func (t *Table) fillParams(m *ir.Model) {
	t.Total, t.Columns = len(m.Params), []Column{{Heading: "parameter"}, {Heading: "value", Use: "as used, wherever it is set"}}
	for _, param := range m.Params {
		t.Rows = append(t.Rows, Row{Cells: []string{param.Name, paramText(m, param)}})
	}
}
