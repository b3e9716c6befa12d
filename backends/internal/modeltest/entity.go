package modeltest

import (
	"fmt"
	"strings"
)

// An entity is a type of thing, with a table or generated.
type entity struct {
	name    string
	ids     []string
	clauses string // what generates it; every generated entity has the field "number"
	days    int    // if generated for each day and number
	order   string // the field after "ordered by", or ""
	fields  []field
}

// A field is a column of an entity's table.
type field struct {
	name, declaration, header string
	cells                     []string
}

func (w *world) newEntity(name string, rows int) *entity {
	e := &entity{name: name}
	prefix := name[:1]
	if w.chance(15) || (w.anonymous && w.chance(50)) {
		e.clauses, prefix = fmt.Sprintf("number in 1..%d", rows), ""
	}
	for row := range rows {
		e.ids = append(e.ids, fmt.Sprint(prefix, row+1))
	}
	if e.clauses == "" && w.chance(20) {
		e.order = pick(w, []string{"start", "level"})
		w.attribute(e, e.order, "")
	}
	w.entities = append(w.entities, e)
	return e
}

// newRounds makes an entity with the same number of rows on each of several days.
func (w *world) newRounds(name string, days, each int) *entity {
	set := fmt.Sprintf("1..%d", days)
	if w.chance(20) {
		set = w.declare("Day", func() string { return "entity Day for number in " + set })
	}
	e := &entity{name: name, days: days, clauses: fmt.Sprintf("day in %s, number in 1..%d", set, each)}
	for row := range days * each {
		e.ids = append(e.ids, fmt.Sprintf("%d-%d", row/each+1, row%each+1))
	}
	w.entities = append(w.entities, e)
	return e
}

// addField declares a field unless it exists, and returns its name.
func (w *world) addField(e *entity, name, kind string, cell func(row int) string) string {
	for _, f := range e.fields {
		if f.name == name {
			return name
		}
	}
	f := field{name: name, declaration: name + ": " + kind, header: name}
	for row := range e.ids {
		f.cells = append(f.cells, cell(row))
	}
	switch roll := w.rng.IntN(12); {
	case roll == 0:
		f.header = "The " + name
		f.declaration += fmt.Sprintf(" from %q", f.header)
	case roll == 1 && kind == "int":
		f.declaration += " = " + f.cells[0]
		f.cells[0] = ""
	}
	e.fields = append(e.fields, f)
	return name
}

func (e *entity) statement() string {
	if e.clauses != "" {
		return fmt.Sprintf("entity %s for %s", e.name, e.clauses)
	}
	var declarations []string
	lines := append([]string{"id"}, e.ids...)
	for _, f := range e.fields {
		declarations = append(declarations, f.declaration)
		lines[0] += "," + f.header
		for row, cell := range f.cells {
			lines[row+1] += "," + cell
		}
	}
	head := e.name
	if e.order != "" {
		head += " ordered by " + e.order
	}
	return fmt.Sprintf("entity %s { %s } %s", head, strings.Join(declarations, ", "), rowsBlock(lines))
}

func rowsBlock(lines []string) string {
	return "rows \"\"\"\n" + strings.Join(lines, "\n") + "\n\"\"\""
}

// An attribute is a kind of field that any entity can be given.
type attribute struct {
	kind  string
	cells []string // what a cell is drawn from
	// standIn is an expression of the same type for a generated entity, written #.
	standIn string
}

var attributes = map[string]attribute{
	"level": {"int", []string{"0", "1", "2", "3", "4", "7"}, "#.number"},
	"step":  {"int", []string{"1", "2", "3"}, "(1 + #.number % 3)"},
	"delta": {"int", []string{"-3", "-2", "-1", "0", "1", "2", "3"}, "(#.number - 2)"},
	"rate":  {"number", []string{"0.1", "0.2", "0.3", "0.5", "1.25", "2", "-0.75"}, "(#.number * 0.25)"},
	"flag":  {"bool", []string{"true", "false", "yes", "no"}, "(#.number % 2 == 1)"},
	"kind":  {"text", []string{"a", "b", "c"}, `(if #.number % 2 == 1 then "a" else "b")`},
	"born": {
		"date", []string{"2026-01-04", "2026-01-05", "2026-01-06", "2026-01-12"}, `(date("2026-01-03") + #.number)`,
	},
	"opens": {"time", []string{"08:00", "09:30", "10:00", "23:30"}, `(time("08:00") + 30 * #.number)`},
	"start": {
		"datetime",
		[]string{"2026-01-05 09:00", "2026-01-05 10:00", "2026-01-05 13:30", "2026-01-06 09:00", "2026-01-06 10:30"},
		`(datetime("2026-01-05 09:00") + 60 * #.number)`,
	},
	"bonus": {"int?", []string{"", "", "0", "1", "2", "5"}, "#.number"},
	"club":  {"text?", []string{"", "", "a", "b", "c", "d"}, `(if #.number % 3 == 0 then "c" else "a")`},
	"vote":  {"bool?", []string{"", "true", "false"}, "(#.number > 1)"},
	"tags":  {"set of text", []string{"", "a", "b;a", "c;d", "a;b;c"}, `{"a", "d"}`},
	"slots": {"set of int", []string{"", "1", "2;0", "1;3", "4;1;2"}, "{0, #.number}"},
}

// attribute returns the named attribute of the entity that owner stands for.
func (w *world) attribute(e *entity, name, owner string) string {
	a := attributes[name]
	if e.clauses != "" {
		return strings.ReplaceAll(a.standIn, "#", owner)
	}
	return owner + "." + w.addField(e, name, a.kind, func(int) string { return pick(w, a.cells) })
}

// reference gives a table a field that points at another entity. The kinds are
// "main" (one), "spare" (one or none), "liked" (a set), "ranked" (a list) and "code" (an id, as text).
func (w *world) reference(e, target *entity, kind string) string {
	types := map[string]string{
		"main": target.name, "spare": target.name + "?", "liked": "set of " + target.name, "code": "text",
		"ranked": "list of " + target.name,
	}
	return w.addField(e, kind+target.name, types[kind], func(int) string {
		switch {
		case kind == "liked" || kind == "ranked":
			var ids []string
			for _, row := range w.rng.Perm(len(target.ids))[:w.between(0, min(3, len(target.ids)))] {
				ids = append(ids, target.ids[row])
			}
			return strings.Join(ids, ";")
		case kind == "spare" && w.chance(50):
			return ""
		}
		return pick(w, target.ids)
	})
}
