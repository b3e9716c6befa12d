package load

import (
	"slices"
	"strconv"
	"sync"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
)

// Matrices reads matrices. The entities that they refer to have their ids.
func (l *Loader) Matrices(matrices ...*Matrix) bool {
	var jobs []job
	var reports []*report
	readings := make([]ir.Reading, len(matrices))
	ok := true
	for i, m := range matrices {
		m.Into.Type = m.Type.Type
		t := l.open(m.Table, func(t *table.Table) bool { return l.holdsMatrix(t, m) })
		if t == nil || l.failed[m.Into.Rows] || l.failed[m.Into.Columns] || l.failed[m.Type.Entity] {
			ok = false
			continue
		}
		r := l.newReport(t)
		m.Into.Source, reports = t.Source, append(reports, r)
		jobs = append(jobs, job{run: func() { readings[i] = l.readMatrix(r, m, t) }, serial: m.Type.Kind == ir.KindText})
	}
	runAll(jobs)
	for _, r := range reports {
		ok = l.submit(r) && ok
	}
	l.readings = append(l.readings, slices.DeleteFunc(readings, func(r ir.Reading) bool { return r.Matrix == nil })...)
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
	// In a grid, the table's row for each first id and its column for each other; or 0 and noColumn.
	rowOf, columnOf []int
	own             *roster              // if the table is also that of the first id's entity, which has chosen its rows
	asides          func() map[int]aside // by row; they are sought only once an id is unknown
	cells           int                  // how many have held a value
}

func (l *Loader) newSurveyor(r *report, m *Matrix, t *table.Table) surveyor {
	s := surveyor{Table: t, matrix: m, rows: l.index(m.Into.Rows), columns: l.index(m.Into.Columns), rosters: l.rosters, report: r}
	if m.Type.Kind == ir.KindEntity {
		s.values = l.index(m.Type.Entity)
	}
	return s
}

// holdsMatrix reports whether a table is laid out as a matrix, and has one of its ids.
func (l *Loader) holdsMatrix(t *table.Table, m *Matrix) bool {
	if l.failed[m.Into.Rows] || l.failed[m.Into.Columns] || l.failed[m.Type.Entity] || m.Into.Rows.Len() == 0 || m.Into.Columns.Len() == 0 {
		return false
	}
	s := l.newSurveyor(l.newReport(t), m, t)
	return s.idColumn() != noColumn && s.survey() != nil
}

