package load

import (
	"cmp"
	"maps"
	"slices"
	"sync"
	"time"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
	"asgc/lang"
)

// Fields reads the fields of entities whose IDs have been read, as have those
// of every type that they refer to. It adds "id" to those that do not declare it.
func (l *Loader) Fields(entities ...*Entity) bool {
	var jobs []job
	reports := make([][]*report, len(entities))
	ok := true
	for k, e := range entities {
		e.Into.Fields = declaredFields(e)
		ros := l.rosters[e.Into]
		if ros == nil {
			ok = false
			continue
		}
		for i, field := range e.Into.Fields {
			r := l.newReport(ros.Table)
			reports[k] = append(reports[k], r)
			switch {
			case field.Name == "id" && field.Type.Kind == ir.KindText:
				jobs = append(jobs, job{run: func() { l.internIDs(ros, field) }, serial: true})
			case l.failed[field.Type.Entity]:
				ok = false
			default:
				jobs = append(jobs, job{run: func() { l.readField(r, e, ros, i, field) }, serial: field.Type.Kind == ir.KindText})
			}
		}
	}
	runAll(jobs)
	for _, list := range reports {
		ok = l.submit(list...) && ok
	}
	return ok
}

func declaredFields(e *Entity) []*ir.Field {
	var fields []*ir.Field
	for _, field := range e.Fields {
		fields = append(fields, &ir.Field{Name: field.Name, Owner: e.Into, Type: field.Type.Type})
	}
	if !slices.ContainsFunc(e.Fields, func(f Field) bool { return f.Name == "id" }) {
		fields = append(fields, &ir.Field{Name: "id", Owner: e.Into, Type: ir.Type{Kind: ir.KindText}})
	}
	return fields
}

func (l *Loader) internIDs(ros *roster, into *ir.Field) {
	into.Column, into.Values = cmp.Or(ros.name(ros.idColumn), "id"), make([]ir.Value, len(ros.rows))
	if count := len(ros.rows); count > len(l.texts) {
		// Growing the map once is several times faster than letting it double.
		roomy := make(map[string]int64, len(l.texts)+count)
		maps.Copy(roomy, l.textIDs)
		l.textIDs, l.texts = roomy, slices.Grow(l.texts, count)
	}
	for i, id := range into.Owner.IDs {
		into.Values[i] = l.intern(id)
	}
}

// readField reads the declared field with an index.
func (l *Loader) readField(r *report, e *Entity, ros *roster, index int, into *ir.Field) {
	field, column := e.Fields[index], ros.columns[index]
	into.Column = cmp.Or(ros.name(column), field.Column, field.Name)
	if !l.reserve(r, len(ros.rows)) {
		return
	}
	var alike []int
	for i, other := range e.Fields {
		if i != index && !other.Type.Set && isAlike(other.Type.Kind, field.Type.Kind) {
			alike = append(alike, ros.columns[i])
		}
	}
	slices.Sort(alike)
	p := l.newParser(field.Type, ros.Table, l.textCells(ros.Table, ros.rows, column), l.textCells(ros.Table, ros.rows, alike...))
	if field.Type.Set {
		into.Sets = ros.readSets(r, p, field, column)
		return
	}
	into.Values = ros.readValues(r, p, field, column)
	r.add(nowhere, into.Column, unify(into.Values))
	if isAlike(field.Type.Kind, ir.KindDate) && ros.Delimiter == 0 {
		ros.warnOfSwappedDates(r, p, column)
	}
}

// isAlike reports whether cells of one kind show how those of another are written.
func isAlike(a, b ir.Kind) bool {
	dated := func(kind ir.Kind) bool { return kind == ir.KindDate || kind == ir.KindDateTime }
	return a == b || dated(a) && dated(b)
}

func (ros *roster) readValues(r *report, p *parser, field Field, column int) []ir.Value {
	values := make([]ir.Value, len(ros.rows))
	for i := 0; i < len(values) && !r.stop(i); i++ {
		var c *complaint
		row := int(ros.rows[i])
		switch text := ros.Cell(row, column); {
		case !p.isEmpty(text):
			values[i], c = p.scalar(text, ros.Kind(row, column))
		case field.HasDefault && len(field.Default) > 0:
			values[i] = field.Default[0].Reduced()
		case column != noColumn && !field.HasDefault: // A missing column has been reported.
			values[i], c = p.empty()
		}
		if c != nil || p.warning != nil {
			p.tell(r, row, ros.name(column), c)
		}
	}
	return values
}

func (ros *roster) readSets(r *report, p *parser, field Field, column int) [][]ir.Value {
	const chunk = 1 << 12 // members, which the sets of many rows share
	sets := make([][]ir.Value, len(ros.rows))
	var members []ir.Value
	var row int
	if p.ids != nil {
		p.excuse = excuseStrangers(p, func(c *complaint) { r.add(row, ros.name(column), c) })
	}
	for i := 0; i < len(sets) && !r.stop(i); i++ {
		row = int(ros.rows[i])
		text := ros.Cell(row, column)
		if text == "" {
			sets[i] = field.Default
			continue
		}
		if cap(members) == 0 {
			members = make([]ir.Value, 0, min(chunk, 4*len(sets)))
		}
		set, c := p.appendSet(members, text, ros.Kind(row, column))
		sets[i], members = slices.Clip(set), set[len(set):]
		if p.tell(r, row, ros.name(column), c); !p.loader.reserve(r, len(set)) {
			break
		}
	}
	return sets
}

// excuseStrangers lets the sets in a column name a few ids that are not in the
// data, as lists of whom to avoid outlive those they name. An id that may be a
// slip stays an error, and so do they all if the column has no known id.
func excuseStrangers(p *parser, warn func(*complaint)) func(*complaint) bool {
	count := 0
	knowsAny := sync.OnceValue(func() bool {
		for member := range p.column {
			if p.ids.has(member) {
				return true
			}
		}
		return false
	})
	return func(c *complaint) bool {
		if count++; c.hint != "" || count > lang.MaxDiagnostics || !knowsAny() {
			return false
		}
		warn(complain("%s, so it is left out of the set", c.message).asWarning())
		return true
	}
}

// warnOfSwappedDates catches dates that were pasted into a spreadsheet that
// expects the other order. It turns 05/01 into a date with day and month
// swapped, and leaves 13/01 as text.
func (ros *roster) warnOfSwappedDates(r *report, p *parser, column int) {
	suspect := nowhere
	for _, row := range ros.rows {
		if text := ros.Cell(int(row), column); ros.Kind(int(row), column) == table.Moment && len(text) >= len(time.DateOnly) {
			month, day := text[5:7], text[8:10]
			if day > "12" {
				return
			}
			if day != month && suspect == nowhere {
				suspect = int(row)
			}
		}
	}
	if suspect == nowhere {
		return
	}
	if proof := proveOrder(p.column); proof.order() != unknownOrder {
		r.add(suspect, ros.name(column), complain("the spreadsheet holds %s as a date but %s as text, so it may have swapped day and month",
			ros.Cell(suspect, column), table.Quote(proof.dayFirst+proof.monthFirst)).advise("check the dates, and write them as 2026-01-31").asWarning())
	}
}
