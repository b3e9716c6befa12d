package load

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"asgc/compile/internal/table"
)

// What a row may be instead of data, in the words of a message.
const (
	aTotal     = "a total"
	aHeading   = "a heading"
	aNote      = "a note"
	aSubheader = "part of the header"
	aFiller    = "an unused line"
)

// An aside is a row that seems to be no data.
type aside struct {
	row  int
	what string
	// sure says that the row cannot be data, and plain that it is not worth a word either.
	sure, plain bool
}

// A judge finds the asides among the rows of a sheet, by their shape and their words.
type judge struct {
	*sheet
	rows []int32
	ids  []int // the columns of a row's id; none if rows are known by number
	used []int
	// incomplete reports whether a row lacks a cell that reading it needs.
	incomplete func(row int) bool

	lead    int          // the first column in which nearly every row has words, or noColumn
	usual   []int        // the columns that nearly every row fills, with more than a tick
	worded  []int        // those of them that hold words
	spaced  bool         // empty rows are so common that they part nothing
	divided bool         // rows of a single cell divide the table into sections
	breaks  map[int]bool // the positions in rows of the asides so far
	steps   int          // how many more cells may be added up
}

// handKept is more rows than anyone keeps by hand. In the middle of a longer
// table, to save time, only the rows that lack some cell are judged.
const handKept = 10_000

// asides returns the rows that seem to be no data, in order.
func (s *sheet) asides(r *report, rows []int32, ids, used []int, incomplete func(row int) bool) []aside {
	if s.Headed {
		return nil // Programs write JSON.
	}
	j := &judge{sheet: s, rows: rows, ids: ids, used: used, incomplete: incomplete, breaks: map[int]bool{}, steps: additions}
	j.survey()
	var found []aside
	for at := 0; at < len(rows) && !r.stop(at); at++ {
		if len(rows) > handKept && sampleRows < at && at < len(rows)-sampleRows && j.isComplete(int(rows[at])) {
			continue
		}
		if a := j.judge(at); a.what != "" {
			a.row, j.breaks[at] = int(rows[at]), true
			found = append(found, a)
		}
	}
	return found
}

// survey learns what an ordinary row is like.
func (j *judge) survey() {
	filled, words := make([]int, len(j.names)), make([]int, len(j.names))
	rows, ordinary, lone, gaps := sample(j.rows), 0, 0, 0
	j.divided = len(rows) > 0 && j.isLone(int(rows[0]))
	for at, row := range rows {
		if j.followsGap(at) {
			gaps++
		}
		if j.isLone(int(row)) {
			lone++
			j.divided = j.divided && at+1 < len(j.rows) && !j.isLone(int(j.rows[at+1]))
		} else if !j.isUnused(at) {
			ordinary++
			j.tally(int(row), filled, words)
		}
	}
	j.spaced, j.divided = 2*gaps >= len(rows), j.divided && lone > 1
	// A total or two must not hide that a short table fills a column, so two rows in three are enough.
	for column, count := range filled {
		if count > 0 && 3*count >= 2*ordinary {
			if j.usual = append(j.usual, column); 2*words[column] > count {
				j.worded = append(j.worded, column)
			}
		}
	}
	j.lead = j.findLead(rows)
}

// tally counts a row's cells that have more than a tick, and those that have words.
func (j *judge) tally(row int, filled, words []int) {
	for column := range min(j.Width(row), len(j.names), widestSpan) {
		text := j.Cell(row, column)
		if _, isTruth := truthOf(text); text != "" && (!isTruth || isDigit(text[0])) {
			if filled[column]++; isWordy(text) {
				words[column]++
			}
		}
	}
}

// findLead returns the first column that is not for remarks and in which most rows have words.
func (j *judge) findLead(rows []int32) int {
	for column := range min(len(j.names), widestSpan) {
		words, all := 0, 0
		for at, row := range rows {
			if text := j.Cell(int(row), column); !j.isUnused(at) && (text != "" || !j.isLone(int(row))) {
				if all++; isWordy(text) {
					words++
				}
			}
		}
		if 2*words > all && !j.holdsRemarks(column) {
			return column
		}
	}
	return noColumn
}

// isLone reports whether a row shows a single cell, which may be merged over several columns.
func (j *judge) isLone(row int) bool {
	count := 0
	for column := 0; column < j.Width(row) && count < 2; column++ {
		if text := j.Cell(row, column); text != "" && (!j.Copied(row, column) || text != j.Cell(row, column-1)) {
			count++
		}
	}
	return count == 1
}

// isUnused reports whether a row has only what a sheet is prepared with: boxes
// that are not ticked, formulas that give zero, and its running number.
func (j *judge) isUnused(at int) bool { return j.hasOnly(at, noWords) }

// hasOnly reports whether each cell of a row is empty, its running number, or one of some words.
func (j *judge) hasOnly(at int, words []string) bool {
	row := int(j.rows[at])
	for column := range j.Width(row) {
		text := j.Cell(row, column)
		counts := at > 0 && column == 0 && isDigits(text) && integer(text) == integer(j.Cell(int(j.rows[at-1]), 0))+1
		if text != "" && !counts && !isAmong(withoutZeroFraction(text), words) {
			return false
		}
	}
	return true
}

// isComplete reports whether a row has an id and all the usual cells.
func (j *judge) isComplete(row int) bool {
	empty := func(column int) bool { return j.Cell(row, column) == "" }
	return !slices.ContainsFunc(j.ids, empty) && !slices.ContainsFunc(j.usual, empty)
}

