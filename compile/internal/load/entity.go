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
	ids     []int          // the columns of the id; none if rows are known by number
	columns [][]int        // for each declared field; noColumn stands for one that is missing
	rows    []int32        // one for each entity, in the entity's order
	doubts  map[int]string // for the rows that may be no entity: what to add to an error in one
}

// IDs reads an entity's table and sets its IDs, Rows and Source. Only the
// field that it is ordered by needs its default, and the ids of its type.
func (l *Loader) IDs(e *Entity) bool {
	l.failed[e.Into] = true
	wanted := []string{"id", "name"}
	for _, field := range e.Fields {
		wanted = append(wanted, field.headers()...)
		if field.Type.Set {
			wanted = append(wanted, firstOfSeries(field.headers())...)
		}
	}
	t := l.open(e.Table, func(t *table.Table) bool {
		r := l.newReport(t)
		ros, _ := matchColumns(findHeader(t, wanted), r, e)
		return r.errors == 0 && len(ros.used()) > 0
	})
	if t == nil {
		return false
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
	l.readings = append(l.readings, ros.reading(e))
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
	if ros.selectRows(r, e); len(ros.rows) > MaxEntityRows {
		r.add(nowhere, "", complain("%s has more than the limit of %d rows", e.Into.Name, MaxEntityRows))
		return nil
	}
	if len(ros.ids) == 0 {
		r.add(ros.header, "", ros.doubtNumbering(e))
	}
	e.Into.Source = s.Source
	if l.indices[e.Into] = l.newIndex(e.Into, ros.readIDs(r, e.Into)); r.stop(0) {
		return nil
	}
	l.indices[e.Into].noteTable(ros)
	return ros
}

// headers returns the headers of a field's columns.
func (f Field) headers() []string { return append([]string{cmp.Or(f.Column, f.Name)}, f.More...) }

// matchColumns finds the columns of each field, and reports whether the ids can be read.
func matchColumns(s *sheet, r *report, e *Entity) (*roster, bool) {
	ros := &roster{sheet: s, columns: make([][]int, len(e.Fields))}
	id := slices.IndexFunc(e.Fields, func(f Field) bool { return f.Name == "id" })
	idNamed := id >= 0 && e.Fields[id].Column != ""
	ids := []int{noColumn}
	if !idNamed {
		ids[0] = s.column(r, false, "id", "name")
	}
	for i, field := range e.Fields {
		if i == id && !idNamed {
			ros.columns[i] = ids
			continue
		}
		alike := func(other Field) bool {
			return other.Name != field.Name && headerKey(other.Name) == headerKey(field.Name)
		}
		for _, header := range field.headers() {
			if series := s.series(r, header, field.Type); series != nil {
				ros.columns[i] = append(ros.columns[i], series...)
				continue
			}
			ros.columns[i] = append(ros.columns[i], s.column(r, field.Column != "" || slices.ContainsFunc(e.Fields, alike), header))
		}
		if field.Type.Set {
			ros.columns[i] = s.withMerged(ros.columns[i])
		}
	}
	if idNamed {
		ids = ros.columns[id]
	}
	if !slices.Contains(ids, noColumn) {
		ros.ids = ids
	}
	if s.Len() == 0 && s.Headed {
		return ros, true // An empty JSON array has no keys, and needs none.
	}
	ros.checkColumns(r, e, idNamed)
	return ros, s.Len() > 0 && (len(ros.ids) > 0 || !idNamed && r.errors == 0)
}

// withMerged adds to some columns those that their headers are merged over.
func (s *sheet) withMerged(columns []int) []int {
	var all []int
	for _, column := range columns {
		all = append(all, column)
		for next := column + 1; column != noColumn && s.Copied(s.header, next) && s.name(next) == s.name(column); next++ {
			all = append(all, next)
		}
	}
	return all
}

func (ros *roster) checkColumns(r *report, e *Entity, idNamed bool) {
	used, header := ros.used(), ros.header
	if ros.Len() == 0 {
		r.add(nowhere, "", ros.missing("id", used))
		return
	}
	for i, field := range e.Fields {
		if !slices.Contains(ros.columns[i], noColumn) || field.Name == "id" && !idNamed {
			continue
		}
		headers := field.headers()
		name := headers[slices.IndexFunc(headers, func(header string) bool {
			return len(ros.matches(header)) == 0 && ros.fitting(header, field.Type) == nil
		})]
		// JSON leaves out the keys that have no value.
		absentIsEmpty := field.HasDefault || ros.Headed && (field.Type.Optional || field.Type.Set)
		if !absentIsEmpty || field.Name == "id" || (len(headers) > 1 || strings.Contains(name, wildcard)) && !ros.Headed {
			c := ros.missing(name, used)
			if field.Column == "" && lang.Hint(name, ros.spare(used)) != "" {
				c.hint += " Name it with `from \"…\"` after the field's type"
			}
			r.add(header, "", c)
		} else if hint := lang.Hint(name, ros.spare(used)); hint != "" {
			r.add(header, "", complain("there is no column %s, so its cells count as empty", table.Quote(name)).advise("%s", hint).asWarning())
		}
	}
}

// used returns the columns that are read.
func (ros *roster) used() []int {
	return slices.DeleteFunc(slices.Concat(ros.ids, slices.Concat(ros.columns...)), func(column int) bool { return column == noColumn })
}

// idHeader returns what messages call the column of ids, or "".
func (ros *roster) idHeader() string {
	if len(ros.ids) == 0 {
		return ""
	}
	return ros.name(ros.ids[0])
}

// selectRows finds the rows that are entities. One that only seems to be something
// else stays, with a warning.
func (ros *roster) selectRows(r *report, e *Entity) {
	used := ros.used()
	rows := ros.except(r, ros.body(r, used), ros.ids, e.Except)
	gone := map[int32]bool{}
	ros.doubts = map[int]string{}
	for _, a := range ros.asides(r, rows, ros.ids, used, func(row int) bool { return ros.isIncomplete(e, row) }) {
		if gone[int32(a.row)] = a.sure; a.sure {
			ros.leaveOut(r, a, ros.ids)
			continue
		}
		_, column := ros.rowLabel(a.row, ros.ids)
		hint, as := ros.exceptHint(a.row, ros.ids), "an id"
		if !slices.Contains(ros.ids, column) {
			as = "one " + e.Into.Name
		}
		r.add(a.row, ros.name(column), complain("%s is read as %s like the others, but the row looks like %s", table.Quote(ros.rowName(a.row, ros.ids)), as, a.what).
			advise("if it is, %s", hint).asWarning())
		ros.doubts[a.row] = "the row looks like " + a.what + ", so " + hint
	}
	if ros.rows = rows; len(gone) > 0 {
		ros.rows = slices.DeleteFunc(rows, func(row int32) bool { return gone[row] })
	}
	switch {
	case e.KeepLast && len(ros.ids) == 0 && len(ros.rows) > 0:
		r.add(ros.header, "", complain(`"keep last" needs ids, but no column is headed "id" or "name"`).advise("%s", ros.idHint(e.Into)))
	case e.KeepLast:
		ros.rows = ros.keepLast(ros.rows, func(row int) string {
			id, _ := ros.joined(row, ros.ids)
			return foldID(id)
		})
	}
}

// isIncomplete reports whether a row leaves a field empty that must have a value.
func (ros *roster) isIncomplete(e *Entity, row int) bool {
	for i, field := range e.Fields {
		needed := field.Name != "id" && !field.HasDefault && !field.Type.Optional && !field.Type.Set && field.Type.Kind != ir.KindBool
		if text, _ := ros.joined(row, ros.columns[i]); needed && text == "" && ros.columns[i][0] != noColumn {
			return true
		}
	}
	return false
}

// readIDs sets an entity's ids, and returns their positions as an index needs them.
func (ros *roster) readIDs(r *report, entity *ir.Entity) map[string]int32 {
	entity.IDs = make([]string, len(ros.rows))
	places := make(map[string]int32, len(ros.rows))
	tidy := len(ros.ids) > 0 && ros.idsAreWhole()
	for i, row := range ros.rows {
		if r.stop(i) {
			break
		}
		id, kind := ros.joined(int(row), ros.ids)
		if len(ros.ids) == 0 {
			id = strconv.Itoa(i + 1)
		} else if c := checkID(id, kind); c != nil {
			if r.add(int(row), ros.idHeader(), c); !c.warning {
				continue
			}
		}
		if tidy {
			id = withoutZeroFraction(id)
		}
		key := canonicalID(id)
		if first, taken := places[key]; taken {
			r.add(int(row), ros.idHeader(),
				complain("the id %s is also that of row %d", table.Quote(id), ros.Number(int(ros.rows[first]))).
					advise("if the later row replaces the earlier, as when a form is sent twice, write `keep last` before the \"{\" of %s; "+
						"if not, give each an id of its own, or pick other columns with `id: text from \"…\", \"…\"`", entity.Name))
			continue
		}
		entity.IDs[i], places[key] = id, int32(i)
	}
	return places
}

// idsAreWhole reports whether the column has no id such as 1.5, beside which 1.0 keeps its zero.
func (ros *roster) idsAreWhole() bool {
	return !slices.ContainsFunc(ros.rows, func(row int32) bool {
		whole, fraction, _ := strings.Cut(ros.Cell(int(row), ros.ids[0]), ".")
		return isDigits(fraction) && isDigits(whole) && strings.Trim(fraction, "0") != ""
	})
}

var scientific = regexp.MustCompile(`^\d[.,]\d+E\+\d\d$`)

func checkID(id string, kind table.Kind) *complaint {
	switch {
	case id == "":
		return complain("the id is empty").advise("fill it in, or remove the row")
	case strings.Contains(id, "E+") && scientific.MatchString(id):
		return complain("%s looks like a long id that a spreadsheet has rounded", table.Quote(id)).
			advise("format the column as text and enter the ids again").asWarning()
	}
	return unusable(id, kind)
}
