package table

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A sheetReader streams a sheet's cells into a table. Excelize's own row
// iterator drops what a faithful reading needs (a cell's type and format, and
// whether a formula has a result), and its cell API expands the whole sheet
// without regard for limits or a context.
type sheetReader struct {
	*builder
	book    *unpacked
	formats map[string]format // by style id
	merges  []merge
	hidden  int // the first hidden row that is not empty, or 0

	row, column int // as a spreadsheet counts them, from 1
	rowHidden   bool
	depth       int // 0 outside a row, 1 in one and 2 in a cell
	cell        rawCell
}

// A rawCell is a cell as the file has it.
type rawCell struct {
	kind, style          string
	value, inline        []byte // the text of its value, and that of its inline string
	hasValue, hasFormula bool
}

// A merge is a range of merged cells. Rows count from 1, columns from 0.
type merge struct {
	top, bottom, left, right int
	text                     string
	kind                     Kind
}

func (w *workbook) read(ctx context.Context, budget *budget, sheet sheetEntry, source string) (t *Table, err error) {
	book, err := w.unpack()
	if err != nil {
		return nil, err
	}
	defer w.recoverInto(&err)
	r := &sheetReader{builder: newBuilder(ctx, budget, source), book: book, formats: map[string]format{}}
	if err := w.walk(ctx, sheet.part, visitor{r.start, r.characters, r.end}); err != nil {
		return nil, err
	}
	if t, err = r.finish(); err == nil && len(r.merges) > 0 {
		budget.cells.Add(int64(1 - len(t.bounds)))
		t, err = fillMerges(newBuilder(ctx, budget, source), t, r.merges)
	}
	if err != nil {
		return nil, err
	}
	if t.Workbook = true; r.hidden > 0 {
		warning := faultInRow(source, r.hidden, "delete the rows that should not count", "hidden rows are read like the others")
		warning.Warning = true
		t.Warnings = append(t.Warnings, warning)
	}
	return t, nil
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (r *sheetReader) start(element xml.StartElement) error {
	var err error
	switch element.Name.Local {
	case "row":
		err = cmp.Or(r.move(0, 1), r.startRow(element))
	case "c":
		err = cmp.Or(r.move(1, 2), r.startCell(element))
	case "v":
		r.cell.hasValue = true
	case "f":
		r.cell.hasFormula = true
	case "mergeCell":
		err = r.addMerge(attribute(element, "ref"))
	}
	if err != nil {
		return badWorkbook(r.table.Source, err)
	}
	return nil
}

var errOrder = errors.New("its cells are out of order")

// move enters or leaves a row or a cell, which must nest.
func (r *sheetReader) move(from, to int) error {
	if r.depth != from {
		return errOrder
	}
	r.depth = to
	return nil
}

func (r *sheetReader) startRow(element xml.StartElement) (err error) {
	next := r.row + 1
	if number := attribute(element, "r"); number != "" {
		next, err = strconv.Atoi(number)
	}
	if err != nil || next <= r.row || next > excelize.TotalRows {
		return errOrder
	}
	hidden := attribute(element, "hidden")
	r.row, r.column, r.rowHidden = next, 0, hidden == "1" || hidden == "true"
	return nil
}

func (r *sheetReader) startCell(element xml.StartElement) (err error) {
	next := r.column + 1
	if name := attribute(element, "r"); name != "" {
		next, err = excelize.ColumnNameToNumber(strings.TrimRight(name, "0123456789"))
	}
	if err != nil || next <= r.column || next > excelize.MaxColumns {
		return errOrder
	}
	r.column = next
	r.cell = rawCell{kind: attribute(element, "t"), style: attribute(element, "s"), value: r.cell.value[:0], inline: r.cell.inline[:0]}
	return nil
}

func (r *sheetReader) addMerge(reference string) error {
	first, last, ok := strings.Cut(reference, ":")
	if !ok {
		return nil
	}
	if len(r.merges) >= r.budget.Rows {
		r.fail(overLimit(r.table.Source, "the sheet has more than the limit of %d merged cells", r.budget.Rows))
		return nil
	}
	left, top, firstErr := excelize.CellNameToCoordinates(first)
	right, bottom, lastErr := excelize.CellNameToCoordinates(last)
	r.merges = append(r.merges, merge{top: top, bottom: bottom, left: left - 1, right: right - 1})
	return errors.Join(firstErr, lastErr)
}

func (r *sheetReader) characters(element string, data []byte) {
	switch element {
	case "v":
		r.cell.value = append(r.cell.value, data...)
	case "t":
		r.cell.inline = append(r.cell.inline, data...)
	}
}

func (r *sheetReader) end(element string) error {
	var err error
	switch element {
	case "c":
		err = r.move(2, 1)
		if text, kind := r.value(); text != "" && (r.column > 1 || text[0] != '`' || !isFence(text)) {
			r.set(r.column-1, text, kind)
		}
	case "row":
		if err = r.move(1, 0); r.rowHidden && r.hidden == 0 && r.width() > 0 {
			r.hidden = r.row
		}
		r.endRow(r.row)
	case "sheetData", "worksheet":
		err = r.move(0, 0)
	}
	if err != nil {
		return badWorkbook(r.table.Source, err)
	}
	return r.err
}

func (r *sheetReader) value() (string, Kind) {
	cell := r.cell
	// Some programs write both. The cell's type says which of the two counts.
	if len(cell.value) == 0 || cell.kind == "inlineStr" && len(cell.inline) > 0 {
		cell.value = cell.inline
	}
	if len(cell.value) == 0 {
		// A formula that gives "" is saved as a string with an empty value.
		if cell.hasFormula && (!cell.hasValue || cell.kind != "str") {
			return "=…", Uncomputed
		}
		return "", Text
	}
	text := cellText(cell.value)
	switch cell.kind {
	case "s":
		index, err := strconv.Atoi(text)
		if err != nil || index < 0 || index >= len(r.book.strings) {
			r.fail(badWorkbook(r.table.Source, fmt.Errorf("row %d refers to a missing text", r.row)))
			return "", Text
		}
		return r.book.strings[index], Text
	case "b":
		return strings.ToUpper(strconv.FormatBool(text == "1" || text == "true")), Text
	case "e":
		return text, Failed
	case "d":
		return text, Moment
	case "str", "inlineStr":
		return text, Text
	}
	return r.format(cell.style).show(text, r.book.date1904)
}

func (r *sheetReader) format(style string) format {
	f, known := r.formats[style]
	if !known {
		// A cell whose style is missing has the general format.
		id, _ := strconv.Atoi(style)
		if found, err := r.book.file.GetStyle(id); err == nil {
			f = formatOf(found)
		}
		r.formats[style] = f
	}
	return f
}

// escaped matches the way that workbooks write control characters, such as _x000D_.
var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func cellText(data []byte) string {
	text := string(data)
	if strings.Contains(text, "_x") {
		text = escaped.ReplaceAllStringFunc(text, func(escape string) string {
			code, _ := strconv.ParseUint(escape[2:6], 16, 16)
			return string(rune(code))
		})
	}
	return Clean(text)
}

// fillMerges copies a table, giving every cell under a merged cell the text
// that a person sees there. A row with no text of its own stays left out.
func fillMerges(b *builder, t *Table, merges []merge) (*Table, error) {
	slices.SortStableFunc(merges, func(a, b merge) int { return a.top - b.top })
	var open []merge
	for row := 0; row < t.Len() && b.err == nil; row++ {
		number := t.Number(row)
		for ; len(merges) > 0 && merges[0].top <= number; merges = merges[1:] {
			m := merges[0]
			if m.top == number {
				m.text, m.kind = t.Cell(row, m.left), t.marks(row, m.left)
			}
			open = append(open, m)
		}
		open = slices.DeleteFunc(open, func(m merge) bool { return m.bottom < number })
		slices.SortFunc(open, func(a, b merge) int { return a.left - b.left })
		copyRow(b, t, row, open)
	}
	return b.finish()
}

func copyRow(b *builder, t *Table, row int, merges []merge) {
	copyUpTo := func(end int) {
		for column := b.width(); column < min(end, t.Width(row)) && b.err == nil; column++ {
			b.set(column, t.Cell(row, column), t.marks(row, column))
		}
	}
	for _, m := range merges {
		if m.left < b.width() {
			b.fail(badWorkbook(t.Source, errors.New("its merged cells overlap")))
		}
		copyUpTo(m.left)
		for column := m.left; column <= m.right && b.err == nil; column++ {
			if column == m.left && m.top == t.Number(row) {
				b.set(column, m.text, m.kind)
			} else {
				b.set(column, m.text, m.kind|copied)
			}
		}
	}
	copyUpTo(t.Width(row))
	b.endRow(t.Number(row))
}
