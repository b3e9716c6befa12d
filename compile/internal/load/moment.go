package load

import (
	"regexp"
	"slices"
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
	`\s*(?:([ap])\.? ?m\.?|uhr|h)?\s*(?:\(?(z|(?:utc|gmt)(?:[+-]\d\d?(?::?\d\d)?)?|[+-]\d\d(?::?\d\d)?|` + zoneNames + `)\)?)?$`)

// A clock is a time of day as written.
type clock struct {
	seconds int64
	zone    string
	half    bool // it says AM or PM
	open    bool // it could be in either half of the day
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
	c.half, c.open = half != "", !named && match[1][0] != '0' && hours < 12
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
func (p *parser) moment(text string, kind table.Kind) (ir.Value, *complaint) {
	if layout, ok := isoLayouts[len(text)]; ok && text[4] == '-' && p.typ.Kind != ir.KindTime {
		if t, err := time.Parse(layout, text); err == nil {
			return p.dated(text, t.Unix())
		}
	}
	if len(text) == 5 && p.typ.Kind == ir.KindTime {
		if t, err := time.Parse("15:04", text); err == nil {
			if text[0] == '1' && t.Hour() < 12 && kind == table.Text {
				p.see(openHour, text)
			}
			return ir.Int(int64(60*t.Hour() + t.Minute())), nil
		}
	}
	return p.unusualMoment(text, kind)
}

func (p *parser) unusualMoment(text string, kind table.Kind) (ir.Value, *complaint) {
	rest, c := cutClock(text)
	if !c.given && p.typ.Kind == ir.KindTime && kind == table.Text && pointedClock.MatchString(text) && p.pointsAreColons() {
		rest, c = cutClock(strings.Replace(text, ".", ":", 1))
	}
	if problem := p.checkZone(text, c.zone); problem != nil {
		return ir.Value{}, problem
	}
	if c.half {
		p.see(halfDay, text)
	} else if c.open && kind == table.Text {
		p.see(openHour, text)
	}
	d, isDate := scanDate(rest)
	switch isTime := p.typ.Kind == ir.KindTime; {
	case c.given && (!c.valid || !isTime && c.seconds > secondsPerDay):
		return ir.Value{}, complain("%s is not a time on the clock", table.Quote(text))
	case isTime && c.given && rest == "":
		return minutes(c.seconds), nil
	case isTime || !isDate:
		return ir.Value{}, p.notAMoment(text, kind)
	}
	day, problem := p.day(text, d)
	if problem != nil {
		return ir.Value{}, problem
	}
	return p.dated(text, day.Unix()+c.seconds)
}

// pointedClock matches a time such as 9.30.
var pointedClock = regexp.MustCompile(`^[0-2]?\d\.[0-5]\d$`)

// findPointedClocks reports whether the points in a column part hours from minutes.
// They do if every number there could be such a time, and one is no usual fraction of an hour, as 9.50 is.
func (p *parser) findPointedClocks() bool {
	proved := false
	for text := range p.column {
		if _, _, isNumber := plainNumber(text); isNumber {
			if !pointedClock.MatchString(text) {
				return false
			}
			proved = proved || text[0] == '0' && text[1] != '.' || !slices.Contains([]string{"00", "25", "33", "50"}, text[len(text)-2:])
		}
	}
	return proved
}

// notAMoment advises on a number by what it may have been meant as, and by the kind of file.
func (p *parser) notAMoment(text string, kind table.Kind) *complaint {
	c := p.mismatch(text)
	value, _, isNumber := plainNumber(text)
	inWorkbook := kind == table.Number && p.table != nil && p.table.Workbook
	switch isTime := p.typ.Kind == ir.KindTime; {
	case !isNumber:
	case inWorkbook && (!isTime || value.Float() < 1):
		c.advise("this is a plain number, so give the cell a date or time format")
	case isTime:
		c.advise("write a colon between the hours and the minutes")
	default:
		c.advise("write the date out; if a spreadsheet has saved it as a number, format its column as dates there and save it again")
	}
	return c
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
