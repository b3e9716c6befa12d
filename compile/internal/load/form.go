package load

import (
	"cmp"
	"slices"
	"strings"

	"asgc/compile/internal/table"
)

// A question is the columns of a form's export that hold one grid, each headed by the question and an option.
type question struct {
	text    string
	columns []int
	options []string
	known   int // how many of the options are ids
}

// cutQuestion splits a header such as "Rank [Chess]" or "Rank - Chess".
func cutQuestion(header string, options *index) (text, option string, ok bool) {
	if text, option, ok = cutBrackets(header); ok {
		return text, option, true
	}
	for _, joint := range []string{" - ", ": "} {
		// Either half may have the joint in it too.
		for rest := header; strings.Contains(rest, joint); {
			if _, rest, _ = strings.Cut(rest, joint); options.has(rest) {
				return header[:len(header)-len(rest)-len(joint)], rest, true
			}
		}
	}
	return "", "", false
}

// questions returns those in a row that have an id among their options, and the cells that are ids by themselves.
func (s surveyor) questions(row int, options *index) (found []*question, plain *question) {
	plain, byText := &question{}, map[string]*question{}
	for column := range s.Width(row) {
		q, option := plain, s.Cell(row, column)
		if !options.has(option) {
			text, inner, ok := cutQuestion(option, options)
			if !ok {
				continue
			}
			if byText[text] == nil {
				byText[text] = &question{text: text}
				found = append(found, byText[text])
			}
			q, option = byText[text], inner
		}
		if q.columns, q.options = append(q.columns, column), append(q.options, option); options.has(option) {
			q.known++
		}
	}
	return slices.DeleteFunc(found, func(q *question) bool { return q.known == 0 }), plain
}

// formGrid returns a grid that stands among other columns, or nil: the answers to
// a form's question, or the columns that are headed by ids in a table whose own ids are not simply its first column.
func (s surveyor) formGrid() *layout {
	for row := range min(s.Len(), mostTitleRows+1) {
		for _, swapped := range []bool{false, true} {
			if grid := s.formGridUnder(row, swapped); grid != nil || s.report.errors > 0 {
				return grid
			}
		}
		if s.Headed || s.isID(s.Cell(row, 0)) {
			break
		}
	}
	if s.matrix.Question != "" {
		s.report.add(nowhere, "", complain("no column is headed by the question %s and an id", table.Quote(s.matrix.Question)).
			advise("a form heads them like %s", table.Quote(s.matrix.Question+" ["+s.columns.entity.IDs[0]+"]")))
	}
	return nil
}

func (s surveyor) formGridUnder(row int, swapped bool) *layout {
	down, across := s.sides(swapped)
	questions, q := s.questions(row, across)
	if len(questions) == 0 && q.known == 0 {
		return nil
	}
	out := &layout{sheet: newSheet(s.Table, row), grid: true, swapped: swapped}
	if ros := s.rosters[down.entity]; ros != nil && ros.Table == s.Table && ros.header == row && len(ros.ids) > 0 {
		out.first, out.top, out.names = ros.ids, ros.top, ros.names
	} else if ros != nil && len(ros.ids) > 1 {
		out.first = out.sameColumns(ros)
	}
	asked := s.matrix.Question != "" || slices.ContainsFunc(questions, func(other *question) bool { return other.known > q.known })
	switch {
	case asked && len(questions) > 0:
		if q = s.chooseQuestion(row, questions); q == nil {
			return nil
		}
	case asked:
		return nil
	case out.first == nil:
		// The ids that go down may stand after some of the values. Any other plain grid is no business of this.
		column, hasIDs := noColumn, false
		if q.known > 1 && q.columns[0] == 0 {
			column, hasIDs = s.bestIDColumn(row, down, q.columns)
		}
		if !hasIDs || s.Cell(row, column) == "" || s.isID(s.Cell(row, column)) || s.isValue(s.Cell(row, column)) {
			return nil
		}
		out.first = []int{column}
	}
	if out.first == nil {
		// One cell such as "Costs - North" may be a title or a remark, so it takes the ids below it too.
		column, hasIDs := s.bestIDColumn(row, down, q.columns)
		_, _, bracketed := cutBrackets(s.Cell(row, q.columns[0]))
		lone := q.known == 1 && s.matrix.Question == "" && (!hasIDs || !bracketed && across.entity.Len() > 1)
		if column == noColumn || lone || s.isID(s.Cell(row, column)) {
			return nil
		}
		out.first = []int{column}
	}
	if out.values, out.across = q.columns, q.options; slices.Contains(out.values, out.first[0]) {
		return nil
	}
	return out
}

// sameColumns returns the columns that are headed like those of an entity's id, or nil.
func (s *sheet) sameColumns(ros *roster) []int {
	var columns []int
	for _, id := range ros.ids {
		matches := s.matches(ros.name(id))
		if len(matches) != 1 {
			return nil
		}
		columns = append(columns, matches[0])
	}
	return columns
}

// chooseQuestion returns the question that the model names, else the only one, else
// the only one that has the matrix's name in it. It returns nil after reporting a problem.
func (s surveyor) chooseQuestion(row int, questions []*question) *question {
	if len(questions) == 1 && s.matrix.Question == "" {
		return questions[0]
	}
	wanted := headerKey(cmp.Or(s.matrix.Question, s.matrix.Into.Name))
	var texts []string
	var partly []*question
	for _, q := range questions {
		if headerKey(q.text) == wanted {
			return q
		}
		if texts = append(texts, q.text); strings.Contains(headerKey(q.text), wanted) {
			partly = append(partly, q)
		}
	}
	switch {
	case len(partly) == 1:
		return partly[0]
	case s.matrix.Question != "" && len(partly) == 0:
		s.report.add(row, "", complain("there is no question %s", table.Quote(s.matrix.Question)).advise("the table has %s", list(texts)))
	default:
		s.report.add(row, "", complain("any of the questions %s could be the matrix %s", list(texts), s.matrix.Into.Name).
			advise("say which with `from %s`", modelText(s.matrix.Table.Name, texts[0])))
	}
	return nil
}

// bestIDColumn returns the column, outside some, that has the most ids under a
// header. If none has any, it is the first that has words or is headed like names, or else noColumn.
func (s surveyor) bestIDColumn(header int, x *index, outside []int) (column int, hasIDs bool) {
	best, most := noColumn, 0
	for column := range min(s.Width(header), widestSpan) {
		if slices.Contains(outside, column) {
			continue
		}
		score := 0
		if hasWord(s.Cell(header, column), namingWords) || namesType(s.Cell(header, column), x.entity) {
			score = 1
		}
		for row := header + 1; row < min(s.Len(), header+mostTitleRows); row++ {
			if text := s.Cell(row, column); x.has(text) {
				score += 2
			} else if score == 0 && isWordy(text) {
				score = 1
			}
		}
		if score > most {
			best, most = column, score
		}
	}
	return best, most > 1
}
