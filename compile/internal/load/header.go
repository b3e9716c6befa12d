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
	top, header int              // the header's first and last row
	names       []string         // what heads each column
	keys        []string         // those, as they are compared
	aliases     map[string][]int // the columns that answer to a key that is not their own
	skipped     []skip           // the rows under the header that are not read
}

func newSheet(t *table.Table, header int) *sheet { return stackedSheet(t, header, header) }

// stackedSheet returns a sheet whose header is one row or two. Of two cells the
// lower names the column, which also answers to both together.
func stackedSheet(t *table.Table, top, header int) *sheet {
	s := &sheet{Table: t, top: top, header: header, aliases: map[string][]int{}}
	if header >= t.Len() {
		return s
	}
	alias := func(column int, name string) { s.aliases[headerKey(name)] = append(s.aliases[headerKey(name)], column) }
	for column := range max(t.Width(top), t.Width(header)) {
		name := cmp.Or(t.Cell(header, column), t.Cell(top, column))
		s.names, s.keys = append(s.names, name), append(s.keys, headerKey(name))
		if _, option, ok := cutBrackets(name); ok {
			alias(column, option)
		}
		if top < header && t.Cell(header, column) != "" {
			if upper := spanning(t, top, column, 0); upper != "" && upper != name {
				alias(column, upper+" "+name)
			}
		}
	}
	return s
}

// widestSpan is the most columns that one cell is taken to stand over. A day has
// fewer time slots, and a bound keeps the search short in a very wide table.
const widestSpan = 100

// spanning returns the cell of a row that stands over a column: the nearest at or
// before it, from the column left on. That is what is left of a merged cell in a CSV file.
func spanning(t *table.Table, row, column, left int) string {
	for at := column; at >= max(left, column-widestSpan); at-- {
		if text := t.Cell(row, at); text != "" {
			return text
		}
	}
	return ""
}

// cutBrackets splits a header such as "Rank the clubs [Chess]", as forms write it for a grid.
func cutBrackets(header string) (question, option string, ok bool) {
	open := strings.LastIndexByte(header, '[')
	if open < 0 || !strings.HasSuffix(header, "]") {
		return "", "", false
	}
	option = strings.TrimSpace(header[open+1 : len(header)-1])
	return strings.TrimSpace(header[:open]), option, option != ""
}

// headerKey also drops the marks with which forms end their questions.
func headerKey(name string) string { return strings.TrimRight(table.Key(name), ":?*") }

// findHeader returns the sheet under the first of the rows that name the most of
// the wanted columns. If none names any, it is the first row that is not a title.
func findHeader(t *table.Table, wanted []string) *sheet {
	if t.Headed {
		return newSheet(t, 0)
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
		best = max(firstWide, 0)
	}
	s := newSheet(t, best)
	for top := max(best-1, 0); top <= best && top+1 < t.Len(); top++ {
		if isStacked(t, top, keys) {
			if both := stackedSheet(t, top, top+1); both.count(wanted) > s.count(wanted) || top < best && both.namesGap(s) {
				return both
			}
		}
	}
	return s
}

// isStacked reports whether a row and the next could be one header: the upper has
// a cell over a gap in the lower, and no wanted column has other text under its name.
func isStacked(t *table.Table, top int, keys map[string]bool) bool {
	overGap, wide := false, t.Filled(top) > 1
	for column := range t.Width(top) {
		upper, lower := t.Cell(top, column), t.Cell(top+1, column)
		switch wanted := keys[headerKey(upper)]; {
		case wanted && (strings.HasSuffix(upper, ":") || lower != "" && !keys[headerKey(lower)]):
			return false
		case upper != "" && (lower == "" || t.Copied(top+1, column)):
			overGap, wide = true, wide || wanted
		}
	}
	return wide && (overGap || t.Filled(top) < t.Filled(top+1))
}

// namesGap reports whether a header of two rows names a column of data that its lower row alone does not.
func (s *sheet) namesGap(lower *sheet) bool {
	for column, name := range s.names {
		if name != "" && lower.name(column) == "" && s.header+1 < s.Len() && s.Cell(s.header+1, column) != "" {
			return true
		}
	}
	return false
}

// count returns how many of some names head a column.
func (s *sheet) count(names []string) (found int) {
	for _, name := range names {
		if len(s.matches(name)) > 0 {
			found++
		}
	}
	return found
}

// headerScore counts the keys in a row, twice over. It takes one off for a
// label such as "Name:", which is as likely to be part of a title.
func headerScore(t *table.Table, row int, keys map[string]bool) int {
	named, label := map[string]bool{}, 0
	for column := range t.Width(row) {
		text := t.Cell(row, column)
		key := headerKey(text)
		if _, option, ok := cutBrackets(text); ok && !keys[key] {
			key = headerKey(option)
		}
		if key != "" && keys[key] {
			if named[key] = true; strings.HasSuffix(text, ":") {
				label = 1
			}
		}
	}
	return 2*len(named) - label
}

// openSheet finds a table's header. It returns nil after recording a problem.
func (l *Loader) openSheet(t *table.Table, wanted []string) (*sheet, *report) {
	s := findHeader(t, wanted)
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
			s, r = findHeader(whole, wanted), l.newReport(whole)
		}
	}
	if above := s.top - 1; above >= 0 && s.Filled(above) >= s.Filled(s.header) && s.Filled(above) > 2 {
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

// matches returns the columns that have a name, or else those that answer to it.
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
	if len(columns) == 0 {
		return slices.Clone(s.aliases[key])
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

// joined returns a row's cells in some columns, with spaces between them.
func (s *sheet) joined(row int, columns []int) (text string, kind table.Kind) {
	if len(columns) == 1 {
		return s.Cell(row, columns[0]), s.Kind(row, columns[0])
	}
	for _, column := range columns {
		cell := s.Cell(row, column)
		if unusable(cell, s.Kind(row, column)) != nil {
			return cell, s.Kind(row, column)
		}
		if cell != "" && text != "" {
			text += " "
		}
		text += cell
	}
	return text, table.Text
}

// noteHeaders head the columns that hold remarks for people, as keys.
var noteHeaders = strings.Fields(`note notes comment comments remark remarks reason why details description info
	notiz notizen bemerkung bemerkungen kommentar remarque remarques commentaire commentaires nota notas comentarios opmerking opmerkingen`)

// holdsRemarks reports whether a column's header says that it is for people to read.
func (s *sheet) holdsRemarks(column int) bool {
	return hasWord(s.name(column), noteHeaders)
}
