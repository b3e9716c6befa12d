package load

import (
	"iter"
	"strings"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
)

// separatorsOf returns the characters that part the members in a cell: line
// ends and semicolons, or commas if it has neither. Where whole says that the
// cell is one member, there are none.
func separatorsOf(text string, kind table.Kind, whole func(string) bool) string {
	switch {
	case kind == table.List:
		return table.ListSeparator
	case !strings.ContainsAny(text, ",;\n") || whole(text):
		return ""
	case strings.ContainsAny(text, ";\n"):
		return ";\n"
	}
	return ","
}

// cutMember returns the first member of text, which may be empty, and the rest.
func cutMember(text, separators string) (member, rest string) {
	if end := strings.IndexAny(text, separators); end >= 0 {
		return strings.TrimSpace(text[:end]), text[end+1:]
	}
	return strings.TrimSpace(text), ""
}

// membersIn walks the members of some cells, as evidence of how they are written.
func membersIn(cells iter.Seq[string]) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest := range cells {
			separators := separatorsOf(rest, table.Text, func(string) bool { return false })
			for rest != "" {
				var member string
				if member, rest = cutMember(rest, separators); member != "" && !yield(member) {
					return
				}
			}
		}
	}
}

// isOneMember reports whether a cell is a single member despite its punctuation.
func (p *parser) isOneMember(text string) bool {
	switch p.typ.Kind {
	case ir.KindEntity:
		return p.ids.has(text)
	case ir.KindDate, ir.KindDateTime:
		rest, _ := cutClock(text)
		_, ok := scanDate(rest)
		return ok
	case ir.KindNumber:
		if _, ok := scanNumeral(text); !ok || p.typ.Whole {
			return false
		}
		mark, _ := p.provenMark()
		if mark == 0 && p.semicolons {
			p.warn(complain("%s is read as a set of several numbers", table.Quote(text)).advise("if it is one, give --decimal comma"))
		}
		return mark == ','
	}
	return false
}

// appendSet appends the members of a cell to values, in the order of a set.
func (p *parser) appendSet(values []ir.Value, text string, kind table.Kind) ([]ir.Value, *complaint) {
	start, separators := len(values), separatorsOf(text, kind, p.isOneMember)
	if kind == table.List {
		kind = table.Number // JSON has no thousands separators.
	}
	for text != "" {
		var member string
		if member, text = cutMember(text, separators); member == "" {
			continue
		}
		value, c := p.scalar(member, kind)
		if c != nil && p.excuse != nil && p.excuse(c) {
			continue
		}
		if c != nil {
			return values[:start], c
		}
		if len(values)-start > MaxEntityRows {
			return values[:start], complain("the set has more than the limit of %d members", MaxEntityRows)
		}
		values = append(values, value.Reduced())
	}
	return values[:start+len(ir.AsSet(values[start:], p.typ.Kind, nil))], nil
}