// isSubheader reports whether the first row goes on with the header, as one of
// units or times does: each of its cells is of another sort than those below it.
func (j *judge) isSubheader() bool {
	sortOf := func(text string) [3]bool {
		_, isTruth := truthOf(text)
		_, isNumber := scanNumeral(text)
		return [3]bool{isWordy(text), isTruth && !isNumber, isNumber}
	}
	first, rest, differs := int(j.rows[0]), sample(j.rows[1:]), false
	for column := range min(j.Width(first), widestSpan) {
		own := j.Cell(first, column)
		below := slices.IndexFunc(rest, func(row int32) bool { return j.Cell(int(row), column) != "" })
		if own == "" || below < 0 {
			continue
		}
		if differs = sortOf(own) != sortOf(j.Cell(int(rest[below]), column)); !differs {
			return false
		}
	}
	return differs
}

// headsGaps reports whether the first row has words for a column that the header
// skips, and none for another that it names, as "First, Last" under "Name" has.
func (j *judge) headsGaps() bool {
	first := int(j.rows[0])
	unheaded := func(column int) bool { return j.name(column) == "" || j.Copied(j.header, column) }
	return slices.ContainsFunc(j.usual, func(column int) bool { return column > 0 && unheaded(column) && isWordy(j.Cell(first, column)) }) &&
		slices.ContainsFunc(j.usual, func(column int) bool { return !unheaded(column) && j.Cell(first, column) == "" })
}

// isNumberedBlank reports whether a row has a running number for its id, and nothing filled in where the others have a name.
func (j *judge) isNumberedBlank(at int) bool {
	row := int(j.rows[at])
	return j.lead != noColumn && j.Cell(row, j.lead) == "" && j.isUnused(at) && hasWord(j.name(j.lead), namingWords)
}

func (j *judge) followsGap(at int) bool {
	return at > 0 && j.Number(int(j.rows[at])) > j.Number(int(j.rows[at])-1)+1
}

// fills reports whether a row has text in any of some columns, other than one.
func (j *judge) fills(row int, columns []int, but int) bool {
	return slices.ContainsFunc(columns, func(column int) bool { return column != but && j.Cell(row, column) != "" })
}

func (j *judge) judge(at int) aside {
	row := int(j.rows[at])
	// A row that says who it is has an id, or in a table without ids the words that lead the others.
	nameless := !j.fills(row, j.ids, noColumn) && (len(j.ids) > 0 || j.lead != noColumn && j.Cell(row, j.lead) == "")
	label, column := j.rowLabel(row, j.ids)
	switch {
	case nameless && j.isUnused(at) && (len(j.ids) > 0 || j.lead != noColumn):
		// Somebody may have typed a "no", and forgotten the name.
		return aside{what: aFiller, sure: true, plain: len(j.ids) > 0 && j.hasOnly(at, unticked)}
	case j.isNumberedBlank(at):
		return aside{what: aFiller, sure: j.incomplete(row)}
	case nameless && at == 0 && j.isSubheader():
		return aside{what: aSubheader, sure: true, plain: true}
	case at == 0 && j.headsGaps():
		return aside{what: aSubheader, sure: j.incomplete(row)}
	case j.isTotal(at, label, column, nameless):
		return aside{what: aTotal, sure: nameless || j.incomplete(row)}
	case label == "" || !j.isLone(row):
		return aside{}
	case nameless && !slices.Contains(j.used, column) && (j.holdsRemarks(column) || isSentence(label)):
		return aside{what: aNote, sure: true, plain: true}
	case nameless && len(j.ids) == 0 && !slices.Contains(j.used, column):
		return aside{what: aNote, sure: true}
	case j.Copied(row, column+1) && j.Cell(row, column+1) == label && j.name(column+1) != j.name(column):
		return aside{what: aHeading, sure: true}
	}
	return aside{what: j.judgeLone(at, label, column), sure: nameless || j.incomplete(row)}
}

// rowLabel returns what a person would call a row: its id if that has letters,
// else its first cell that does. It is "" if there is none.
func (s *sheet) rowLabel(row int, ids []int) (label string, column int) {
	for _, column := range ids {
		if strings.ContainsFunc(s.Cell(row, column), unicode.IsLetter) {
			label, _ = s.joined(row, ids)
			return label, column
		}
	}
	for column := range min(s.Width(row), widestSpan) {
		if text := s.Cell(row, column); text != "" && isWordy(text) {
			return text, column
		}
	}
	return "", noColumn
}

// rowName returns a row's label, or else its id.
func (s *sheet) rowName(row int, ids []int) string {
	label, _ := s.rowLabel(row, ids)
	id, _ := s.joined(row, ids)
	return cmp.Or(label, id)
}

// exceptHint says how to leave a row out.
func (s *sheet) exceptHint(row int, ids []int) string {
	if name := s.rowName(row, ids); name != "" {
		return "delete the row, or add `except " + modelText(name) + "` to the declaration"
	}
	return "delete the row"
}

// leaveOut skips an aside, and says so unless that is needless.
func (s *sheet) leaveOut(r *report, a aside, ids []int) {
	s.skip(a.row, a.what)
	label, _ := s.rowLabel(a.row, ids)
	switch {
	case a.plain:
	case a.what == aFiller:
		r.add(a.row, "", complain("the row has no name and no box ticked, so it is left out, as is any other such row").advise("delete the rows").asWarning().once())
	case label == "":
		r.add(a.row, "", complain("the row looks like %s, so it is left out", a.what).advise("%s", s.exceptHint(a.row, ids)).asWarning())
	default:
		r.add(a.row, "", complain("%s looks like %s, so the row is left out", table.Quote(label), a.what).
			advise("to confirm that, %s", s.exceptHint(a.row, ids)).asWarning())
	}
}
