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
	values        *index // for a matrix of entities
	report        *report
	margin        int // the columns before this one are passed over
}

// An outline is a row as it would be if it were the header.
type outline struct {
	row   int
	left  int   // the column in which the table begins; in a grid's header it may be empty
	cells []int // the columns after that in which the row has text
}

func (s surveyor) outline(row int) outline {
	o := outline{row: row, left: s.Width(row)}
	for below := row; below < min(row+2, s.Len()); below++ {
		for column := s.margin; column < min(o.left, s.Width(below)); column++ {
			if s.Cell(below, column) != "" {
				o.left = column
				break
			}
		}
	}
	for column := o.left + 1; column < s.Width(row); column++ {
		if s.Cell(row, column) != "" && !s.Copied(row, column) {
			o.cells = append(o.cells, column)
		}
	}
	return o
}

// survey returns the table's layout, or nil after reporting a problem.
func (s surveyor) survey() *layout {
	if grid := s.indentedGrid(); grid != nil {
		return grid
	}
	header, ok := s.findHeader()
	switch {
	case !ok:
		s.report.add(nowhere, "", s.neither())
		return nil
	case !s.Headed && s.isPair(header):
		s.report.add(header.row, "", complain("the table begins with a pair and its value").
			advise(`add a header row, such as "%s,%s,value"; a grid's first header should not be an id`, s.rows.entity.Name, s.columns.entity.Name))
		return nil
	}
	if grid := s.grid(header); grid != nil {
		return grid
	}
	return s.list(header)
}

// indentedGrid returns the grid whose ids stand after some columns of notes, or nil.
func (s surveyor) indentedGrid() *layout {
	if s.margin = s.idColumn(); s.margin <= 0 {
		return nil
	}
	s.report = &report{ctx: s.report.ctx, table: s.Table} // If it is no grid, the table is surveyed afresh.
	header, ok := s.findHeader()
	if !ok || header.left != s.margin || header.row+1 >= s.Len() || s.isPair(header) {
		return nil
	}
	// A column of values may hold ids by chance, so it takes a header to say that they are ids.
	corner := s.Cell(header.row, header.left)
	named := namesType(corner, s.rows.entity) || namesType(corner, s.columns.entity)
	if s.isID(corner) || s.isValue(s.Cell(header.row+1, header.left)) && !named {
		return nil
	}
	return s.grid(header)
}

// idColumn returns the first column that has an id near the top, or noColumn.
func (s surveyor) idColumn() int {
	first := noColumn
	for row := range min(s.Len(), mostTitleRows+2) {
		for column := 0; column < s.Width(row) && (first == noColumn || column < first); column++ {
			if s.isID(s.Cell(row, column)) {
				first = column
			}
		}
	}
	return first
}

// findHeader goes down past any titles to the first row that begins with an
// id. From there it goes up again for as long as a row could be data, so that
// one with a misspelt id is reported rather than taken for the header.
func (s surveyor) findHeader() (outline, bool) {
	var rows []outline
	found := false
	for row := 0; row < min(s.Len(), mostTitleRows+2) && !found && (row == 0 || !s.Headed); row++ {
		if o := s.outline(row); len(o.cells) > 0 {
			rows, found = append(rows, o), s.isID(s.Cell(row, o.left))
		}
	}
	if len(rows) == 0 {
		return outline{}, false
	}
	if !found {
		return slices.MaxFunc(rows, func(a, b outline) int { return len(a.cells) - len(b.cells) }), true
	}
	at := len(rows) - 1
	for ; at > 0 && s.couldHead(rows[at-1], rows[at]); at-- {
		if at < len(rows)-1 && !s.couldBeData(rows[at]) {
			s.warnOfTitle(rows[at])
			break
		}
	}
	return rows[at], true
}

// couldHead reports whether one row is wide enough to be the header of another.
func (s surveyor) couldHead(above, below outline) bool {
	return len(above.cells) >= min(len(below.cells), 2) || s.Cell(above.row, above.left) == "" || s.isID(s.Cell(above.row, above.cells[0]))
}

func (s surveyor) couldBeData(o outline) bool {
	if s.Cell(o.row, o.left) == "" {
		return false
	}
	if len(o.cells) > 2 && s.count(s.columns, o) == len(o.cells) && !s.isValue(s.Cell(o.row, o.cells[0])) {
		return false
	}
	return s.isID(s.Cell(o.row, o.cells[0])) || s.isValue(s.Cell(o.row, o.cells[len(o.cells)-1]))
}

// warnOfTitle speaks up where the values cannot tell a header from a pair of unknown ids.
func (s surveyor) warnOfTitle(header outline) {
	last := s.Cell(header.row, header.cells[len(header.cells)-1])
	if (len(header.cells) == 1 || s.matrix.Type.Kind == ir.KindText) && !s.namesValues(last) && s.count(s.columns, header) == 0 &&
		!namesType(s.Cell(header.row, header.left), s.rows.entity) {
		s.report.add(header.row, "", takenAsHeader())
	}
}

func (s surveyor) isID(text string) bool { return s.rows.has(text) || s.columns.has(text) }

