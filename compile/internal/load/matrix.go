package load

import (
	"slices"
	"strconv"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
)

// Matrices reads matrices. The entities that they refer to have their ids.
func (l *Loader) Matrices(matrices ...*Matrix) bool {
	var jobs []job
	var reports []*report
	ok := true
	for _, m := range matrices {
		m.Into.Type = m.Type.Type
		t := l.open(m.Table)
		if t == nil || l.failed[m.Into.Rows] || l.failed[m.Into.Columns] || l.failed[m.Type.Entity] {
			ok = false
			continue
		}
		r := l.newReport(t)
		m.Into.Source, reports = t.Source, append(reports, r)
		jobs = append(jobs, job{run: func() { l.readMatrix(r, m, t) }, serial: m.Type.Kind == ir.KindText})
	}
	runAll(jobs)
	for _, r := range reports {
		ok = l.submit(r) && ok
	}
	return ok
}

// A matrixReader moves values from a table into a store.
type matrixReader struct {
	*layout
	matrix *Matrix
	report *report
	parser *parser
	store  *store
	ids    [2]*index // of a row's first id, and of the other one
	// In a grid, the table's row for each first id and its column for each other, or 0.
	rowOf, columnOf []int
}

func (l *Loader) readMatrix(r *report, m *Matrix, t *table.Table) {
	rows, columns := l.index(m.Into.Rows), l.index(m.Into.Columns)
	mr := &matrixReader{matrix: m, report: r, ids: [2]*index{rows, columns}, layout: &layout{sheet: newSheet(t, 0)}}
	var body []int32
	if t.Len() == 0 && !t.Headed && m.Into.Rows.Len() > 0 && m.Into.Columns.Len() > 0 {
		r.add(nowhere, "", emptyTable())
		return
	}
	// An empty JSON value, or a grid of no columns, has no layout to find.
	if t.Len() > 0 && m.Into.Rows.Len() > 0 && m.Into.Columns.Len() > 0 {
		s := surveyor{Table: t, matrix: m, rows: rows, columns: columns, report: r}
		if m.Type.Kind == ir.KindEntity {
			s.values = l.index(m.Type.Entity)
		}
		if mr.layout = s.survey(); mr.layout == nil {
			return
		}
		body = mr.body(r, []int{mr.first})
	}
	if mr.swapped {
		mr.ids = [2]*index{columns, rows}
	}
	if mr.store = l.newStore(r, m, mr.entries(body)); mr.store == nil {
		return
	}
	mr.parser = l.newParser(m.Type, t, l.textCells(t, body, mr.values...), noCells)
	if mr.grid {
		mr.readGrid(body)
	} else {
		mr.readList(body)
	}
	if r.errors == 0 && !r.stop(0) {
		mr.complete()
	}
}

// entries returns about how many values the table gives.
func (mr *matrixReader) entries(body []int32) int {
	if !mr.grid || len(body)*len(mr.values) <= alwaysDense/sparseCost {
		return len(body) * max(len(mr.values), 1)
	}
	count := 0
	for _, row := range body {
		count += mr.Filled(int(row))
	}
	return count
}

// id reads the id in a cell, or returns -1.
func (mr *matrixReader) id(x *index, row, column int) int {
	text, kind := mr.Cell(row, column), mr.Kind(row, column)
	if i, ok := x.find(text); ok && text != "" {
		return int(i)
	}
	c := checkID(text, kind, false)
	if c == nil || c.warning {
		c = x.unknown(text)
	}
	if row == mr.header {
		mr.report.add(row, table.Letters(column), c)
	} else {
		mr.report.add(row, mr.label(column), c)
	}
	return -1
}

func (mr *matrixReader) readList(body []int32) {
	for k := 0; k < len(body) && !mr.report.stop(k); k++ {
		row := int(body[k])
		i, j := mr.id(mr.ids[0], row, mr.first), mr.id(mr.ids[1], row, mr.second)
		switch {
		case i < 0 || j < 0:
		case len(mr.values) == 0:
			mr.put(row, mr.second, i, j, ir.Truth(true))
		case mr.Cell(row, mr.values[0]) == "" && mr.emptyIsFalse():
			mr.put(row, mr.values[0], i, j, ir.Truth(false))
		default:
			mr.readCell(row, mr.values[0], i, j)
		}
	}
}

func (mr *matrixReader) emptyIsFalse() bool {
	return mr.matrix.Type.Kind == ir.KindBool && !mr.matrix.HasDefault && !mr.matrix.Type.Optional
}

func (mr *matrixReader) readGrid(body []int32) {
	mr.rowOf, mr.columnOf = make([]int, mr.ids[0].entity.Len()), make([]int, mr.ids[1].entity.Len())
	across := mr.readAcross()
	for k := 0; k < len(body) && !mr.report.stop(0); k++ {
		row := int(body[k])
		i := mr.id(mr.ids[0], row, mr.first)
		if i >= 0 && mr.rowOf[i] != 0 {
			mr.report.add(row, mr.label(mr.first), complain("%s also has row %d", table.Quote(mr.Cell(row, mr.first)), mr.Number(mr.rowOf[i])).
				advise("a grid has one row for each %s; a list needs a header whose words are not ids", mr.ids[0].entity.Name))
		} else if i >= 0 {
			mr.rowOf[i] = row
			for c := 0; c < len(across) && mr.values[c] < mr.Width(row) && !mr.report.stop(1); c++ {
				if across[c] >= 0 {
					mr.readCell(row, mr.values[c], i, across[c])
				}
			}
		}
	}
}

