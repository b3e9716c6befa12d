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
	first   []int    // the columns of a row's first id
	second  int      // in a list, the column of its second id
	values  []int    // the columns of values; none in a list of the pairs that hold
	across  []string // in a grid, the id that heads each of those
}

// A surveyor works out a matrix's layout.
type surveyor struct {
	*table.Table
	matrix        *Matrix
	rows, columns *index
	values        *index // for a matrix of entities
	rosters       map[*ir.Entity]*roster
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
	// Under a grid's ids, a row of units may leave the corner empty too.
	for below := row; below < s.Len() && (below < row+2 || below == row+2 && s.isID(s.Cell(row, o.left)) && !s.isID(s.Cell(row+1, o.left))); below++ {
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
	if grid := s.formGrid(); grid != nil || s.report.errors > 0 {
		return grid
	}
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
		if at < len(rows)-1 && !s.couldBeData(rows[at]) && !s.holdsUnits(rows[at-1], rows[at], rows[at+1]) {
			s.warnOfTitle(rows[at])
			break
		}
	}
	return rows[at], true
}

// holdsUnits reports whether a row only adds to the header above it. It has no ids,
// and either that header has nothing but ids, or the row is too short to head the one below.
func (s surveyor) holdsUnits(above, o, below outline) bool {
	short := s.Cell(o.row, o.left) == "" && len(o.cells) < len(below.cells) && len(above.cells) == len(below.cells)
	return s.count(s.columns, o) == 0 && (short || s.count(s.columns, above) > max(len(o.cells)-1, 1))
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
	_, isRank := ordinal(text)
	return isNumber || isRank && isDigit(text[0]) && !strings.Contains(text, " ") || s.matrix.Type.Kind != ir.KindNumber && (isDate || clock.given)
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
		if x.has(s.Cell(o.row, column)) || s.stacked(x, o, column) != "" {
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
	out := &layout{
		sheet: newSheet(s.Table, header.row), grid: true, first: []int{header.left},
		swapped: turned > across || turned == across && s.cornerSwaps(corner),
	}
	_, x := s.sides(out.swapped)
	for _, column := range header.cells {
		heading := s.Cell(header.row, column)
		if stacked := s.stacked(x, header, column); stacked != "" {
			heading, out.top = stacked, header.row-1
		}
		if x.has(heading) || !s.holdsNotes(header.row, column) && !out.headsTotals(heading) {
			out.values, out.across = append(out.values, column), append(out.across, heading)
		}
	}
	return out
}

// sides returns the ids that go down a grid and those that go across it.
func (s surveyor) sides(swapped bool) (down, across *index) {
	if swapped {
		return s.columns, s.rows
	}
	return s.rows, s.columns
}

// stacked returns the id that a header's cell makes with the cells over it, as "9am"
// does under "Mon". It returns "" if there is none, or if the cell is an id by itself.
func (s surveyor) stacked(x *index, header outline, column int) string {
	const tallest = 3 // rows of a header: a poll has the month, the day and the time
	text := s.Cell(header.row, column)
	if header.row == 0 || s.Headed || x.has(text) {
		return ""
	}
	parts := []string{text}
	for row := header.row - 1; row >= 0 && len(parts) < tallest; row-- {
		parts = slices.Insert(parts, 0, spanning(s.Table, row, column, header.left+1))
		for _, joint := range []string{" ", ", ", "-"} {
			if id := strings.Join(parts, joint); parts[0] != "" && x.has(id) {
				return id
			}
		}
	}
	return ""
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