// readMatrix returns how it understood the table, or nothing if it did not.
func (l *Loader) readMatrix(r *report, m *Matrix, t *table.Table) (reading ir.Reading) {
	s := l.newSurveyor(r, m, t)
	mr := &matrixReader{matrix: m, report: r, ids: [2]*index{s.rows, s.columns}, layout: &layout{sheet: newSheet(t, 0), second: noColumn}}
	var body []int32
	if t.Len() == 0 && !t.Headed && m.Into.Rows.Len() > 0 && m.Into.Columns.Len() > 0 {
		r.add(nowhere, "", emptyTable())
		return reading
	}
	// An empty JSON value, or a grid of no columns, has no layout to find.
	if t.Len() > 0 && m.Into.Rows.Len() > 0 && m.Into.Columns.Len() > 0 {
		if mr.layout = s.survey(); mr.layout == nil {
			return reading
		}
		mr.ids[0], mr.ids[1] = s.sides(mr.swapped)
		if ros := l.rosters[mr.ids[0].entity]; mr.grid && ros != nil && ros.Table == t && slices.Equal(ros.ids, mr.first) {
			mr.own = ros
		}
		body = mr.selectRows()
	}
	if mr.store = l.newStore(r, m, mr.entries(body)); mr.store == nil {
		return reading
	}
	mr.parser = l.newParser(m.Type, t, l.textCells(t, body, mr.values...), noCells)
	mr.asides = sync.OnceValue(func() map[int]aside { return mr.findAsides(body) })
	skipped := len(mr.skipped)
	if mr.grid {
		mr.readGrid(body)
		mr.warnOfIgnored(s, body)
	} else {
		mr.readList(body)
	}
	rows := len(body) - len(mr.skipped) + skipped
	mr.parser.review(r, mr.sheet, mr.cells < rows*len(mr.values))
	if r.errors == 0 && !r.stop(0) {
		mr.complete()
	}
	return mr.reading(rows)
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

func notAnID(x *index, text string, kind table.Kind) *complaint {
	if c := checkID(text, kind); c != nil && !c.warning {
		return c
	}
	return x.unknown(text)
}

func (mr *matrixReader) readList(body []int32) {
	for k := 0; k < len(body) && !mr.report.stop(k); k++ {
		row := int(body[k])
		i, ok := mr.firstID(row)
		if !ok {
			continue
		}
		text := mr.Cell(row, mr.second)
		other, known := mr.ids[1].find(text)
		switch j := int(other); {
		case !known || text == "":
			mr.report.add(row, mr.label(mr.second), notAnID(mr.ids[1], text, mr.Kind(row, mr.second)))
		case i < 0:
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
	mr.rowOf, mr.columnOf = make([]int, mr.ids[0].entity.Len()), slices.Repeat([]int{noColumn}, mr.ids[1].entity.Len())
	across := mr.readAcross()
	for k := 0; k < len(body) && !mr.report.stop(0); k++ {
		row := int(body[k])
		i, _ := mr.firstID(row)
		if i >= 0 && mr.rowOf[i] != 0 {
			id, _ := mr.joined(row, mr.first)
			mr.report.add(row, mr.label(mr.first[0]), complain("%s also has row %d", table.Quote(id), mr.Number(mr.rowOf[i])).
				advise("a grid has one row for each %s, unless `keep last` after its type lets the later row count; "+
					"a list needs a header whose words are not ids", mr.ids[0].entity.Name))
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
		switch j, known := mr.ids[1].find(mr.across[c]); {
		case !known:
			mr.report.add(mr.header, table.Letters(column), notAnID(mr.ids[1], mr.across[c], mr.Kind(mr.header, column)))
		case mr.columnOf[j] != noColumn:
			mr.report.add(mr.header, table.Letters(column),
				complain("%s also heads column %s", table.Quote(mr.across[c]), table.Letters(mr.columnOf[j])).advise("keep one"))
		default:
			across[c], mr.columnOf[j] = int(j), column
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
	p.at = cell{row, column}
	// People cross out the diagonal, which says nothing of what a cross means elsewhere.
	crossedOut := i == j && mr.ids[0] == mr.ids[1] && slices.Contains([]string{"-", "–", "—", "x", "X", `\`, "/", "*"}, text)
	if crossedOut {
		defer func(seen [styles]sighting) { p.seen = seen }(p.seen)
	}
	value, c := p.scalar(text, mr.Kind(row, column))
	if mr.cells++; c == nil {
		mr.put(row, column, i, j, value)
	} else if crossedOut {
		return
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
	c := complain("%s has another value in %s", mr.pair(i, j), mr.earlier(row, i, j)).advise("keep one, or let the later count with `keep last` after the matrix's type")
	if mr.matrix.Symmetric {
		c.advise("the matrix is symmetric, so make the two agree or leave one empty")
	}
	mr.report.add(row, mr.label(column), c)
}

// earlier names the row above that gave a pair its value.
func (mr *matrixReader) earlier(row, i, j int) string {
	for above := mr.header + 1; above < row; above++ {
		first, _ := mr.joined(above, mr.first)
		a, isA := mr.ids[0].find(first)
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
			if mr.matrix.Symmetric && (side == 1 || mr.columnOf[i] != noColumn) || places[i] != []int{0, noColumn}[side] || entity.Len() == 1 && mr.ids[0] == mr.ids[1] {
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
		if mr.grid && mr.rowOf[first] != 0 && mr.columnOf[other] != noColumn {
			row, column = mr.rowOf[first], mr.name(mr.columnOf[other])
		}
		mr.report.add(row, column, complain("%s has no value", mr.pair(i, j)).advise(giveDefault))
	}
}
