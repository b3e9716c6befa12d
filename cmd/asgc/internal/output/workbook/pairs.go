package workbook

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"asgc/cmd/asgc/internal/output/layout"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/ir"
)

const (
	widestColumn = 48 // characters
	filterButton = 4  // the characters that a filter's button covers

	// A spreadsheet counts days, and 1970-01-01 is this one. Programs disagree
	// about the days before firstSafeDay, 1900-03-01.
	unixEpoch, firstSafeDay = 25569, 61
	minutesInDay            = 24 * 60
	// mostDigits is the precision of a spreadsheet's numbers.
	mostDigits = 15
)

// A pairSheet has a row for each (item, group) pair.
type pairSheet struct {
	name    string
	model   *ir.Model
	columns []view.Column
	rows    []view.Pair
	keys    int // the first columns, by which the rows are ordered
}

// checkFit refuses what a workbook would cut or change, since that would not read back.
func checkFit(columns []view.Column, rows int) error {
	if rows >= excelize.TotalRows {
		return fmt.Errorf("a sheet holds %d rows, and the assignment has %d; write a .csv file", excelize.TotalRows-1, rows)
	}
	for _, column := range columns {
		if column.Field != nil {
			continue
		}
		for _, id := range column.Entity.IDs {
			if len(id) > excelize.TotalCellChars || strings.ContainsFunc(id, outsideXML) {
				return fmt.Errorf("a cell cannot hold the id %.40q of a %s; write a .csv file", id, column.Entity.Name)
			}
		}
	}
	return nil
}

func outsideXML(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF
}

func (b *book) pairs(s pairSheet) {
	b.setUpTable(s)
	cells, widths := make([][]any, len(s.columns)), make([]float64, len(s.columns))
	row := make([]any, len(s.columns))
	for i, column := range s.columns {
		cells[i], widths[i] = b.cells(s.model, column)
		row[i] = excelize.Cell{StyleID: b.styles.header, Value: column.Header}
	}
	out := b.stream(s.name, widths)
	if out == nil {
		return
	}
	for i, column := range s.columns {
		if column.Field == nil {
			b.try(out.SetColStyle(i+1, i+1, b.styles.text))
		}
	}
	b.try(out.SetPanes(&excelize.Panes{Freeze: true, XSplit: s.keys, YSplit: 1, TopLeftCell: columnName(s.keys+1) + "2", ActivePane: "bottomRight"}))
	b.try(out.SetRow("A1", row))
	for r, pair := range s.rows {
		for i, column := range s.columns {
			if row[i] = nil; column.Index(pair) != view.None {
				row[i] = cells[i][column.Index(pair)]
			}
		}
		b.try(out.SetRow("A"+strconv.Itoa(r+2), row))
	}
	b.try(out.Flush())
}

// setUpTable adds the filters, repeats the header and keys on each printed page, and
// draws a line wherever the key changes. That line is conditional, so it is
// still right after someone has sorted or edited the rows.
func (b *book) setUpTable(s pairSheet) {
	if s.name == asSolved {
		return
	}
	end := columnName(len(s.columns)) + strconv.Itoa(max(len(s.rows), 1)+1)
	b.try(b.file.AutoFilter(s.name, "A1:"+end, nil))
	titles := fmt.Sprintf("'%s'!$A:$%s,'%[1]s'!$1:$1", s.name, columnName(s.keys))
	b.try(b.file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: titles, Scope: s.name}))
	changes := make([]string, s.keys)
	for i := range changes {
		changes[i] = fmt.Sprintf("$%s2<>$%[1]s1", columnName(i+1))
	}
	b.try(b.file.SetConditionalFormat(s.name, "A2:"+end, []excelize.ConditionalFormatOptions{
		{Type: "formula", Criteria: "OR(" + strings.Join(changes, ",") + ")", Format: &b.styles.divider},
	}))
}

// columnName returns the letters of a column, counted from 1. Past the last
// column it returns nothing, and the call that is given it fails.
func columnName(number int) string {
	name, _ := excelize.ColumnNumberToName(number)
	return name
}

// cells returns a column's cell for each entity, and a width that shows them.
func (b *book) cells(m *ir.Model, column view.Column) (cells []any, width float64) {
	cells = make([]any, column.Entity.Len())
	widest := layout.Width(column.Header) + filterButton
	for i, text := range column.Entity.IDs {
		cell := excelize.Cell{StyleID: b.styles.text, Value: text}
		if column.Field != nil {
			text = view.FieldText(m, column.Field, i)
			cell = b.fieldCell(column.Field, i, text)
		}
		if text != "" {
			cells[i], widest = cell, max(widest, layout.Width(text)+2)
		}
	}
	return cells, float64(min(widest, widestColumn))
}

// fieldCell returns a value as a real number or date, so that it sorts as one.
// What a spreadsheet would round or misplace stays the text given.
func (b *book) fieldCell(field *ir.Field, index int, text string) excelize.Cell {
	plain := excelize.Cell{StyleID: b.styles.text, Value: text}
	if field.Type.Set || field.Values[index].Blank() {
		return plain
	}
	value := field.Values[index].Float()
	moment := func(style int, days, earliest float64) excelize.Cell {
		if days < earliest {
			return plain
		}
		return excelize.Cell{StyleID: style, Value: days}
	}
	switch field.Type.Kind {
	case ir.KindBool:
		plain.Value = view.YesNo(value != 0)
	case ir.KindNumber:
		if shown, err := strconv.ParseFloat(text, 64); err == nil && len(text) <= mostDigits {
			return excelize.Cell{StyleID: b.styles.figure, Value: shown}
		}
	case ir.KindDate:
		return moment(b.styles.date, value+unixEpoch, firstSafeDay)
	case ir.KindTime:
		return moment(b.styles.clock, value/minutesInDay, 0)
	case ir.KindDateTime:
		return moment(b.styles.dateAndTime, value/minutesInDay+unixEpoch, firstSafeDay)
	}
	return plain
}
