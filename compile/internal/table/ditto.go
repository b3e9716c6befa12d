package table

import (
	"slices"
	"strings"
)

// loneQuotes says how a row of a CSV file means a quote that stands alone between delimiters.
type loneQuotes uint8

const (
	undecided loneQuotes = iota
	opening              // it opens a cell, as RFC 4180 has it
	literal              // it is a ditto mark, typed in a text editor
)

// isDitto reports whether the quote at an offset is a whole cell.
func (s *scanner) isDitto(at int) bool {
	if s.lone == opening || s.lone == undecided && s.width == 0 || !s.endsCell(at+1) {
		return false
	}
	if s.lone == undecided {
		if s.lone = opening; s.rowFits(s.rowStart, literal) && (!s.rowFits(s.rowStart, opening) || s.closesInDitto(at)) {
			s.lone = literal
		}
	}
	return s.lone == literal
}

// endsCell reports whether only padding lies between an offset and the end of a cell.
func (s *scanner) endsCell(at int) bool {
	for at < len(s.text) && s.isPadding(s.text[at]) {
		at++
	}
	return at == len(s.text) || s.text[at] == s.delimiter || s.text[at] == '\n' || s.text[at] == '\r'
}

// rowFits reports whether the row at an offset, read in one way, is as wide as the row above.
func (s *scanner) rowFits(start int, lone loneQuotes) bool {
	trial := scanner{text: s.text, at: start, delimiter: s.delimiter, lone: lone}
	for width := 1; width <= s.width && !trial.unclosed; width++ {
		if _, last := trial.next(); last {
			return width == s.width && !trial.unclosed
		}
	}
	return false
}

// closesInDitto reports whether the next quote after an offset stands alone too, in a later row that fits.
func (s *scanner) closesInDitto(at int) bool {
	between, _, _ := strings.Cut(s.text[at+1:], `"`)
	line := strings.LastIndexAny(between, "\r\n") + 1
	before := strings.TrimRight(between[line:], " ")
	return line > 0 && (before == "" || before[len(before)-1] == s.delimiter) && s.rowFits(at+1+line, literal)
}

var (
	dittoMarks = []string{`"`, `''`, `-"-`, "”", "“", "„", "″", "〃", "ditto", "Ditto", "same as above", "Same as above"}
	// dittoClues has a part of each mark, for passing over a table that has none.
	dittoClues = []string{`"`, `''`, "\xe2\x80", "〃", "itto", "as above"}
)

// FillDittos returns a table in which each ditto mark has given way to the cell
// above it, with a warning. A table without any is returned as it is.
func (r *Reader) FillDittos(t *Table) (*Table, error) {
	row, column := t.firstDitto()
	if row < 0 {
		return t, nil
	}
	b := newBuilder(r.ctx, r.budget, t.Source)
	r.budget.cells.Add(int64(1 - len(t.bounds)))
	var sources []int // for each column, the row whose cell it shows
	for row := 0; row < t.Len() && b.err == nil; row++ {
		for column := range t.Width(row) {
			if column == len(sources) {
				sources = append(sources, row)
			}
			if !t.isDitto(row, column) {
				sources[column] = row
			}
			b.set(column, t.Cell(sources[column], column), t.marks(sources[column], column))
		}
		b.endRow(t.Number(row))
	}
	warning := faultInRow(t.Source, t.Number(row), "write the values out", "the ditto mark in column %s, like any other, is read as the cell above it: %s",
		Letters(column), Quote(t.Cell(row-1, column)))
	warning.Warning = true
	b.table.Delimiter, b.table.Workbook, b.table.unsplit = t.Delimiter, t.Workbook, t.unsplit
	b.table.Warnings = append(slices.Clip(t.Warnings), warning)
	return b.finish()
}

// firstDitto returns the place of a ditto mark, or -1.
func (t *Table) firstDitto() (row, column int) {
	if !t.Headed && slices.ContainsFunc(dittoClues, func(clue string) bool { return strings.Contains(t.text, clue) }) {
		for row := range t.Len() {
			for column := range t.Width(row) {
				if t.isDitto(row, column) {
					return row, column
				}
			}
		}
	}
	return -1, -1
}

// isDitto takes no mark for one that has only the header, or nothing, above it.
func (t *Table) isDitto(row, column int) bool {
	return row > 1 && slices.Contains(dittoMarks, t.Cell(row, column)) && t.Cell(row-1, column) != ""
}
