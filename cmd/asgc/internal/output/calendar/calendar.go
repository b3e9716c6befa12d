package calendar

import (
	"crypto/sha256"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// An event is a dated entity with those who are assigned to it.
type event struct {
	span
	key     []string // what stays the same when the plan is made again
	title   string
	people  []string
	details []string
}

// Write writes an event for each dated group that holds anyone.
func Write(w io.Writer, s *view.Solution) error {
	name := strings.TrimSuffix(filepath.Base(s.ModelPath), filepath.Ext(s.ModelPath))
	var out lines
	out.add("BEGIN", "VCALENDAR")
	out.add("VERSION", "2.0")
	out.add("PRODID", "-//asgc//asgc//EN")
	events, now := eventsOf(s), time.Now().UTC()
	for _, e := range events {
		out.add("BEGIN", "VEVENT")
		digest := sha256.Sum256(fmt.Appendf(nil, "%q %q", name, e.key))
		out.add("UID", fmt.Sprintf("%x@asgc", digest[:sha256.Size/2]))
		out.add("DTSTAMP", now.Format(momentLayout)+"Z")
		out.moment("DTSTART", e.start, e.allDay)
		if !e.end.IsZero() {
			out.moment("DTEND", e.end, e.allDay)
		}
		out.text("SUMMARY", e.title+": "+strings.Join(e.people, ", "))
		out.text("DESCRIPTION", strings.Join(e.details, "\n"))
		out.add("END", "VEVENT")
	}
	if len(events) == 0 {
		out.placeholder()
	}
	out.add("END", "VCALENDAR")
	_, err := io.WriteString(w, out.String())
	return err
}

func eventsOf(s *view.Solution) []*event {
	type occasion struct {
		entity *ir.Entity
		row    int
	}
	var events []*event
	known, sets, called := map[occasion]*event{}, eval.NewSets(s.Model, s.Assignment), view.NewLabelling(s.Model)
	all := datedAssigns(s.Model)
	for _, d := range all {
		role, people := &d.Roles[d.side], d.Roles[d.side.Other()].Owner
		alone := !slices.ContainsFunc(all, func(other dated) bool { return other.Assign != d.Assign && other.Roles[other.side].Owner == role.Owner })
		follows := alone && atMostOne(&d.Roles[d.side.Other()]) && (s.For != nil && s.For.Entity == people.Whole || role.Per == "" && atMostOne(role))
		for row := range role.Owner.Len() {
			members := sets.Members(d.Assign, d.side, int32(row))
			when, happens := d.spanOf(row)
			if len(members) == 0 || !happens {
				continue
			}
			e := known[occasion{role.Owner, row}]
			if e == nil {
				e = newEvent(s, role.Owner, row, when)
				known[occasion{role.Owner, row}], events = e, append(events, e)
			}
			names := called.Of(people, members)
			e.people, e.details = append(e.people, names...), append(e.details, role.Name+": "+strings.Join(names, ", "))
			if key := d.placeKey(sets, row, members); follows && key != nil {
				e.key = key
			}
		}
	}
	slices.SortStableFunc(events, func(a, b *event) int { return a.start.Compare(b.start) })
	return events
}

func newEvent(s *view.Solution, entity *ir.Entity, row int, when span) *event {
	e := &event{span: when, key: []string{entity.Name, entity.IDs[row]}, title: entity.Name + " " + entity.IDs[row]}
	if s.For != nil { // two people's calendars may end up in one program
		e.key = append(e.key, s.For.Entity.Name, s.For.ID())
	}
	for _, field := range entity.Fields {
		if text := view.ShownText(s.Model, field, row); field.Name != "id" && text != "" && !field.Type.Set {
			e.details = append(e.details, field.Name+": "+text)
		}
	}
	return e
}

func atMostOne(role *ir.Role) bool {
	return !slices.ContainsFunc(role.Sizes, func(s ir.Sizes) bool { return len(s) > 0 && s[len(s)-1].Most > 1 })
}

// placeKey names an event by its one member and its round, so that when a talk or
// a player moves, a calendar moves the event rather than adding another. It returns
// nil if that would not tell the event from all others, as in a plan that breaks its sizes.
func (d dated) placeKey(sets eval.Sets, row int, members []int32) []string {
	role := &d.Roles[d.side.Other()]
	block := role.Block[row]
	rival := func(other int32) bool { return int(other) != row && role.Block[other] == block }
	if len(members) != 1 || block < 0 || slices.ContainsFunc(sets.Members(d.Assign, d.side.Other(), members[0]), rival) {
		return nil
	}
	key := []string{role.String(), role.Owner.IDs[members[0]]}
	if role.Per != "" {
		key = append(key, role.Labels[block])
	}
	return key
}