// readAcross returns the entity of each column of a grid's values, or -1.
func (mr *matrixReader) readAcross() []int {
	across := slices.Repeat([]int{-1}, len(mr.values))
	for c := 0; c < len(across) && !mr.report.stop(c); c++ {
		column := mr.values[c]
		if j := mr.id(mr.ids[1], mr.header, column); j >= 0 && mr.columnOf[j] != 0 {
			mr.report.add(mr.header, table.Letters(column),
				complain("%s also heads column %s", table.Quote(mr.name(column)), table.Letters(mr.columnOf[j])).advise("keep one"))
		} else if j >= 0 {
			across[c], mr.columnOf[j] = j, column
		}
	}
	return across
}

// readCell reads the value for the first id i and the other id j.
func (mr *matrixReader) readCell(row, column, i, j int) {
	text, p := mr.Cell(row, column), mr.parser
	if text == "" || p.isEmpty(text) {
		return
	}
	value, c := p.scalar(text, mr.Kind(row, column))
	if c == nil {
		mr.put(row, column, i, j, value)
	} else if i == j && mr.ids[0] == mr.ids[1] && slices.Contains([]string{"-", "–", "—", "x", "X", `\`, "/", "*"}, text) {
		return // People cross out the diagonal.
	}
	if c != nil || p.warning != nil {
		p.tell(mr.report, row, mr.label(column), c)
	}
}

func (mr *matrixReader) put(row, column, i, j int, value ir.Value) {
	if mr.swapped {
		i, j = j, i
	}
	if mr.store.put(i, j, value) {
		return
	}
	c := complain("%s has another value in %s", mr.pair(i, j), mr.earlier(row, i, j)).advise("keep one")
	if mr.matrix.Symmetric {
		c.advise("the matrix is symmetric, so make the two agree or leave one empty")
	}
	mr.report.add(row, mr.label(column), c)
}

// earlier names the row above that gave a pair its value.
func (mr *matrixReader) earlier(row, i, j int) string {
	for above := mr.header + 1; above < row; above++ {
		a, isA := mr.ids[0].find(mr.Cell(above, mr.first))
		b, isB := mr.ids[1].find(mr.Cell(above, mr.second))
		if mr.grid {
			b, isB = int32(i), true
		}
		if isA && isB && (int(a) == i && int(b) == j || mr.matrix.Symmetric && int(a) == j && int(b) == i) {
			return "row " + strconv.Itoa(mr.Number(above))
		}
	}
	return "an earlier row"
}

// pair writes a look-up as a model would.
func (mr *matrixReader) pair(i, j int) string {
	m := mr.matrix.Into
	return m.Name + "[" + table.Quote(m.Rows.IDs[i]) + ", " + table.Quote(m.Columns.IDs[j]) + "]"
}

// complete gives the pairs without a value their default, or reports them.
func (mr *matrixReader) complete() {
	m := mr.matrix
	fallback := m.Default.Reduced()
	if !m.HasDefault {
		fallback = ir.Value{}
		mr.zeroDiagonal()
	}
	if mr.emptyIsFalse() && (mr.grid || len(mr.values) == 0) {
		fallback = ir.Truth(false)
		mr.reportAbsent()
	} else if !m.HasDefault && !m.Type.Optional && !mr.reportAbsent() {
		mr.reportMissing()
	}
	if mr.report.errors == 0 {
		mr.report.add(nowhere, "", mr.store.finish(fallback))
	}
}

func (mr *matrixReader) zeroDiagonal() {
	m, zero := mr.matrix, ir.Int(0)
	if m.Into.Rows != m.Into.Columns || m.Type.Kind == ir.KindEntity {
		return
	}
	if m.Type.Kind == ir.KindText {
		zero = mr.parser.loader.intern("")
	}
	for i := range m.Into.Rows.Len() {
		mr.store.put(i, i, zero) // It leaves a value that is there.
	}
}

const giveDefault = "add it, or give the matrix a default"

// reportAbsent reports the entities that a grid leaves out altogether, and whether there are any.
func (mr *matrixReader) reportAbsent() bool {
	for side, places := range [][]int{mr.rowOf, mr.columnOf} {
		entity := mr.ids[side].entity
		for i := 0; i < len(places) && !mr.report.stop(i); i++ {
			if mr.matrix.Symmetric && (side == 1 || mr.columnOf[i] != 0) || places[i] != 0 || entity.Len() == 1 && mr.ids[0] == mr.ids[1] {
				continue
			}
			mr.report.add(nowhere, "", complain("there is no %s for %s %s", []string{"row", "column"}[side], entity.Name, table.Quote(entity.IDs[i])).
				advise(giveDefault))
		}
	}
	return mr.report.errors > 0
}

func (mr *matrixReader) reportMissing() {
	const shown = 5
	count := mr.store.countMissing()
	if count == 0 {
		return
	}
	for i, j := range mr.store.missing() {
		if mr.report.errors == shown {
			last := &mr.report.entries[len(mr.report.entries)-1]
			last.diagnostic.Message += ", and neither have " + strconv.Itoa(count-shown) + " more pairs"
			return
		}
		row, column := nowhere, ""
		first, other := i, j
		if mr.swapped {
			first, other = j, i
		}
		if mr.grid && mr.rowOf[first] != 0 && mr.columnOf[other] != 0 {
			row, column = mr.rowOf[first], mr.name(mr.columnOf[other])
		}
		mr.report.add(row, column, complain("%s has no value", mr.pair(i, j)).advise(giveDefault))
	}
}
