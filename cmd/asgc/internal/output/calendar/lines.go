package calendar

import (
	"strings"
	"time"
	"unicode/utf8"
)

const (
	// longestLine is the most octets in a line, without its end (RFC 5545, 3.1).
	longestLine = 75

	dateLayout, momentLayout = "20060102", "20060102T150405"
)

// lines is the content lines of a calendar.
type lines struct{ strings.Builder }

// add writes a property, folded between characters.
func (l *lines) add(name, value string) {
	line, room := name+":"+value, longestLine
	for len(line) > room {
		cut := room
		for !utf8.RuneStart(line[cut]) {
			cut--
		}
		l.WriteString(line[:cut] + "\r\n ")
		line, room = line[cut:], longestLine-len(" ")
	}
	l.WriteString(line + "\r\n")
}

var escapes = strings.NewReplacer(`\`, `\\`, ";", `\;`, ",", `\,`, "\r\n", `\n`, "\n", `\n`, "\r", `\n`)

// text writes a property of the type TEXT, which has no control characters but the tab (3.3.11).
func (l *lines) text(name, value string) {
	l.add(name, strings.Map(func(r rune) rune {
		if r < ' ' && r != '\t' || r == 0x7F {
			return ' '
		}
		return r
	}, escapes.Replace(value)))
}

func (l *lines) moment(name string, when time.Time, allDay bool) {
	if allDay {
		l.add(name+";VALUE=DATE", when.Format(dateLayout))
	} else {
		l.add(name, when.Format(momentLayout))
	}
}

// placeholder writes a component that shows nowhere, since a calendar must have at least one (3.6).
func (l *lines) placeholder() {
	for _, property := range [][2]string{
		{"BEGIN", "VTIMEZONE"}, {"TZID", "UTC"}, {"BEGIN", "STANDARD"}, {"DTSTART", "19700101T000000"},
		{"TZOFFSETFROM", "+0000"}, {"TZOFFSETTO", "+0000"}, {"END", "STANDARD"}, {"END", "VTIMEZONE"},
	} {
		l.add(property[0], property[1])
	}
}