// isValue reports whether a text is written like a value of the matrix. A matrix of texts cannot tell.
func (s surveyor) isValue(text string) bool {
	rest, clock := cutClock(text)
	_, isDate := scanDate(rest)
	_, isNumber := scanNumeral(text)
	switch s.matrix.Type.Kind {
	case ir.KindBool:
		_, isTruth := truthOf(text)
		return isTruth || isNumber
	case ir.KindEntity:
		return s.values.has(text)
	case ir.KindText:
		return false
	}
	return isNumber || s.matrix.Type.Kind != ir.KindNumber && (isDate || clock.given)
}

// isPair tells a list's pair from a header such as "a,b,value", whose words may be ids too.
func (s surveyor) isPair(o outline) bool {
	first, second := s.Cell(o.row, o.left), s.Cell(o.row, o.cells[0])
	if len(o.cells) > 2 || first == "" {
		return false
	}
	if len(o.cells) == 2 && s.matrix.Type.Kind != ir.KindText {
		return s.isValue(s.Cell(o.row, o.cells[1])) && (s.isID(first) || s.count(s.columns, o) < 2 && s.isID(second) && !s.isValue(second))
	}
	_, isFirst := s.rows.exact(first)
	_, isSecond := s.columns.exact(second)
	return isFirst && isSecond && !s.namesValues(s.Cell(o.row, o.cells[len(o.cells)-1]))
}

func (s surveyor) neither() *complaint {
	rows, columns := s.rows.entity.Name, s.columns.entity.Name
	return complain("the table is neither a grid nor a list").
		advise(`a grid has the id of each %s across and of each %s down; a list has three columns, such as "%s,%s,value"`, columns, rows, rows, columns)
}

func (s surveyor) namesValues(header string) bool {
	return headerKey(header) == "value" || headerKey(header) == headerKey(s.matrix.Into.Name)
}

// count returns how many of a row's cells after the first are in an index.
func (s surveyor) count(x *index, o outline) (ids int) {
	for _, column := range o.cells {
		if x.has(s.Cell(o.row, column)) {
			ids++
		}
	}
	return ids
}

// grid returns the grid that a row heads, or nil. A row of mostly ids heads one
// unless it may head a list, so that the strangers in it are what gets reported.
func (s surveyor) grid(header outline) *layout {
	across, turned := s.count(s.columns, header), s.count(s.rows, header)
	ids, corner := max(across, turned), s.Cell(header.row, header.left)
	below := ""
	if header.row+1 < s.Len() {
		below = s.Cell(header.row+1, header.cells[0])
	}
	switch narrow := len(header.cells) <= 2 && corner != ""; {
	case narrow && ids < len(header.cells) && (ids == 0 || s.isID(below) || !s.isValue(below)):
		return nil
	case narrow && s.isID(below) && !s.isValue(below) && s.matrix.Type.Kind != ir.KindText:
		return nil // Its words just happen to be ids.
	case 2*ids < len(header.cells) && (ids == 0 || corner != ""):
		return nil
	}
	return &layout{
		sheet: newSheet(s.Table, header.row), grid: true, first: header.left,
		values:  slices.DeleteFunc(header.cells, func(column int) bool { return s.holdsNotes(header.row, column) }),
		swapped: turned > across || turned == across && s.cornerSwaps(corner),
	}
}

// holdsNotes reports whether a grid's column has neither an id above it nor any value in it.
func (s surveyor) holdsNotes(header, column int) bool {
	const most = 1000 // rows to look at; a longer column of notes shows itself by then
	if s.isID(s.Cell(header, column)) || s.matrix.Type.Kind == ir.KindText {
		return false
	}
	written := false
	for row := header + 1; row < min(s.Len(), header+most); row++ {
		if text := s.Cell(row, column); text != "" {
			if written = true; s.isValue(text) || unusable(text, s.Kind(row, column)) != nil {
				return false
			}
		}
	}
	return written || s.Len() <= header+most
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
func (s surveyor) list(header outline) *layout {
	out := &layout{sheet: newSheet(s.Table, header.row)}
	rest := append([]int{header.left}, header.cells...)
	// A data frame is exported with its row numbers in a first column that has no header.
	if out.name(header.left) == "" && len(rest) > 3 {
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
	// Among three columns the matrix's name may head ids, as in "person,mentor,score".
	if total > 3 {
		columns[2] = take(func(name string) bool { return headerKey(name) == headerKey(s.matrix.Into.Name) })
	}
	if total > 2 && columns[2] == noColumn {
		columns[2] = take(func(name string) bool { return headerKey(name) == "value" })
	}
	if columns[2] == noColumn && total != 3 && (total != 2 || s.matrix.Type.Kind != ir.KindBool) {
		s.report.add(header.row, "", s.notAList(header))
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

func (s surveyor) notAList(header outline) *complaint {
	stranger := slices.IndexFunc(header.cells, func(column int) bool { return !s.columns.has(s.Cell(header.row, column)) })
	if len(header.cells) < 2 || stranger < 0 {
		return s.neither()
	}
	c := s.columns.unknown(s.Cell(header.row, header.cells[stranger]))
	c.message = "the table is not a grid, since " + c.message
	if c.hint == "" {
		c.advise(`if it is a list, head the column of its values %s or "value"`, table.Quote(s.matrix.Into.Name))
	}
	return c
}
