package load

import (
	"regexp"
	"slices"
	"strings"

	"asgc/compile/internal/table"
)

// wildcard stands for any text in the header of a set or a list, as in "Choice *".
const wildcard = "*"

// firstOfSeries returns what the first columns of some series are likely to be
// called, which helps to find the row of headers.
func firstOfSeries(headers []string) []string {
	var likely []string
	for _, header := range headers {
		if strings.Contains(header, wildcard) {
			for _, first := range []string{"1", "2", "1st", "2nd", "first", "second"} {
				likely = append(likely, strings.ReplaceAll(header, wildcard, first))
			}
		}
	}
	return likely
}

// fitting returns the columns that a header with a wildcard stands for, from left
// to right. It returns nil if the header is to be taken as it is: some forms mark
// a required question with a star.
func (s *sheet) fitting(header string, t Type) []int {
	if !t.Set || !strings.Contains(header, wildcard) || slices.Contains(s.names, header) {
		return nil
	}
	parts := strings.Split(header, wildcard)
	for i, part := range parts {
		parts[i] = regexp.QuoteMeta(table.Key(part))
	}
	pattern := regexp.MustCompile("^" + strings.Join(parts, ".+") + "[:?*]*$")
	var columns []int
	for column, name := range s.names {
		if name != "" && pattern.MatchString(table.Key(name)) {
			columns = append(columns, column)
		}
	}
	// A final star is punctuation if the header without it names a column, unless a list has more to read.
	if len(s.matches(header)) > 0 && (!t.List || len(columns) < 2) {
		return nil
	}
	return columns
}

var digitRun = regexp.MustCompile(`\d+`)

// series is fitting, in the order of the numbers in the headers if each has one
// of its own. It warns of a column without a number among numbered ones.
func (s *sheet) series(r *report, header string, t Type) []int {
	columns, numbers := s.fitting(header, t), map[int][]int{}
	own := len(digitRun.FindAllString(header, -1))
	var plain []int
	for _, column := range columns {
		for _, digits := range digitRun.FindAllString(s.name(column), -1) {
			numbers[column] = append(numbers[column], integer(digits))
		}
		if len(numbers[column]) <= own {
			plain = append(plain, column)
		}
	}
	switch {
	case plain == nil:
		slices.SortStableFunc(columns, func(a, b int) int { return slices.Compare(numbers[a], numbers[b]) })
	case len(plain) < len(columns):
		r.add(s.header, s.name(plain[0]), complain("%s fits %s, so it is read with the numbered columns", table.Quote(s.name(plain[0])), table.Quote(header)).
			advise("if it is something else, name the columns one by one after `from`").asWarning())
	}
	return columns
}
