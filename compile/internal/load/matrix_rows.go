package load

import (
	"slices"
	"strings"

	"asgc/compile/internal/table"
	"asgc/lang"
)

// selectRows returns the rows of a matrix's table that count.
func (mr *matrixReader) selectRows() []int32 {
	var rows []int32
	if mr.own != nil {
		rows = slices.DeleteFunc(slices.Sorted(slices.Values(mr.own.rows)), func(row int32) bool { return int(row) <= mr.header })
		mr.skipped = slices.DeleteFunc(slices.Clone(mr.own.skipped), func(s skip) bool { return s.row <= mr.header })
		mr.report.doubts = mr.own.doubts
	} else {
		rows = mr.body(mr.report, mr.first)
	}
	if rows = mr.except(mr.report, rows, mr.first, mr.matrix.Except); !mr.matrix.KeepLast {
		return rows
	}
	return mr.keepLast(rows, func(row int) string {
		id, _ := mr.joined(row, mr.first)
		if id != "" && !mr.grid {
			id += "\x00" + mr.Cell(row, mr.second)
		}
		return foldID(id)
	})
}

// firstID reads a row's first id, or returns -1. It reports false if the row is no data, and skips it.
func (mr *matrixReader) firstID(row int) (int, bool) {
	text, kind := mr.joined(row, mr.first)
	if i, ok := mr.ids[0].find(text); ok && text != "" {
		return int(i), true
	}
	if a, ok := mr.asides()[row]; ok {
		mr.leaveOut(mr.report, a, mr.first)
		return -1, false
	}
	c := notAnID(mr.ids[0], text, kind)
	if c.hint == "" && mr.Filled(row) == 1 {
		c.advise("if the row is only a heading or a note, %s", mr.exceptHint(row, mr.first))
	}
	mr.report.add(row, mr.label(mr.first[0]), c)
	return -1, true
}

func (mr *matrixReader) findAsides(body []int32) map[int]aside {
	found := map[int]aside{}
	// Only rows with an unknown id are looked up, and those cannot be read.
	incomplete := func(int) bool { return true }
	for _, a := range mr.sheet.asides(mr.report, body, mr.first, slices.Concat(mr.first, mr.values), incomplete) {
		label, _ := mr.rowLabel(a.row, mr.first)
		// A row that says "Total" and is nobody's is plainly one; a row with a slip in its id is none.
		if a.plain = a.plain || a.what == aTotal && mr.saysOnlyTotal(label); a.plain || lang.Hint(label, mr.ids[0].entity.IDs) == "" {
			found[a.row] = a
		}
	}
	return found
}

// warnOfIgnored names the columns of a grid that are not read, unless they are plainly something else.
func (mr *matrixReader) warnOfIgnored(s surveyor, body []int32) {
	var lacking []string
	for j, column := range mr.columnOf {
		if column == noColumn {
			lacking = append(lacking, mr.ids[1].entity.IDs[j])
		}
	}
	taken, width := map[int]bool{}, len(mr.names)
	for _, column := range slices.Concat(mr.first, mr.values) {
		taken[column] = true
	}
	if mr.own != nil {
		for _, column := range mr.own.used() {
			taken[column] = true
		}
	}
	for _, row := range sample(body) {
		width = max(width, mr.Width(int(row)))
	}
	for column := 0; column < width && len(mr.values) > 0 && mr.report.warnings < lang.MaxDiagnostics; column++ {
		if !taken[column] && mr.report.errors == 0 {
			mr.report.add(mr.header, table.Letters(column), mr.doubtIgnored(s, sample(body), column, lacking))
		}
	}
}

// doubtIgnored returns a warning about a column that is not read, or nil. Lacking are the ids that have no column.
func (mr *matrixReader) doubtIgnored(s surveyor, rows []int32, column int, lacking []string) *complaint {
	heading, name := mr.name(column), mr.ids[1].entity.Name
	holds := func(is func(string) bool) bool {
		return column > mr.values[0] && slices.ContainsFunc(rows, func(row int32) bool {
			text := mr.Cell(int(row), column)
			return text != "" && is(text)
		})
	}
	if heading == "" || mr.Copied(mr.header, column) && heading == mr.name(column-1) {
		if !holds(s.isValue) {
			return nil
		}
		return complain("the column has values but no id above it, so it is not read").advise("head it with the id of its %s, or delete it", name).asWarning()
	}
	if _, _, isAnswer := cutBrackets(heading); len(lacking) == 0 || isAnswer || mr.headsTotals(heading) {
		return nil
	}
	c := complain("there is no %s %s, so the column is not read", name, table.Quote(heading)).asWarning()
	c.hint = lang.Hint(heading, lacking)
	// "Tuesday" is too far from "Tue" for a slip of the pen.
	if at := slices.IndexFunc(lacking, func(id string) bool { return len(id) > 1 && strings.HasPrefix(foldID(heading), foldID(id)) }); c.hint == "" && at >= 0 {
		c.advise("did you mean %s?", table.Quote(lacking[at]))
	}
	switch {
	case c.hint != "":
		return c
	case !mr.holdsRemarks(column) && holds(func(text string) bool { return !isSentence(text) }):
		return c.advise("no column is headed %s", list(lacking))
	}
	return nil
}
