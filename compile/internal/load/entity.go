package load

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
	"asgc/lang"
)

// A roster is an entity's table, matched with its declaration.
type roster struct {
	*sheet
	idColumn int
	columns  []int   // one for each declared field
	rows     []int32 // one for each entity, in the entity's order
}

// IDs reads an entity's table and sets its IDs, Rows and Source. Only the
// field that it is ordered by needs its default, and the ids of its type.
func (l *Loader) IDs(e *Entity) bool {
	l.failed[e.Into] = true
	t := l.open(e.Table)
	if t == nil {
		return false
	}
	wanted := []string{"id", "name"}
	for _, field := range e.Fields {
		wanted = append(wanted, cmp.Or(field.Column, field.Name))
	}
	s, r := l.openSheet(t, wanted)
	if s == nil {
		return false
	}
	ros := l.readRoster(s, r, e)
	ok := l.submit(r)
	if ros == nil {
		return false
	}
	if e.OrderedBy != "" {
		ok = l.arrange(e, ros) && ok
	}
	e.Into.Rows = make([]int32, len(ros.rows))
	for i, row := range ros.rows {
		e.Into.Rows[i] = int32(s.Number(int(row)))
	}
	l.rosters[e.Into], l.failed[e.Into] = ros, false
	return ok
}

// readRoster reads the ids in the table's order. It returns nil if too little
// is known of them to check references.
func (l *Loader) readRoster(s *sheet, r *report, e *Entity) *roster {
	ros, idsKnown := matchColumns(s, r, e)
	if !idsKnown {
		return nil
	}
	if ros.rows = s.body(r, ros.used()); len(ros.rows) > MaxEntityRows {
		r.add(nowhere, "", complain("%s has more than the limit of %d rows", e.Into.Name, MaxEntityRows))
		return nil
	}
	e.Into.Source = s.Source
	if l.indices[e.Into] = newIndex(e.Into, ros.readIDs(r, e.Into)); r.stop(0) {
		return nil
	}
	l.indices[e.Into].noteTable(ros)
	return ros
}

// matchColumns finds the column of each field, and reports whether the ids can be read.
func matchColumns(s *sheet, r *report, e *Entity) (*roster, bool) {
	ros := &roster{sheet: s, columns: make([]int, len(e.Fields))}
	id := slices.IndexFunc(e.Fields, func(f Field) bool { return f.Name == "id" })
	idNamed := id >= 0 && e.Fields[id].Column != ""
	if idNamed {
		ros.idColumn = s.column(r, true, e.Fields[id].Column)
	} else {
		ros.idColumn = s.column(r, false, "id", "name")
	}
	for i, field := range e.Fields {
		if ros.columns[i] = ros.idColumn; i != id {
			alike := func(other Field) bool {
				return other.Name != field.Name && headerKey(other.Name) == headerKey(field.Name)
			}
			ros.columns[i] = s.column(r, field.Column != "" || slices.ContainsFunc(e.Fields, alike), cmp.Or(field.Column, field.Name))
		}
	}
	if s.Len() == 0 && s.Headed {
		return ros, true // An empty JSON array has no keys, and needs none.
	}
	ros.checkColumns(r, e, idNamed)
	return ros, s.Len() > 0 && (ros.idColumn != noColumn || !idNamed && r.errors == 0)
}

func (ros *roster) checkColumns(r *report, e *Entity, idNamed bool) {
	used, header := ros.used(), ros.header
	if ros.Len() == 0 {
		r.add(nowhere, "", ros.missing("id", used))
		return
	}
	for i, field := range e.Fields {
		name := cmp.Or(field.Column, field.Name)
		if ros.columns[i] != noColumn || field.Name == "id" && !idNamed {
			continue
		}
		// JSON leaves out the keys that have no value.
		absentIsEmpty := field.HasDefault || ros.Headed && (field.Type.Optional || field.Type.Set)
		if !absentIsEmpty || field.Name == "id" {
			c := ros.missing(name, used)
			if field.Column == "" && lang.Hint(name, ros.spare(used)) != "" {
				c.hint += " Name it with `from \"…\"` after the field's type"
			}
			r.add(header, "", c)
		} else if hint := lang.Hint(name, ros.spare(used)); hint != "" {
			r.add(header, "", complain("there is no column %s, so its cells count as empty", table.Quote(name)).advise("%s", hint).asWarning())
		}
	}
	if ros.idColumn == noColumn && r.errors == 0 {
		r.add(header, "", ros.doubtNumbering(e.Into))
	}
}

