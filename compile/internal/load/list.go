package load

import (
	"cmp"
	"slices"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
)

// list returns the list under a header. Its columns are two ids and a value,
// in that order unless their headers or their ids say otherwise.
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
	if s.holdsOnly(header.row, columns[0], s.columns, s.rows) && s.holdsOnly(header.row, columns[1], s.rows, s.columns) {
		columns[0], columns[1] = columns[1], columns[0]
	}
	if out.first, out.second = columns[:1], columns[1]; total > 2 {
		out.values = columns[2:]
	}
	if c := s.failedGrid(out); c != nil {
		s.report.add(header.row, "", c)
		return nil
	}
	return out
}

// holdsOnly reports whether a column has ids of one type under a header, and none of another.
func (s surveyor) holdsOnly(header, column int, own, other *index) (found bool) {
	for row := header + 1; row < min(s.Len(), header+sampleRows); row++ {
		if other.has(s.Cell(row, column)) {
			return false
		}
		found = found || own.has(s.Cell(row, column))
	}
	return found
}

// failedGrid complains of a list that has ids in its first column but none in its
// second. It is more likely a narrow grid whose headers are no ids.
func (s surveyor) failedGrid(list *layout) *complaint {
	heading, stranger, hasFirst := list.name(list.second), "", false
	if namesType(heading, s.columns.entity) {
		return nil
	}
	for row := list.header + 1; row < min(s.Len(), list.header+sampleRows); row++ {
		text := s.Cell(row, list.second)
		if s.columns.has(text) {
			return nil
		}
		stranger, hasFirst = cmp.Or(stranger, text), hasFirst || s.isID(s.Cell(row, list.first[0]))
	}
	if !hasFirst || stranger != "" && !s.isValue(stranger) && s.columns.unknown(stranger).hint != "" {
		return nil
	}
	name, ids := s.columns.entity.Name, s.columns.entity.IDs
	c := complain("the table is not a grid, since there is no %s %s to head column %s, nor a list, since no %[1]s stands under that",
		name, table.Quote(heading), table.Letters(list.second))
	c.hint = cmp.Or(s.columns.unknown(heading).hint, "head each column of a grid with an id, such as "+table.Quote(ids[0]))
	return c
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
