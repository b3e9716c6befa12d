package main

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A section is one part of a referee file, under a heading in capitals.
type section struct {
	header  []string // of its table
	example string   // of a line, for messages
	line    *regexp.Regexp
}

const coordinates = `\(([^,]+), *([^,]+)\)`

// sections are keyed by the name of their table, which is also their heading.
var sections = map[string]section{
	"divisions": {
		[]string{"id", "min_referees", "max_referees", "level"}, "D1: 1, 2, 4, 10",
		regexp.MustCompile(`^(\w+): *(\d+), *(\d+), *(\d+), *\d+$`),
	},
	"referees": {
		[]string{"id", "level", "x", "y", "experience", "avoids_referees", "avoids_teams"},
		"R1, 4, (1.5, 20), 9, [R2], [T3], [31/1/2019 14:00-17:30]",
		regexp.MustCompile(`^(\w+), *(\d+), *` + coordinates + `, *(\d+), *\[(.*?)\], *\[(.*?)\], *\[(.*?)\]$`),
	},
	"arenas": {[]string{"id", "x", "y"}, "A1 (1.5, 20)", regexp.MustCompile(`^(\w+) +` + coordinates + `$`)},
	"teams":  {[]string{"id"}, "T1 D1", regexp.MustCompile(`^(\w+) +\w+$`)},
	"games": {
		[]string{"id", "home", "away", "division", "start", "arena", "experience"}, "T1 T2 D1 31/1/2019 20:45 A1 9",
		regexp.MustCompile(`^(\w+) +(\w+) +(\w+) +(\S+) +(\S+) +(\w+) +(\d+)$`),
	},
}

var (
	countLine = regexp.MustCompile(`^(\w+) *= *(\d+);$`)
	absence   = regexp.MustCompile(`^ *(\S+) +(\S+)-(\S+) *$`)
)

// readReferees reads one of the Udine instances: lines such as "Games = 132;",
// and then the sections. A % starts a comment.
func readReferees(text string) (tables, error) {
	t := tables{
		// The published costs round travel times down to whole hours.
		"params":   {{"name", "value"}, {"speed", "50"}, {"travel_step", "60"}},
		"absences": {{"referee", "start", "end"}},
	}
	counts, current := map[string]string{}, ""
	for index, line := range strings.Split(text, "\n") {
		line, _, _ = strings.Cut(line, "%")
		line = strings.TrimSpace(line)
		heading := strings.ToLower(line)
		var err error
		switch count := countLine.FindStringSubmatch(heading); {
		case line == "":
		case count != nil:
			counts[count[1]] = count[2]
		case sections[heading].line != nil:
			current = heading
			t.add(current, sections[current].header...)
		case current == "":
			err = fmt.Errorf("got %q, want a count or a heading", line)
		default:
			err = addSeasonLine(t, current, line)
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", index+1, err)
		}
	}
	for _, name := range []string{"divisions", "referees", "arenas", "teams", "games"} {
		if got := max(0, len(t[name])-1); strconv.Itoa(got) != counts[name] {
			return nil, fmt.Errorf("got %d %s, but the count at the top is %q", got, name, counts[name])
		}
	}
	return t, nil
}

func addSeasonLine(t tables, name, line string) error {
	match := sections[name].line.FindStringSubmatch(line)
	if match == nil {
		return fmt.Errorf("got %q, want a line like %q", line, sections[name].example)
	}
	cells := match[1:]
	switch name {
	case "referees":
		t.add(name, cells[:7]...)
		return addAbsences(t, cells[0], cells[7])
	case "games":
		start, err := isoMoment(cells[3], cells[4])
		t.add(name, cells[0]+"-"+cells[1], cells[0], cells[1], cells[2], start, cells[5], cells[6])
		return err
	}
	t.add(name, cells...)
	return nil
}

func addAbsences(t tables, referee, list string) error {
	for _, text := range strings.FieldsFunc(list, func(r rune) bool { return r == ',' }) {
		match := absence.FindStringSubmatch(text)
		if match == nil {
			return fmt.Errorf("got the absence %q, want one like 31/1/2019 14:00-17:30", text)
		}
		row := []string{referee}
		for _, clock := range match[2:] {
			moment, err := isoMoment(match[1], clock)
			if err != nil {
				return err
			}
			row = append(row, moment)
		}
		t.add("absences", row...)
	}
	return nil
}

func isoMoment(day, clock string) (string, error) {
	moment, err := time.Parse("2/1/2006 15:04", day+" "+clock)
	return moment.Format("2006-01-02 15:04"), err
}