// doubtNumbering warns where the table seems to have ids, though not under a header that says so.
func (ros *roster) doubtNumbering(entity *ir.Entity) *complaint {
	c := complain(`no column is headed "id" or "name", so each %s is known by its number`, entity.Name).asWarning()
	spare := ros.spare(ros.used())
	if at := slices.IndexFunc(spare, func(header string) bool { return namesType(header, entity) }); at >= 0 {
		return c.advise("to use the column %[1]s, declare `id: text from %[1]s`", table.Quote(spare[at]))
	}
	if len(ros.used()) == 0 && len(spare) > 0 {
		return c.advise("if this row is the header, pick a column with `id: text from %s`; if not, add a header", table.Quote(spare[0]))
	}
	return nil
}

// used returns the columns that are read.
func (ros *roster) used() []int {
	return slices.DeleteFunc(append([]int{ros.idColumn}, ros.columns...), func(column int) bool { return column == noColumn })
}

// readIDs sets an entity's ids, and returns their positions as an index needs them.
func (ros *roster) readIDs(r *report, entity *ir.Entity) map[string]int32 {
	entity.IDs = make([]string, len(ros.rows))
	places := make(map[string]int32, len(ros.rows))
	tidy := ros.idColumn != noColumn && ros.idsAreWhole()
	for i, row := range ros.rows {
		if r.stop(i) {
			break
		}
		id := ros.Cell(int(row), ros.idColumn)
		if ros.idColumn == noColumn {
			id = strconv.Itoa(i + 1)
		} else if c := checkID(id, ros.Kind(int(row), ros.idColumn), i == len(ros.rows)-1); c != nil {
			if r.add(int(row), ros.name(ros.idColumn), c); !c.warning {
				continue
			}
		}
		if tidy {
			id = withoutZeroFraction(id)
		}
		key := canonicalID(id)
		if first, taken := places[key]; taken {
			r.add(int(row), ros.name(ros.idColumn),
				complain("the id %s is also that of row %d", table.Quote(id), ros.Number(int(ros.rows[first]))).
					advise("give each %s an id of its own, or pick another column with `id: text from \"…\"`", entity.Name))
			continue
		}
		entity.IDs[i], places[key] = id, int32(i)
	}
	return places
}

// idsAreWhole reports whether the column has no id such as 1.5, beside which 1.0 keeps its zero.
func (ros *roster) idsAreWhole() bool {
	return !slices.ContainsFunc(ros.rows, func(row int32) bool {
		whole, fraction, _ := strings.Cut(ros.Cell(int(row), ros.idColumn), ".")
		return isDigits(fraction) && isDigits(whole) && strings.Trim(fraction, "0") != ""
	})
}

var (
	totalRow   = regexp.MustCompile(`(?i)^(grand |sub)?(totals?|sum|summe|gesamt|totaal|totale|average):?$`)
	scientific = regexp.MustCompile(`^\d[.,]\d+E\+\d\d$`)
)

func checkID(id string, kind table.Kind, last bool) *complaint {
	switch {
	case id == "":
		return complain("the id is empty").advise("fill it in, or remove the row")
	case last && totalRow.MatchString(id):
		return complain("%s is read as an id like the others", table.Quote(id)).advise("if the row sums them up, remove it").asWarning()
	case strings.Contains(id, "E+") && scientific.MatchString(id):
		return complain("%s looks like a long id that a spreadsheet has rounded", table.Quote(id)).
			advise("format the column as text and enter the ids again").asWarning()
	}
	return unusable(id, kind)
}
