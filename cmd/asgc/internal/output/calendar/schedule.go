package calendar

import (
	"errors"
	"slices"
	"time"

	"asgc/compile/ir"
)

const minutesInDay = 24 * 60

// A path leads from an entity to a value, through at most one reference.
type path []*ir.Field

func (p path) at(row int) ir.Value {
	v := ir.Int(int64(row))
	for _, field := range p {
		if !v.Blank() {
			v = field.Values[v.N]
		}
	}
	return v
}

// pathsTo returns an entity's own fields of a kind, or if it has none, those of the entities that it refers to.
func pathsTo(entity *ir.Entity, kind ir.Kind, indirect bool) []path {
	var paths []path
	for _, field := range entity.Fields {
		switch {
		case field.Type.Set:
		case !indirect && field.Type.Kind == kind:
			paths = append(paths, path{field})
		case indirect && field.Type.Entity != nil && paths == nil:
			for _, inner := range pathsTo(field.Type.Entity, kind, false) {
				paths = append(paths, append(path{field}, inner...))
			}
		}
	}
	return paths
}

// A schedule says when the entities of a type take place. Of each kind of field
// the first gives the start, and the second the end.
type schedule struct{ moments, dates, times []path }

func scheduleOf(entity *ir.Entity, indirect bool) *schedule {
	s := &schedule{pathsTo(entity, ir.KindDateTime, false), pathsTo(entity, ir.KindDate, false), pathsTo(entity, ir.KindTime, false)}
	if indirect && s.moments == nil && s.dates == nil {
		s.moments, s.dates = pathsTo(entity, ir.KindDateTime, true), pathsTo(entity, ir.KindDate, true)
	}
	if s.times == nil && s.moments == nil {
		s.times = pathsTo(entity, ir.KindTime, true)
	}
	if s.moments == nil && s.dates == nil {
		return nil
	}
	return s
}

// A dated assign has a side whose entities are the events.
type dated struct {
	*ir.Assign
	side ir.Side
	*schedule
}

// datedAssigns prefers the groups' dates to the items', which may be dates of birth.
// It takes the items' only if no group has any, and they have times of day, as shifts do.
func datedAssigns(m *ir.Model) []dated {
	var list []dated
	for _, assign := range m.Assigns {
		if s := scheduleOf(assign.Roles[ir.GroupSide].Owner, true); s != nil {
			list = append(list, dated{assign, ir.GroupSide, s})
		}
	}
	for i, none := 0, list == nil; none && i < len(m.Assigns); i++ {
		if s := scheduleOf(m.Assigns[i].Roles[ir.ItemSide].Owner, false); s != nil && (s.moments != nil || s.times != nil) {
			list = append(list, dated{m.Assigns[i], ir.ItemSide, s})
		}
	}
	return list
}

// Check says why a model's solutions cannot be written as a calendar, or returns nil.
func Check(m *ir.Model) error {
	if len(datedAssigns(m)) > 0 {
		return nil
	}
	if slices.ContainsFunc(m.Assigns, func(a *ir.Assign) bool { return pathsTo(a.Roles[ir.GroupSide].Owner, ir.KindTime, false) != nil }) {
		return errors.New(`the groups have a time of day but no date; give them one, such as day: date = date("2026-05-04")`)
	}
	return errors.New("a calendar needs groups with a field of the type date or datetime")
}

// A span is when an event takes place. Its end is not part of it, and is zero if it is not known.
type span struct {
	start, end time.Time
	allDay     bool
}

func nth(paths []path, n, row int) ir.Value {
	if n >= len(paths) {
		return ir.Value{}
	}
	return paths[n].at(row)
}

func instant(minutes float64) time.Time {
	return time.Unix(0, 0).UTC().AddDate(0, 0, int(minutes/minutesInDay)).
		Add(time.Duration((minutes - float64(int(minutes/minutesInDay))*minutesInDay) * float64(time.Minute))).Round(time.Second)
}

// spanOf reports false for an entity whose date is blank.
func (s *schedule) spanOf(row int) (span, bool) {
	moment, until := nth(s.moments, 0, row), nth(s.moments, 1, row)
	day, lastDay := nth(s.dates, 0, row), nth(s.dates, 1, row)
	opens, closes := nth(s.times, 0, row), nth(s.times, 1, row)
	var when span
	switch {
	case !moment.Blank():
		if when.start, closes = instant(moment.Float()), opens; !until.Blank() {
			when.end = instant(until.Float())
		}
	case day.Blank():
		return when, false
	case opens.Blank():
		when = span{start: instant(day.Float() * minutesInDay), allDay: true}
		if when.end = when.start.AddDate(0, 0, 1); !lastDay.Blank() && lastDay.Compare(day) > 0 {
			when.end = instant((lastDay.Float() + 1) * minutesInDay)
		}
	default:
		if when.start = instant(day.Float()*minutesInDay + opens.Float()); !lastDay.Blank() && !closes.Blank() {
			when.end = instant(lastDay.Float()*minutesInDay + closes.Float())
		}
	}
	if when.end.IsZero() && !closes.Blank() {
		midnight := time.Date(when.start.Year(), when.start.Month(), when.start.Day(), 0, 0, 0, 0, time.UTC)
		if when.end = midnight.Add(instant(closes.Float()).Sub(instant(0))); when.end.Before(when.start) {
			when.end = when.end.AddDate(0, 0, 1) // it goes on past midnight
		}
	}
	if !when.end.After(when.start) { // the format wants an end to be later than its start
		when.end = time.Time{}
	}
	return when, true
}
