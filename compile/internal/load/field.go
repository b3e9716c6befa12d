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
			r.doubts = ros.doubts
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
	into.Column, into.Values = cmp.Or(ros.idHeader(), "id"), make([]ir.Value, len(ros.rows))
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
	field, columns := e.Fields[index], ros.columns[index]
	column := columns[0]
	into.Column = cmp.Or(ros.name(column), field.Column, field.Name)
	if !l.reserve(r, len(ros.rows)) {
		return
	}
	var alike []int
	for i, other := range e.Fields {
		if i != index && !other.Type.Set && isAlike(other.Type.Kind, field.Type.Kind) {
			alike = append(alike, ros.columns[i][0])
		}
	}
	slices.Sort(alike)
	p := l.newParser(field.Type, ros.Table, l.textCells(ros.Table, ros.rows, slices.Sorted(slices.Values(columns))...), l.textCells(ros.Table, ros.rows, alike...))
	if field.Type.Set {
		into.Sets = ros.readSets(r, p, field, columns)
		if field.Type.List {
			into.Lists, into.Sets = into.Sets, asSets(into.Sets, field.Type.Kind)
		}
		ros.warnOfSpill(r, p, slices.Max(columns))
		return
	}
	into.Values = ros.readValues(r, p, field, columns)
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

func (ros *roster) readValues(r *report, p *parser, field Field, columns []int) []ir.Value {
	values := make([]ir.Value, len(ros.rows))
	column, gaps := columns[0], false
	for i := 0; i < len(values) && !r.stop(i); i++ {
		var c *complaint
		row := int(ros.rows[i])
		text, kind := ros.joined(row, columns)
		empty := p.isEmpty(text)
		switch gaps = gaps || empty; {
		case !empty:
			p.at = cell{row, column}
			values[i], c = p.scalar(text, kind)
		case field.HasDefault && len(field.Default) > 0:
			values[i] = field.Default[0].Reduced()
		case !field.HasDefault && !slices.Contains(columns, noColumn): // A missing column has been reported.
			values[i], c = p.empty()
			if c != nil && ros.Filled(row) == 1 && len(ros.names) > 1 {
				c.hint += "; if the row is only a heading or a note, " + ros.exceptHint(row, ros.ids)
			}
		}
		if c != nil || p.warning != nil {
			p.tell(r, row, ros.name(column), c)
		}
	}
	p.review(r, ros.sheet, gaps)
	return values
}

func (ros *roster) readSets(r *report, p *parser, field Field, columns []int) [][]ir.Value {
	const chunk = 1 << 12 // members, which the sets of many rows share
	sets := make([][]ir.Value, len(ros.rows))
	var members []ir.Value
	if p.ids != nil {
		p.excuse = excuseStrangers(p, func(c *complaint) { r.add(p.at.row, ros.name(p.at.column), c) })
	}
	for i := 0; i < len(sets) && !r.stop(i); i++ {
		if cap(members) == 0 {
			members = make([]ir.Value, 0, min(chunk, 4*len(sets)))
		}
		row, set, cells := int(ros.rows[i]), members, 0
		for _, column := range columns {
			if text := ros.Cell(row, column); text != "" {
				var c *complaint
				p.at, cells = cell{row, column}, cells+1
				set, c = p.appendSet(set, text, ros.Kind(row, column))
				p.tell(r, row, ros.name(column), c)
			}
		}
		if cells > 1 {
			set = p.withoutRepeats(set)
		}
		if sets[i], members = slices.Clip(set), set[len(set):]; cells == 0 {
			sets[i] = field.Default
		}
		if !p.loader.reserve(r, len(set)) {
			break
		}
	}
	p.review(r, ros.sheet, true)
	return sets
}

func asSets(lists [][]ir.Value, kind ir.Kind) [][]ir.Value {
	sets := make([][]ir.Value, len(lists))
	for i, list := range lists {
		sets[i] = ir.AsSet(slices.Clone(list), kind, nil)
	}
	return sets
}

// warnOfSpill catches members of a set that were typed into the next cells, which have no header.
func (ros *roster) warnOfSpill(r *report, p *parser, column int) {
	if column == noColumn || ros.name(column+1) != "" {
		return
	}
	for _, row := range ros.rows {
		for next := column + 1; next < ros.Width(int(row)) && ros.name(next) == "" && r.warnings < lang.MaxDiagnostics; next++ {
			if text := ros.Cell(int(row), next); text != "" && p.couldBeMembers(text) {
				r.add(int(row), ros.label(next), complain("%s is not read, since its column has no header, but it looks like more of %s",
					table.Quote(text), table.Quote(ros.name(column))).
					advise("write all the members in one cell with semicolons between them, or head the column and add it: `from %s, \"…\"`",
						modelText(ros.name(column))).asWarning())
			}
		}
	}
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
