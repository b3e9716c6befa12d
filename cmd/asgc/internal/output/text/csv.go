package text

import (
	"bytes"
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/ir"
)

// CSV writes a row for each (item, group) pair. Without an assignment it writes
// nothing, since a header alone would read back as an empty solution.
func CSV(w io.Writer, s *view.Solution) error {
	if s.Assignment == nil {
		return nil
	}
	out := csv.NewWriter(w)
	columns := view.Columns(s.Model)
	record := make([]string, len(columns))
	for i, column := range columns {
		record[i] = column.Header
	}
	if err := out.Write(record); err != nil {
		return err
	}
	for row := range view.Pairs(s.Model, s.Assignment) {
		for i, column := range columns {
			if record[i] = column.Text(s.Model, row); !column.Numeric() {
				record[i] = keepAsText(record[i])
			}
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// CSVFile is CSV for a file. It begins with a byte order mark if it is not all
// ASCII, because Excel otherwise reads it in the system's code page.
func CSVFile(w io.Writer, s *view.Solution) error {
	var text bytes.Buffer
	if err := CSV(&text, s); err != nil {
		return err
	}
	return writeMarked(w, &text)
}

// PinsFile writes a CSV file for --pin, with a row for each pair that is fixed or forbidden.
func PinsFile(w io.Writer, m *ir.Model, fixed, forbidden ir.Assignment) error {
	columns := slices.DeleteFunc(view.Columns(m), func(c view.Column) bool { return c.Field != nil })
	record := func(cell func(view.Column) string, last string) []string {
		var cells []string
		for _, column := range columns {
			cells = append(cells, cell(column))
		}
		return append(cells, last)
	}
	records := [][]string{record(func(c view.Column) string { return c.Header }, "forbidden")}
	add := func(pairs ir.Assignment, mark string) {
		for row := range view.Pairs(m, pairs) {
			if row.Item != view.None {
				records = append(records, record(func(c view.Column) string { return keepAsText(c.Text(m, row)) }, mark))
			}
		}
	}
	add(fixed, "")
	add(forbidden, "yes")
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(records); err != nil {
		return err
	}
	return writeMarked(w, &text)
}

// writeMarked writes a text, after a byte order mark unless it is all ASCII.
func writeMarked(w io.Writer, text *bytes.Buffer) error {
	if slices.ContainsFunc(text.Bytes(), func(b byte) bool { return b >= utf8.RuneSelf }) {
		if _, err := io.WriteString(w, "\uFEFF"); err != nil {
			return err
		}
	}
	_, err := text.WriteTo(w)
	return err
}

// keepAsText puts an apostrophe before text that a spreadsheet would run as a
// formula. Text that already looks protected gets one too, so that the reader
// can always take exactly one off.
func keepAsText(text string) string {
	if bare := strings.TrimLeft(text, "'"); bare != "" && strings.IndexByte("=+-@", bare[0]) >= 0 {
		return "'" + text
	}
	return text
}
