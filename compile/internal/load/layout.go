package load

import (
	"slices"
	"strings"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
)

// A layout says where in its table a matrix's pairs and values are.
type layout struct {
	*sheet
	grid bool
	// swapped says that the first id of a row is of the matrix's second type.
	swapped bool
	first   int   // the column of a row's first id
	second  int   // in a list, the column of its second id
	values  []int // the columns of values; none in a list of the pairs that hold
}

// A surveyor works out a matrix's layout.
type surveyor struct {
	*table.Table
	matrix        *Matrix
	rows, columns *index
	report        *report
}

// survey walks down past any title until it meets a grid's header or a list's
// first pair. It returns nil after reporting a problem.
func (s surveyor) survey() *layout {
	header := nowhere // the last row that could head a list
	for row := range min(s.Len(), mostTitleRows+2) {
		left, cells := s.span(row)
		if len(cells) == 0 {
			continue
		}
		switch isPair := s.isID(s.Cell(row, left)) || header != nowhere && s.beginsPair(row, left, cells); {
		case isPair && header != nowhere && s.Filled(header) >= min(s.Filled(row), 3):
			return s.list(header)
		case isPair && !s.Headed && s.isHeadlessPair(row, left, cells):
			s.report.add(row, "", complain("the table begins with a pair and its value").
				advise(`add a header row, such as "%s,%s,value"; a grid's first header should not be an id`, s.rows.entity.Name, s.columns.entity.Name))
			return nil
		}
		if grid := s.grid(row, left, cells); grid != nil {
			return grid
		}
		if s.Filled(row) > 1 && (header == nowhere || !s.Headed && !s.endsInNumber(row, cells)) {
			header = row
		}
	}
	if header == nowhere {
		s.report.add(nowhere, "", s.neither())
		return nil
	}
	return s.list(header)
}

func (s surveyor) neither() *complaint {
	rows, columns := s.rows.entity.Name, s.columns.entity.Name
	return complain("the table is neither a grid nor a list").
		advise(`a grid has the id of each %s across and of each %s down; a list has three columns, such as "%s,%s,value"`, columns, rows, rows, columns)
}

// span returns the column in which the table would begin if a row were its
// header, and the columns after it in which that row has text.
func (s surveyor) span(row int) (left int, cells []int) {
	left = s.Width(row)
	for below := row; below < min(row+2, s.Len()); below++ {
		for column := range min(left, s.Width(below)) {
			if s.Cell(below, column) != "" {
				left = column
				break
			}
		}
	}
	for column := left + 1; column < s.Width(row); column++ {
		if s.Cell(row, column) != "" && !s.Copied(row, column) {
			cells = append(cells, column)
		}
	}
	return left, cells
}

func (s surveyor) isID(text string) bool { return s.rows.has(text) || s.columns.has(text) }

// beginsPair reports whether a row is a pair whose first id is misspelt.
func (s surveyor) beginsPair(row, left int, cells []int) bool {
	return len(cells) == 2 && s.Cell(row, left) != "" && s.isID(s.Cell(row, cells[0])) && !s.isID(s.Cell(row, cells[1]))
}

func (s surveyor) endsInNumber(row int, cells []int) bool {
	_, ok := scanNumeral(s.Cell(row, cells[len(cells)-1]))
	return ok
}

// isHeadlessPair tells a pair from a header such as "a,b,value", whose words may be ids too.
func (s surveyor) isHeadlessPair(row, left int, cells []int) bool {
	if len(cells) > 2 || !s.isID(s.Cell(row, cells[0])) {
		return false
	}
	if len(cells) == 2 && (s.matrix.Type.Kind == ir.KindNumber || s.endsInNumber(row, cells)) {
		return s.endsInNumber(row, cells)
	}
	_, first := s.rows.exact(s.Cell(row, left))
	_, second := s.columns.exact(s.Cell(row, cells[0]))
	return first && second && (len(cells) == 1 || !s.namesValues(s.Cell(row, cells[1])))
}

func (s surveyor) namesValues(header string) bool {
	return headerKey(header) == "value" || headerKey(header) == headerKey(s.matrix.Into.Name)
}

