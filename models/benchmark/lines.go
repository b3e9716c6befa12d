package main

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// This file reads the formats that have a record on each line.

// records yields the number and the words of each line that has any.
func records(text string) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			if number++; strings.TrimSpace(line) != "" && !yield(number, strings.Fields(line)) {
				return
			}
		}
	}
}

func (t tables) setParam(name string, value int) {
	t["params"] = [][]string{{"name", "value"}, {name, whole(value)}}
}

// readExams reads one of Carter's .stu files, which has each student's exams on a line.
func readExams(text string, periods int) (tables, error) {
	shared, last := map[[2]int]int{}, 0
	for number, words := range records(text) {
		var exams []int
		for _, word := range words {
			exam, err := strconv.ParseUint(word, 10, 15)
			if err != nil || exam == 0 {
				return nil, fmt.Errorf("line %d: got %q, want the number of an exam", number, word)
			}
			for _, other := range exams {
				shared[[2]int{min(other, int(exam)), max(other, int(exam))}]++
			}
			exams, last = append(exams, int(exam)), max(last, int(exam))
		}
	}
	t := tables{"shared": {{"a", "b", "value"}}}
	t.setParam("periods", periods)
	exams := t.addIDs("exams", "E", last)
	for _, pair := range slices.SortedFunc(maps.Keys(shared), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		t.add("shared", exams[pair[0]-1], exams[pair[1]-1], whole(shared[pair]))
	}
	return t, nil
}

// readGraph reads a DIMACS graph: a line "p edge vertices edges", then a line "e a b" for each edge.
func readGraph(text string, colours int) (tables, error) {
	t, seen := tables{"edges": {{"a", "b"}}}, map[[2]int]bool{}
	t.setParam("colours", colours)
	var vertices []string
	for number, words := range records(text) {
		s := &scanner{words: words[1:], unit: "line"}
		switch words[0] {
		case "p":
			s.take(1, "the format")
			vertices = t.addIDs("vertices", "V", s.count("vertices"))
		case "e":
			a, b := s.whole(1, len(vertices), "a vertex"), s.whole(1, len(vertices), "a vertex")
			if edge := [2]int{min(a, b), max(a, b)}; s.err == nil && !seen[edge] {
				seen[edge] = true
				t.add("edges", vertices[a-1], vertices[b-1])
			}
		}
		if s.err != nil {
			return nil, fmt.Errorf("line %d: %w", number, s.err)
		}
	}
	if vertices == nil {
		return nil, errors.New(`there is no line "p edge VERTICES EDGES"`)
	}
	return t, nil
}

// readBoats reads the progressive party's boats, each a number, a capacity and a crew.
func readBoats(text string, hosts []int, periods int) (tables, error) {
	t := tables{"hosts": {{"id", "capacity", "crew"}}, "guests": {{"id", "crew"}}}
	t.setParam("periods", periods)
	for s := newScanner(text); s.left() > 0; {
		boat, sizes := s.count("a boat"), s.numbers(2, "a boat's capacity and crew")
		switch {
		case s.err != nil:
			return nil, s.err
		case slices.Contains(hosts, boat):
			t.add("hosts", "B"+whole(boat), sizes[0], sizes[1])
		default:
			t.add("guests", "B"+whole(boat), sizes[1])
		}
	}
	return t, nil
}

// nurseColumns is the least number of columns in each section of a roster's file.
var nurseColumns = map[string]int{
	"HORIZON": 1, "SHIFTS": 3, "STAFF": 8, "DAYS_OFF": 1, "SHIFT_ON_REQUESTS": 4, "SHIFT_OFF_REQUESTS": 4, "COVER": 5,
}

// readNurses reads an instance of Curtois and Qu: sections of comma-separated lines.
func readNurses(text string) (tables, error) {
	sections, section := tables{}, ""
	for number, words := range records(text) {
		line := strings.Join(words, " ")
		name, opens := strings.CutPrefix(line, "SECTION_")
		switch cells := strings.Split(line, ","); {
		case opens:
			section = name
		case strings.HasPrefix(line, "#"):
		case nurseColumns[section] == 0 || len(cells) < nurseColumns[section]:
			return nil, fmt.Errorf("line %d: got %q, which is no line of a section %q", number, line, section)
		default:
			sections.add(section, cells...)
		}
	}
	if len(sections["HORIZON"]) != 1 {
		return nil, errors.New("want one line in SECTION_HORIZON")
	}
	t := tables{
		"params": {{"name", "value"}, {"days", sections["HORIZON"][0][0]}}, "kinds": {{"id", "minutes", "not_before"}},
		"nurses": {{"id", "max_minutes", "min_minutes", "max_run", "min_run", "min_rest", "max_weekends", "days_off"}},
		"most":   {{"Nurse", "Kind", "value"}}, "requests": {{"nurse", "shift", "weight", "wanted"}},
		"shifts": {{"id", "day", "kind", "needs", "under", "over"}},
	}
	for _, kind := range sections["SHIFTS"] {
		t.add("kinds", kind[0], kind[1], strings.ReplaceAll(kind[2], "|", ";"))
	}
	off := map[string]string{}
	for _, row := range sections["DAYS_OFF"] {
		off[row[0]] = setCell(row[1:])
	}
	for _, nurse := range sections["STAFF"] {
		t.add("nurses", slices.Concat(nurse[:1], nurse[2:8], []string{off[nurse[0]]})...)
		for limit := range strings.SplitSeq(nurse[1], "|") {
			kind, most, _ := strings.Cut(limit, "=")
			t.add("most", nurse[0], kind, most)
		}
	}
	for i, name := range []string{"SHIFT_ON_REQUESTS", "SHIFT_OFF_REQUESTS"} {
		for _, row := range sections[name] {
			t.add("requests", row[0], row[1]+"-"+row[2], row[3], yesNo(i == 0))
		}
	}
	for _, row := range sections["COVER"] {
		t.add("shifts", append([]string{row[0] + "-" + row[1]}, row[:5]...)...)
	}
	return t, nil
}
