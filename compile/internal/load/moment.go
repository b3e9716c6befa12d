package load

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
)

const secondsPerDay = 24 * 60 * 60

// isoLayouts are the spellings of the fast path, by length.
var isoLayouts = map[int]string{10: time.DateOnly, 16: "2006-01-02 15:04", 19: time.DateTime}

// clockPattern matches a time at the end of a text. Its groups are the hours,
// the mark after them, the minutes, the seconds, "a" or "p", and the zone.
var clockPattern = regexp.MustCompile(`(?i)(?:^|\s+at\s+|[\s,@t]+)(\d{1,2})(?:([:.h])(\d\d)?(?::(\d\d)(?:[.,]\d+)?)?)?` +
	`\s*(?:([ap])\.? ?m\.?|uhr|h)?\s*(z|(?:utc|gmt)(?:[+-]\d\d?(?::?\d\d)?)?|[+-]\d\d(?::?\d\d)?)?$`)

// A clock is a time of day as written.
type clock struct {
	seconds int64
	zone    string
	given   bool
	valid   bool
}

// cutClock splits a text into what comes before its time, and that time.
func cutClock(text string) (string, clock) {
	switch text = narrow(text); strings.ToLower(text) {
	case "noon":
		return "", clock{seconds: secondsPerDay / 2, given: true, valid: true}
	case "midnight":
		return "", clock{given: true, valid: true}
	}
	match := clockPattern.FindStringSubmatch(text)
	if match == nil {
		return text, clock{}
	}
	mark, half := strings.ToLower(match[2]), strings.ToLower(match[5])
	named := half != "" || mark == "h" || strings.HasSuffix(strings.ToLower(text), "uhr")
	if !named && (mark != ":" || match[3] == "") {
		return text, clock{} // 9.50 may be nine and a half hours, and 26 a year.
	}
	hours, minutes, seconds := integer(match[1]), integer(match[3]), integer(match[4])
	c := clock{given: true, valid: minutes < 60 && seconds < 60 && hours < 48, zone: strings.ToUpper(match[6])}
	if half != "" {
		c.valid = c.valid && 1 <= hours && hours <= 12
		if hours %= 12; half == "p" {
			hours += 12
		}
	}
	c.seconds = int64((hours*60+minutes)*60 + seconds)
	return text[:len(text)-len(match[0])], c
}

// integer returns the value of a few digits, and 0 for none.
func integer(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func minutes(seconds int64) ir.Value { return ir.Value{N: seconds, D: 60}.Reduced() }

// moment parses a date, a time or a datetime.
func (p *parser) moment(text string) (ir.Value, *complaint) {
	if layout, ok := isoLayouts[len(text)]; ok && text[4] == '-' && p.typ.Kind != ir.KindTime {
		if t, err := time.Parse(layout, text); err == nil {
			return p.dated(text, t.Unix())
		}
	}
	if len(text) == 5 && p.typ.Kind == ir.KindTime {
		if t, err := time.Parse("15:04", text); err == nil {
			return ir.Int(int64(60*t.Hour() + t.Minute())), nil
		}
	}
	return p.unusualMoment(text)
}

func (p *parser) unusualMoment(text string) (ir.Value, *complaint) {
	rest, c := cutClock(text)
	if c.zone != "" && p.zone != "" && c.zone != p.zone {
		return ir.Value{}, complain("%s is in another time zone than the cells above, which are in %s", table.Quote(text), p.zone).
			advise("models have no time zones, so write local times").once()
	}
	if c.zone != "" {
		p.zone = c.zone
	}
	d, isDate := scanDate(rest)
	switch isTime := p.typ.Kind == ir.KindTime; {
	case c.given && (!c.valid || !isTime && c.seconds > secondsPerDay):
		return ir.Value{}, complain("%s is not a time on the clock", table.Quote(text))
	case isTime && c.given && rest == "":
		return minutes(c.seconds), nil
	case isTime || !isDate:
		mismatch := p.mismatch(text)
		if _, _, isNumber := plainNumber(text); isNumber {
			mismatch.advise("this is a plain number, so give the cell a date or time format")
		}
		return ir.Value{}, mismatch
	}
	day, problem := p.day(text, d)
	if problem != nil {
		return ir.Value{}, problem
	}
	return p.dated(text, day.Unix()+c.seconds)
}

// dated returns the date or datetime that is some seconds after 1970 began.
func (p *parser) dated(text string, seconds int64) (ir.Value, *complaint) {
	switch {
	case p.typ.Kind == ir.KindDateTime:
		return minutes(seconds), nil
	case seconds%secondsPerDay != 0:
		return ir.Value{}, complain("got %s, want a date without a time", table.Quote(text)).
			advise("remove the time, or declare the type as datetime")
	}
	return ir.Int(seconds / secondsPerDay), nil
}
