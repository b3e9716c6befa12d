package table

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"asgc/lang"
)

// A Kind is what a file says of a cell beyond its text.
type Kind uint8

// The kinds. Every cell of a CSV file is Text.
const (
	Text       Kind = iota // as a person wrote it
	Number                 // with a decimal point and no thousands separators
	Moment                 // a date, a time or both, as in ISO 8601
	List                   // a JSON array, its members joined by ListSeparator
	Failed                 // a formula's error, such as #N/A
	Uncomputed             // a formula that was saved without its result
	Nested                 // a JSON value that no cell can hold

	// copied marks a cell that takes its text from a merged cell.
	copied Kind = 1 << 7
	// percent marks a number that the spreadsheet shows with a per cent sign.
	percent Kind = 1 << 6
)

// ListSeparator stands between the members of a List.
const ListSeparator = "\x1f"

// A Table is the rows of a file or sheet that are not empty. Rows and columns
// count from 0, and cells are cleaned as by Clean. It is safe for concurrent use.
type Table struct {
	Source    string // the file, and the sheet or key in it, for messages
	Delimiter byte   // 0 unless the table is CSV
	Workbook  bool   // the table is a sheet, whose cells have formats
	Headed    bool   // the format itself says that row 0 is the header
	Warnings  []lang.Diagnostic

	text    string   // the cells, end to end
	bounds  []uint32 // cell i is text[bounds[i]:bounds[i+1]]
	kinds   []Kind   // one for each cell, or fewer if the rest are Text
	starts  []uint32 // row r has the cells from starts[r] up to starts[r+1]
	numbers []int32
	unsplit func() (*Table, error)
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.numbers) }

// Number returns a row's number as a spreadsheet shows it.
func (t *Table) Number(row int) int { return int(t.numbers[row]) }

// Width returns the number of cells that were written in a row, empty ones included.
func (t *Table) Width(row int) int { return int(t.starts[row+1] - t.starts[row]) }

// Cell returns a cell's text, which is empty past the end of the row.
func (t *Table) Cell(row, column int) string {
	if uint(column) >= uint(t.Width(row)) {
		return ""
	}
	i := int(t.starts[row]) + column
	return t.text[t.bounds[i]:t.bounds[i+1]]
}

// Kind returns a cell's kind.
func (t *Table) Kind(row, column int) Kind { return t.marks(row, column) &^ (copied | percent) }

// Copied reports whether a cell is covered by a merged cell, and so repeats it.
func (t *Table) Copied(row, column int) bool { return t.marks(row, column)&copied != 0 }

// Percent reports whether a spreadsheet shows a cell's number as a percentage.
func (t *Table) Percent(row, column int) bool { return t.marks(row, column)&percent != 0 }

func (t *Table) marks(row, column int) Kind {
	if i := int(t.starts[row]) + column; i < len(t.kinds) && uint(column) < uint(t.Width(row)) {
		return t.kinds[i]
	}
	return Text
}

// Filled returns the number of cells in a row that have a text of their own.
func (t *Table) Filled(row int) int {
	count := 0
	for column := range t.Width(row) {
		if t.Cell(row, column) != "" && !t.Copied(row, column) {
			count++
		}
	}
	return count
}

// Unsplit reads a CSV table again as a single column. It serves when the
// header turns out to have one cell, so that no delimiter was meant as one.
// Any other table is returned as it is.
func (t *Table) Unsplit() (*Table, error) {
	if t.unsplit == nil {
		return t, nil
	}
	return t.unsplit()
}

// Clean returns text in composed Unicode form, with plain spaces and line
// ends, and without invisible padding.
func Clean(text string) string {
	if isPlain(text) && strings.IndexByte(text, '\r') < 0 {
		return strings.TrimSpace(text)
	}
	text = strings.Map(func(r rune) rune {
		switch {
		case r == '\r':
			return '\n'
		case r == '\ufeff' || r == '\u200b' || r == '\u2060' || r == '\u00ad':
			return -1
		case unicode.Is(unicode.Zs, r):
			return ' '
		}
		return r
	}, strings.ReplaceAll(text, "\r\n", "\n"))
	return norm.NFC.String(strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.Is(unicode.Bidi_Control, r)
	}))
}

func isPlain(text string) bool {
	var seen byte
	for ; len(text) >= 8; text = text[8:] {
		seen |= text[0] | text[1] | text[2] | text[3] | text[4] | text[5] | text[6] | text[7]
	}
	for i := range len(text) {
		seen |= text[i]
	}
	return seen < utf8.RuneSelf
}

// Fold returns text in a form that is the same for any case, and for the full-width letters of East Asian keyboards.
func Fold(text string) string {
	if isPlain(text) {
		return strings.ToLower(text)
	}
	return norm.NFC.String(cases.Fold().String(width.Fold.String(text)))
}

// Key returns the form in which the names of tables and columns are compared:
// regardless of case, spaces, hyphens and underscores.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if r == '_' || unicode.IsSpace(r) || unicode.Is(unicode.Pd, r) {
			return -1
		}
		return r
	}, Fold(Clean(name)))
}

// Letters returns a column's name in a spreadsheet: A, B, …, AA.
func Letters(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return Letters(column/26-1) + Letters(column%26)
}

// Quote quotes a user's text for a message, cut to a readable length.
func Quote(text string) string {
	const most = 60
	if utf8.RuneCountInString(text) > most {
		text = fmt.Sprintf("%.*s…", most, text)
	}
	return strconv.Quote(text)
}

func fault(source, hint, format string, args ...any) lang.Diagnostic {
	return lang.Diagnostic{File: source, Message: fmt.Sprintf(format, args...), Hint: hint}
}

func faultInRow(source string, row int, hint, format string, args ...any) lang.Diagnostic {
	d := fault(source, hint, format, args...)
	d.Place = "row " + strconv.Itoa(row)
	return d
}