// grid returns the grid that a row heads, or nil. A wide row heads one even if
// some of its cells are not ids, so that those are what gets reported.
func (s surveyor) grid(row, left int, cells []int) *layout {
	count := func(x *index) (ids int) {
		for _, column := range cells {
			if x.has(s.Cell(row, column)) {
				ids++
			}
		}
		return ids
	}
	across, turned := count(s.columns), count(s.rows)
	ids := max(across, turned)
	if ids < len(cells) && (len(cells) <= 2 || 2*ids < len(cells)) && (ids == 0 || s.Cell(row, left) != "") {
		return nil
	}
	if row+1 < s.Len() && s.isTitleOrList(row, left, cells) {
		return nil
	}
	return &layout{sheet: newSheet(s.Table, row), grid: true, first: left, values: cells,
		swapped: turned > across || turned == across && s.cornerSwaps(s.Cell(row, left))}
}

// isTitleOrList reports whether the next row shows that a short row of ids heads no grid.
func (s surveyor) isTitleOrList(row, left int, cells []int) bool {
	if len(cells) > 2 || s.Cell(row, left) == "" || s.Headed {
		return false
	}
	if !s.isID(s.Cell(row+1, left)) {
		return len(cells) == 1 && s.Filled(row+1) > 1 && s.Width(row+1) > cells[0]+1
	}
	next := s.Cell(row+1, cells[0])
	_, isNumber := scanNumeral(next)
	return s.matrix.Type.Kind == ir.KindNumber && !isNumber && s.isID(next)
}

// cornerSwaps reports whether a corner such as `Agent \ Job` names the two types the other way round.
func (s surveyor) cornerSwaps(corner string) bool {
	down, _, _ := strings.Cut(strings.ReplaceAll(corner, "/", `\`), `\`)
	return s.rows != s.columns && namesType(down, s.columns.entity) && !namesType(down, s.rows.entity) &&
		len(down) < len(corner)
}

// namesType reports whether a header is a type's name, perhaps with "id", "name" or "s" after it.
func namesType(header string, entity *ir.Entity) bool {
	rest, ok := strings.CutPrefix(headerKey(header), headerKey(entity.Name))
	return ok && slices.Contains([]string{"", "id", "name", "s"}, rest)
}

// list returns the list under a header. Its columns are two ids and a value,
// in that order unless their headers say otherwise.
func (s surveyor) list(header int) *layout {
	out := &layout{sheet: newSheet(s.Table, header)}
	left, rest := s.span(header)
	rest = append([]int{left}, rest...)
	// A data frame is exported with its row numbers in a first column that has no header.
	if out.name(left) == "" && len(rest) > 3 {
		rest = rest[1:]
	}
	take := func(named func(string) bool) int {
		at := slices.IndexFunc(rest, func(column int) bool { return named(out.name(column)) })
		if at < 0 {
			return noColumn
		}
		column := rest[at]
		rest = slices.Delete(rest, at, at+1)
		return column
	}
	columns, total := [3]int{noColumn, noColumn, noColumn}, len(rest)
	for side, x := range []*index{s.rows, s.columns} {
		if s.rows != s.columns {
			columns[side] = take(func(name string) bool { return namesType(name, x.entity) })
		}
	}
	if total > 2 {
		if columns[2] = take(func(name string) bool { return headerKey(name) == headerKey(s.matrix.Into.Name) }); columns[2] == noColumn {
			columns[2] = take(s.namesValues)
		}
	}
	if columns[2] == noColumn && total != 3 && (total != 2 || s.matrix.Type.Kind != ir.KindBool) {
		s.report.add(header, "", s.notAList(out, total))
		return nil
	}
	for i := range min(total, 3) {
		if columns[i] == noColumn {
			columns[i] = take(func(string) bool { return true })
		}
	}
	if out.first, out.second = columns[0], columns[1]; total > 2 {
		out.values = columns[2:]
	}
	return out
}

func (s surveyor) notAList(out *layout, total int) *complaint {
	left, cells := s.span(out.header)
	stranger := slices.IndexFunc(cells, func(column int) bool { return !s.columns.has(out.name(column)) })
	if total < 3 || stranger < 0 || left >= len(out.names) {
		return s.neither()
	}
	c := s.columns.unknown(out.name(cells[stranger]))
	c.message = "the table is not a grid, since " + c.message
	if c.hint == "" {
		c.advise(`if it is a list, head the column of its values %s or "value"`, table.Quote(s.matrix.Into.Name))
	}
	return c
}
