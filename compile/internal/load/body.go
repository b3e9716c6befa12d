package load

import (
	"slices"

	"asgc/compile/internal/table"
	"asgc/lang"
)

// A skip is a row that is not read, and why.
type skip struct {
	row int
	why string
}

func (s *sheet) skip(row int, why string) { s.skipped = append(s.skipped, skip{row, why}) }

// body returns the rows under the header, less those that only repeat it or
// have only notes in columns without a header.
func (s *sheet) body(r *report, used []int) []int32 {
	rows := make([]int32, 0, max(s.Len()-s.header-1, 0))
	for row := s.header + 1; row < s.Len() && !r.stop(row); row++ {
		switch {
		case s.overflows(row):
			r.add(row, "", s.tooLong(row))
		case len(rows) == 0 && s.continuesHeader(row):
			s.skip(row, aSubheader)
		case s.repeatsHeader(row):
			r.add(row, "", complain("the row repeats the header, and is ignored").asWarning())
			s.skip(row, "the header again")
		case s.hasContent(row, used):
			rows = append(rows, int32(row))
		default:
			s.skip(row, aNote)
		}
	}
	s.warnOfShifts(r, rows)
	return rows
}

// warnOfShifts catches a delimiter without quotes in a row whose last cell is
// empty. Where every row is too long, they just end in a delimiter.
func (s *sheet) warnOfShifts(r *report, rows []int32) {
	isLong := func(row int32) bool { return s.Width(int(row)) > len(s.names) }
	if s.Delimiter == 0 || !slices.ContainsFunc(rows, func(row int32) bool { return !isLong(row) }) {
		return
	}
	for _, row := range rows {
		if isLong(row) && r.warnings < lang.MaxDiagnostics {
			r.add(int(row), "", s.tooLong(int(row)).asWarning())
		}
	}
}

func (s *sheet) tooLong(row int) *complaint {
	return complain("the row has %d cells, but the header has %d", s.Width(row), len(s.names)).
		advise("put quotes around a cell that holds %q, or give every column a header", s.Delimiter)
}

// continuesHeader reports whether a header's merged cell reaches down into a row.
func (s *sheet) continuesHeader(row int) bool {
	for column := range s.Width(row) {
		if s.Copied(row, column) && s.name(column) != "" && s.Cell(row, column) == s.name(column) {
			return true
		}
	}
	return false
}

func (s *sheet) repeatsHeader(row int) bool {
	return !s.Headed && (s.repeats(row, s.header) || s.top < s.header && s.repeats(row, s.top))
}

func (s *sheet) repeats(row, original int) bool {
	for column := range min(s.Width(row), s.Width(original)) {
		if s.Cell(row, column) != s.Cell(original, column) {
			return false
		}
	}
	return s.Filled(row) == s.Filled(original)
}

func (s *sheet) hasContent(row int, used []int) bool {
	for column := range s.Width(row) {
		if s.Cell(row, column) != "" && (s.name(column) != "" || slices.Contains(used, column)) {
			return true
		}
	}
	return false
}

// except leaves out the rows that have one of some texts as their id or their label.
func (s *sheet) except(r *report, rows []int32, ids []int, texts []string) []int32 {
	if len(texts) == 0 {
		return rows
	}
	met := map[string]bool{}
	for _, text := range texts {
		met[foldID(table.Clean(text))] = false
	}
	rows = slices.DeleteFunc(rows, func(row int32) bool {
		id, _ := s.joined(int(row), ids)
		label, _ := s.rowLabel(int(row), ids)
		for _, key := range []string{foldID(id), foldID(label)} {
			if _, listed := met[key]; listed {
				met[key] = true
				s.skip(int(row), `named by "except"`)
				return true
			}
		}
		return false
	})
	for _, text := range texts {
		if !met[foldID(table.Clean(text))] {
			r.add(nowhere, "", complain(`there is no row %s for "except" to leave out`, table.Quote(text)).asWarning())
		}
	}
	return rows
}

// keepLast leaves out each row whose key a later row has too. Rows whose key is "" stay.
func (s *sheet) keepLast(rows []int32, key func(row int) string) []int32 {
	last := make(map[string]int32, len(rows))
	for _, row := range rows {
		last[key(int(row))] = row
	}
	return slices.DeleteFunc(rows, func(row int32) bool {
		own := key(int(row))
		replaced := own != "" && last[own] != row
		if replaced {
			s.skip(int(row), "replaced by a later row")
		}
		return replaced
	})
}

// sampleRows is how many rows show what a column is like. A sheet that is kept
// by hand has fewer, and a larger one is the same all the way down.
const sampleRows = 1000

func sample(rows []int32) []int32 { return rows[:min(len(rows), sampleRows)] }
