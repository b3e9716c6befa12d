package load

import (
	"errors"
	"slices"
	"strings"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
	"asgc/lang"
)

// A paramTable is the table "params". Without one, or after an error, it has no rows.
type paramTable struct {
	*sheet
	names, values int // columns
	rows          []int32
	failed        bool
}

// paramsSynonyms are what people call the table "params" by mistake.
var paramsSynonyms = strings.Fields("parameters parameter param parms settings")

func (l *Loader) paramTable() *paramTable {
	if l.params != nil {
		return l.params
	}
	l.params = &paramTable{}
	spec := Table{Name: "params"}
	_, err := l.fetch(spec)
	if missing, ok := errors.AsType[table.MissingError](err); ok {
		if l.params.failed = len(l.badPaths) > 0; missing.Unread != "" {
			l.record(Problem{Diagnostic: complain("%s", missing.Message).advise("%s", missing.Unread).asWarning().diagnostic()})
		}
		if source := l.catalog.Locate(paramsSynonyms...); source != "" {
			d := complain("this table is not read").advise(`if it sets the model's parameters, name it "params"`).asWarning().diagnostic()
			d.File = source
			l.record(Problem{Diagnostic: d})
		}
	} else {
		t := l.open(spec, nil)
		l.params.failed = t == nil || (t.Len() > 0 || !t.Headed) && !l.readParams(t)
	}
	return l.params
}

func (l *Loader) readParams(t *table.Table) bool {
	nameHeaders := []string{"name", "param", "parameter"}
	s, r := l.openSheet(t, append([]string{"value"}, nameHeaders...))
	if s == nil {
		return false
	}
	names, values := s.column(r, false, nameHeaders...), s.column(r, false, "value")
	used := []int{names, values}
	for i, header := range []string{"name", "value"} {
		if used[i] == noColumn {
			r.add(s.headerRow(), "", s.missing(header, used))
		}
	}
	if r.errors == 0 {
		*l.params = paramTable{sheet: s, names: names, values: values, rows: s.body(r, used)}
		l.readings = append(l.readings, s.reading(len(l.params.rows), map[int]string{names: "name", values: "value"}))
	}
	return l.submit(r)
}

// find returns the rows for a parameter: those with its very name, or else
// those that match as headers do.
func (t *paramTable) find(name string) []int {
	var exact, alike []int
	key := headerKey(name)
	for _, row := range t.rows {
		if written := t.Cell(int(row), t.names); headerKey(written) == key {
			if alike = append(alike, int(row)); written == name {
				exact = append(exact, int(row))
			}
		}
	}
	if len(exact) > 0 {
		return exact
	}
	return alike
}

// Param reads a parameter from the table "params", as one value or as the
// members of a set. An empty cell gives no value, unless the type is a set.
func (l *Loader) Param(name string, typ Type) (values []ir.Value, found, ok bool) {
	t := l.paramTable()
	rows := t.find(name)
	if len(rows) == 0 || l.failed[typ.Entity] {
		return nil, false, !t.failed && !l.failed[typ.Entity]
	}
	row, r := rows[0], l.newReport(t.Table)
	if len(rows) > 1 {
		r.add(rows[1], t.name(t.names), complain("%s is also set in row %d", table.Quote(name), t.Number(row)).advise("keep one"))
	}
	p := l.newParser(typ, t.Table, l.textCells(t.Table, []int32{int32(row)}, t.values), l.textCells(t.Table, t.rows, t.values))
	text := t.Cell(row, t.values)
	if p.isEmpty(text) {
		return nil, typ.Set, l.submit(r)
	}
	p.at = cell{row, t.values}
	values, c := p.values(text, t.Kind(row, t.values))
	p.tell(r, row, t.name(t.values), c)
	return values, true, l.submit(r)
}

// CheckParams warns of the rows in the table "params" that set none of the declared parameters.
func (l *Loader) CheckParams(declared []string) {
	if len(declared) == 0 {
		return // The table belongs to some other model.
	}
	t := l.paramTable()
	if t.sheet == nil {
		return
	}
	r := l.newReport(t.Table)
	for i := 0; i < len(t.rows) && r.warnings < lang.MaxDiagnostics; i++ {
		row := int(t.rows[i])
		name := t.Cell(row, t.names)
		if !slices.ContainsFunc(declared, func(other string) bool { return headerKey(other) == headerKey(name) }) {
			r.add(row, t.name(t.names), complain("the model has no param %s", table.Quote(name)).advise("%s", lang.Hint(name, declared)).asWarning())
		}
	}
	l.submit(r)
}
