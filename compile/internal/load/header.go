package load

import (
	"cmp"
	"slices"
	"strings"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
	"asgc/lang"
)

// mostTitleRows is how many rows that are not empty may stand above a header.
const mostTitleRows = 30

// A sheet is a table whose header has been found.
type sheet struct {
	*table.Table
	header int      // the header's row
	names  []string // its cells
	keys   []string // those, as they are compared
	filled int      // how many of them have a text of their own
}

func newSheet(t *table.Table, header int) *sheet {
	s := &sheet{Table: t, header: header}
	if header < t.Len() {
		s.filled = t.Filled(header)
		for column := range t.Width(header) {
			name := t.Cell(header, column)
			s.names, s.keys = append(s.names, name), append(s.keys, headerKey(name))
		}
	}
	return s
}

// headerKey also drops the marks with which forms end their questions.
func headerKey(name string) string { return strings.TrimRight(table.Key(name), ":?*") }

// findHeader returns the first of the rows that name the most of the wanted
// columns. If none names any, it is the first row that is not a title.
func findHeader(t *table.Table, wanted []string) int {
	if t.Headed {
		return 0
	}
	keys := map[string]bool{}
	for _, name := range wanted {
		keys[headerKey(name)] = true
	}
	best, most, firstWide := 0, 0, -1
	for row := range min(t.Len(), mostTitleRows+1) {
		if score := headerScore(t, row, keys); score > most {
			best, most = row, score
		}
		if firstWide < 0 && t.Filled(row) > 1 {
			firstWide = row
		}
	}
	if most == 0 {
		return max(firstWide, 0)
	}
	return best
}

// headerScore counts the keys in a row, twice over. It takes one off for a
// label such as "Name:", which is as likely to be part of a title.
func headerScore(t *table.Table, row int, keys map[string]bool) int {
	named, label := map[string]bool{}, 0
	for column := range t.Width(row) {
		text := t.Cell(row, column)
		if key := headerKey(text); key != "" && keys[key] {
			if named[key] = true; strings.HasSuffix(text, ":") {
				label = 1
			}
		}
	}
	return 2*len(named) - label
}

// openSheet finds a table's header. It returns nil after recording a problem.
func (l *Loader) openSheet(t *table.Table, wanted []string) (*sheet, *report) {
	s := newSheet(t, findHeader(t, wanted))
	r := l.newReport(t)
	if len(s.names) == 1 {
		if row := s.firstOverflow(); row != nowhere {
			whole, err := t.Unsplit()
			if err != nil {
				l.fail(err, ir.Pos{})
				return nil, nil
			}
			r.add(row, "", complain("the header has one column, so each %q is read as part of a cell", t.Delimiter).
				advise("if it separates cells, add headers for the other columns").asWarning())
			l.submit(r)
			s, r = newSheet(whole, findHeader(whole, wanted)), l.newReport(whole)
		}
	}
	if above := s.header - 1; above >= 0 && s.Filled(above) >= s.Filled(s.header) && s.Filled(above) > 2 {
		r.add(s.header, "", takenAsHeader())
	}
	return s, r
}

func takenAsHeader() *complaint {
	return complain("this row is taken as the header, and the rows above it are ignored").asWarning()
}

// overflows reports whether a row of a CSV file has text past the end of the header.
func (s *sheet) overflows(row int) bool {
	for column := len(s.names); s.Delimiter != 0 && column < s.Width(row); column++ {
		if s.Cell(row, column) != "" {
			return true
		}
	}
	return false
}

func (s *sheet) firstOverflow() int {
	for row := s.header + 1; row < s.Len(); row++ {
		if s.overflows(row) {
			return row
		}
	}
	return nowhere
}

// matches returns the columns that have a name.
func (s *sheet) matches(name string) []int {
	var columns []int
	key := headerKey(name)
	for column, other := range s.keys {
		// A header that is merged over several columns names the first.
		merged := column > 0 && s.Copied(s.header, column) && s.keys[column-1] == other
		if other == key && s.names[column] != "" && !merged {
			columns = append(columns, column)
		}
	}
	return columns
}

// noColumn stands for a column that is not there.
const noColumn = -1

// column returns the first of some names that heads a column. Where several
// columns match, a name that is outright picks the one spelt just like it.
func (s *sheet) column(r *report, outright bool, names ...string) int {
	for _, name := range names {
		columns := s.matches(name)
		exact := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return s.names[column] != table.Clean(name) })
		switch {
		case len(columns) == 0:
			continue
		case outright && len(exact) == 1:
			return exact[0]
		case len(columns) > 1:
			r.add(s.header, "", complain("both column %s (%s) and column %s (%s) could be %s",
				table.Letters(columns[0]), table.Quote(s.names[columns[0]]), table.Letters(columns[1]), table.Quote(s.names[columns[1]]),
				table.Quote(name)).advise("rename or remove one"))
		}
		return columns[0]
	}
	return noColumn
}

// spare returns the headers of the columns that are not among the used ones.
func (s *sheet) spare(used []int) []string {
	var names []string
	for column, name := range s.names {
		if name != "" && !slices.Contains(used, column) {
			names = append(names, name)
		}
	}
	return names
}

func emptyTable() *complaint {
	return complain("the table is empty").advise("give it a header row").once()
}

// missing complains that no column has a name.
func (s *sheet) missing(name string, used []int) *complaint {
	if s.Len() == 0 {
		return emptyTable()
	}
	c := complain("there is no column %s", table.Quote(name))
	c.hint = cmp.Or(lang.Hint(name, s.spare(used)), "the header has "+list(s.spare(nil)))
	return c
}

// body returns the rows under the header, less those that only repeat it or
// have only notes in columns without a header.
func (s *sheet) body(r *report, used []int) []int32 {
	rows := make([]int32, 0, max(s.Len()-s.header-1, 0))
	for row := s.header + 1; row < s.Len() && !r.stop(row); row++ {
		switch {
		case s.overflows(row):
			r.add(row, "", s.tooLong(row))
		case len(rows) == 0 && s.continuesHeader(row):
		case s.repeatsHeader(row):
			r.add(row, "", complain("the row repeats the header, and is ignored").asWarning())
		case s.hasContent(row, used):
			rows = append(rows, int32(row))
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
	for column := range min(s.Width(row), len(s.names)) {
		if s.Cell(row, column) != s.names[column] {
			return false
		}
	}
	return !s.Headed && s.Filled(row) == s.filled
}

func (s *sheet) hasContent(row int, used []int) bool {
	for column := range s.Width(row) {
		if s.Cell(row, column) != "" && (s.name(column) != "" || slices.Contains(used, column)) {
			return true
		}
	}
	return false
}

// name returns a column's header.
func (s *sheet) name(column int) string {
	if column < 0 || column >= len(s.names) {
		return ""
	}
	return s.names[column]
}

// label returns what messages call a column.
func (s *sheet) label(column int) string {
	return cmp.Or(s.name(column), table.Letters(max(column, 0)))
}

// headerRow returns the row at which to report a problem with the header.
func (s *sheet) headerRow() int {
	if s.Len() == 0 {
		return nowhere
	}
	return s.header
}
