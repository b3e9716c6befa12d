package calendar_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/emersion/go-ical"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/calendar"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile"
	"asgc/lang"
)

const awkward = `Zoë; the "Ünïcödé" one, \ with a name so long that its line has to be folded — twice, ääääääääääääääääääääääää`

// roster has a first and a second duty, with the given fields and cells.
func roster(t *testing.T, fields, header, first, second string) *compile.Model {
	t.Helper()
	source := fmt.Sprintf(`entity P {} rows """
name,unused
Ann,
Bo,
"%s",
"""
entity Day { on: date } rows """
name,on
Mon,2026-05-04
"""
entity Duty { %s } rows """
name,%s
A,%s
B,%s
"""
assign P to Duty { P.duties: at most 1, Duty.staff: any }`, strings.ReplaceAll(awkward, `"`, `""`), fields, header, first, second)
	file, err := lang.Parse("roster.asg", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	model, err := compile.Compile(t.Context(), file, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// events writes a plan, checks its lines, and reads it with another project's parser.
func events(t *testing.T, model *compile.Model, staff map[string][]string, who string) []ical.Event {
	t.Helper()
	must := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	result, err := backends.Check(model, compile.Assignments{"Duty.staff": staff})
	must(err)
	s, err := view.NewSolution("roster.asg", model, result)
	must(err)
	if who != "" {
		person, err := view.FindPerson(s.Model, who)
		must(err)
		s = s.Only(person)
	}
	var text strings.Builder
	must(calendar.Write(&text, s))
	for line := range strings.Lines(text.String()) {
		if bare, ends := strings.CutSuffix(line, "\r\n"); !ends || len(bare) > 75 || !utf8.ValidString(bare) {
			t.Errorf("got the line %q, want at most 75 octets of UTF-8 and CRLF", line)
		}
	}
	parsed, err := ical.NewDecoder(strings.NewReader(text.String())).Decode()
	must(err)
	must(ical.NewEncoder(&strings.Builder{}).Encode(parsed)) // which checks what each component must and may have
	return parsed.Events()
}

func property(e ical.Event, name string) string {
	if p := e.Props.Get(name); p != nil {
		return p.Value
	}
	return "none"
}

func TestWhenEventsTakePlace(t *testing.T) {
	for _, c := range [][5]string{
		{"a: datetime, b: datetime?", "a,b", "2026-05-04 09:00,2026-05-04 10:30", "2026-05-05 09:00,", "20260504T090000-20260504T103000 20260505T090000-none"},
		{"d: date, a: time, b: time", "d,a,b", "2026-05-04,22:00,06:00", "2026-05-03,08:00,08:00", "20260503T080000-none 20260504T220000-20260505T060000"},
		{"d: date?, e: date?", "d,e", "2026-12-30,2026-12-31", ",", "20261230-20270101"},
		{"d: date", "d", "2026-02-28", "1969-07-20", "19690720-19690721 20260228-20260301"},
		{"day: Day, a: time", "day,a", "Mon,09:15", "Mon,14:00", "20260504T091500-none 20260504T140000-none"},
	} {
		var got []string
		for _, e := range events(t, roster(t, c[0], c[1], c[2], c[3]), map[string][]string{"A": {"Ann"}, "B": {"Bo"}}, "") {
			start := e.Props.Get(ical.PropDateTimeStart)
			if allDay := len(start.Value) == len("20260504"); allDay != (start.ValueType() == ical.ValueDate) {
				t.Errorf("got the type %s for %s", start.ValueType(), start.Value)
			}
			got = append(got, start.Value+"-"+property(e, ical.PropDateTimeEnd))
		}
		if strings.Join(got, " ") != c[4] {
			t.Errorf("%s: got %q, want %s", c[0], got, c[4])
		}
	}
}

func TestTextsAndUIDs(t *testing.T) {
	model := roster(t, "d: date", "d", "2026-05-04", "2026-05-05")
	before, after := map[string][]string{"A": {"Ann", awkward}, "B": {"Bo"}}, map[string][]string{"A": {"Bo"}, "B": {"Ann"}}
	if got, _ := events(t, model, before, "")[0].Props.Text(ical.PropSummary); got != "Duty A: Ann, "+awkward {
		t.Errorf("got the summary %q", got)
	}
	uids := func(staff map[string][]string, who string) (list []string) {
		for _, e := range events(t, model, staff, who) {
			list = append(list, property(e, ical.PropUID))
		}
		return list
	}
	for who, count := range map[string]int{"": 2, "Ann": 1} {
		if old, now := uids(before, who), uids(after, who); !slices.Equal(old, now) || len(slices.Compact(old)) != count {
			t.Errorf("for %q: got %v and then %v, want the same %d", who, old, now, count)
		}
	}
	if slices.Equal(uids(before, "Ann"), uids(before, awkward)) {
		t.Error("got one UID for two people")
	}
	if got := uids(after, awkward); got != nil {
		t.Errorf("got %v for someone without a duty", got)
	}
}

func TestGroupsWithoutADate(t *testing.T) {
	if err := calendar.Check(roster(t, "a: time", "a", "09:00", "10:00").Checked()); err == nil || !strings.Contains(err.Error(), "no date") {
		t.Errorf("got %v, want an error that asks for a date", err)
	}
}
