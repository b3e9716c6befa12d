package load

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
	"asgc/lang"
)

// An index finds the entities of one type by id. It is safe for concurrent use.
type index struct {
	entity    *ir.Entity
	places    map[string]int32        // by id as written, and by canonical id
	folded    func() map[string]int32 // by canonical id in any case
	moments   func() *momentIndex     // by the date or time that an id spells
	hasCommas func() bool             // some id has a comma
	// numbered is the table of an entity that has no column of ids, and otherwise nil.
	numbered *roster
}

// several stands in a folded index for ids that differ only by case.
const several = -1

func (l *Loader) newIndex(entity *ir.Entity, places map[string]int32) *index {
	x := &index{entity: entity, places: places}
	x.folded = sync.OnceValue(func() map[string]int32 {
		folded := make(map[string]int32, entity.Len())
		for i, id := range entity.IDs {
			enter(folded, foldID(id), i)
		}
		return folded
	})
	x.moments = sync.OnceValue(func() *momentIndex { return newMomentIndex(entity.IDs, l.dateOrder) })
	x.hasCommas = sync.OnceValue(func() bool {
		return slices.ContainsFunc(entity.IDs, func(id string) bool { return strings.Contains(id, ",") })
	})
	return x
}

// enter gives a key to the entity at a position, or to several if another has it.
func enter(places map[string]int32, key string, i int) {
	if other, taken := places[key]; taken && int(other) != i {
		i = several
	}
	places[key] = int32(i)
}

// index returns the index of an entity whose ids are final.
func (l *Loader) index(entity *ir.Entity) *index {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.indices[entity] == nil {
		places := make(map[string]int32, entity.Len())
		for i, id := range entity.IDs {
			if key := canonicalID(id); key != id {
				places[key] = int32(i)
			}
		}
		for i, id := range entity.IDs {
			places[id] = int32(i)
		}
		l.indices[entity] = l.newIndex(entity, places)
		l.indices[entity].noteTable(l.rosters[entity])
	}
	return l.indices[entity]
}

// noteTable keeps the entity's table, which may be nil, if its rows are known by number.
func (x *index) noteTable(ros *roster) {
	if ros != nil && len(ros.ids) == 0 {
		x.numbered = ros
	}
}

// canonicalID returns one spelling for ids that differ only by the spaces in
// them, or as 1.0 does from 1.
func canonicalID(id string) string {
	if strings.Contains(id, "  ") || strings.IndexByte(id, '\n') >= 0 {
		return strings.Join(strings.Fields(id), " ")
	}
	return withoutZeroFraction(id)
}

// foldID returns one spelling for ids that differ by case too.
func foldID(id string) string { return table.Fold(canonicalID(id)) }

// withoutZeroFraction turns "12.0" into "12". It leaves "1.000" and "1,000",
// which may well be a thousand.
func withoutZeroFraction(id string) string {
	head := strings.TrimRight(id, "0")
	zeros := len(id) - len(head)
	if zeros == 0 || zeros == 3 || head == "" || !isMark(head[len(head)-1]) {
		return id
	}
	if head = head[:len(head)-1]; !isDigits(strings.TrimPrefix(head, "-")) {
		return id
	}
	return head
}

// exact finds an id, whose case must be right.
func (x *index) exact(id string) (int32, bool) {
	if i, ok := x.places[id]; ok {
		return i, true
	}
	i, ok := x.places[canonicalID(id)]
	return i, ok
}

// find finds an id, in another case or as another spelling of a date or time if that leaves no doubt.
func (x *index) find(id string) (int32, bool) {
	if i, ok := x.exact(id); ok {
		return i, true
	}
	i, ok := x.folded()[foldID(id)]
	if !ok {
		i, ok = x.moments().find(id)
	}
	return i, ok && i != several
}

func (x *index) has(id string) bool {
	_, ok := x.find(id)
	return ok
}

// unknown explains why an id was not found.
func (x *index) unknown(id string) *complaint {
	entity, key := x.entity, foldID(id)
	if x.folded()[key] == several {
		alike := slices.DeleteFunc(slices.Clone(entity.IDs), func(other string) bool { return foldID(other) != key })
		return complain("%s could be any %s of %s", table.Quote(id), entity.Name, list(alike)).advise("write it in the same case")
	}
	c := complain("there is no %s %s", entity.Name, table.Quote(id))
	if !entity.Generated && entity.Source != "" {
		c.message += " in " + entity.Source
	}
	if x.numbered != nil {
		if columns := x.numbered.columnsWith(entity, id); columns != nil {
			return c.advise(`no column there is headed "id" or "name", so each %s is known by its number; %s`,
				entity.Name, x.numbered.declareID(columns)).once()
		}
	}
	if x.moments().clash(id) {
		return c.advise("the ids could have the day or the month first; say which with --date-order dmy or --date-order mdy").once()
	}
	if len(x.listed(id)) > 0 {
		return c.advise("the cell has several ids; such a column is read by a field of the type `set of %s`", entity.Name)
	}
	c.hint = cmp.Or(x.mangledHint(id), lang.Hint(id, entity.IDs))
	return c
}

// listed returns the ids in a text that is several of them with commas or semicolons between, or else nil.
func (x *index) listed(text string) []string {
	ids := strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ';' })
	for i, id := range ids {
		if ids[i] = strings.TrimSpace(id); len(ids) < 2 || !x.has(ids[i]) {
			return nil
		}
	}
	return ids
}

// mangledHint recognises what spreadsheets make of ids such as 007 and 1-2.
func (x *index) mangledHint(id string) string {
	const remedy = "so format the column as text"
	ids, digits := x.entity.IDs, strings.TrimLeft(canonicalID(id), "0")
	if i := slices.IndexFunc(ids, func(other string) bool { return strings.TrimLeft(other, "0") == digits }); i >= 0 && isDigits(digits) {
		return "did you mean " + table.Quote(ids[i]) + "? Spreadsheets drop leading zeros, " + remedy
	}
	if len(ids) > 0 && isDigits(strings.ReplaceAll(ids[0], "-", "")) && strings.Contains(ids[0], "-") && looksLikeDate(id) {
		return "spreadsheets turn ids such as " + table.Quote(ids[0]) + " into dates, " + remedy
	}
	return ""
}

// Find returns the position of the entity with an id. The error is a lang.Diagnostic without a place.
func (l *Loader) Find(entity *ir.Entity, id string) (int, error) {
	x := l.index(entity)
	id = table.Clean(id)
	if i, ok := x.find(id); ok {
		return int(i), nil
	}
	return 0, x.unknown(id).diagnostic()
}
