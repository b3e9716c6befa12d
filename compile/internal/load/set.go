package load

import (
	"iter"
	"regexp"
	"slices"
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
	case ir.KindText:
		return p.phrases().whole[text]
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

// mostCommas is the most commas that one member of a set is taken to have.
const mostCommas = 8

// nextMember is cutMember, except that between commas it takes the longest run of
// pieces that is one member. Forms join options with commas, even those that have some.
func (p *parser) nextMember(text, separators string) (member, rest string) {
	member, rest = cutMember(text, separators)
	isText := p.typ.Kind == ir.KindText
	if separators != "," || rest == "" || !isText && (p.ids == nil || !p.ids.hasCommas()) {
		return member, rest
	}
	if isText && len(p.phrases().whole) == 0 && !strings.Contains(member, "(") {
		p.doubtCommas(member, rest)
		return member, rest
	}
	after := rest
	for range mostCommas {
		if after == "" {
			break
		}
		_, after = cutMember(after, ",")
		run := strings.TrimSpace(strings.TrimSuffix(text[:len(text)-len(after)], ","))
		if p.isOneMember(run) || isText && !isBalanced(member) && isBalanced(run) {
			member, rest = run, after
		}
	}
	if isText {
		p.doubtCommas(member, rest)
	}
	return member, rest
}

func isBalanced(text string) bool { return strings.Count(text, "(") <= strings.Count(text, ")") }

// conjunction matches what people write between two names instead of a semicolon.
var conjunction = regexp.MustCompile(`(?i)(?:^|\s)(?:and|und|et|y|e|en)\s|[&/+|]`)

// conjoined returns the members in a text such as "Bo and Cy" that is no id itself.
// It returns nil unless one of them is known, or the text begins with "and", as the end of a list may.
func (p *parser) conjoined(text string) []string {
	if p.ids == nil {
		return nil
	}
	if parts := p.ids.listed(text); len(parts) > 0 {
		return parts
	}
	parts := conjunction.Split(text, -1)
	for i, part := range parts {
		parts[i] = strings.TrimSpace(part)
	}
	if len(parts) < 2 || parts[0] != "" && !slices.ContainsFunc(parts, p.ids.has) {
		return nil
	}
	return parts
}

// couldBeMembers tells a cell outside a set's column that would fit in it from a note.
func (p *parser) couldBeMembers(text string) bool {
	const mostWords = 2 // in a text that is a member rather than a remark
	first, _ := cutMember(text, ",;\n")
	switch p.typ.Kind {
	case ir.KindEntity:
		return p.ids.has(text) || p.ids.has(first) || p.conjoined(first) != nil
	case ir.KindText:
		return p.phrases().count[first] > 0 || len(strings.Fields(first)) <= mostWords
	}
	return !isWordy(first)
}

// appendSet appends the members of a cell to values, in the order of a set or a list.
func (p *parser) appendSet(values []ir.Value, text string, kind table.Kind) ([]ir.Value, *complaint) {
	start, separators := len(values), separatorsOf(text, kind, p.isOneMember)
	if kind == table.List {
		kind = table.Number // JSON has no thousands separators.
	}
	for text != "" {
		var member string
		var c *complaint
		member, text = p.nextMember(text, separators)
		if values, c = p.appendMember(values, member, kind); c != nil {
			return values[:start], c
		}
		if len(values)-start > MaxEntityRows {
			return values[:start], complain("the set has more than the limit of %d members", MaxEntityRows)
		}
	}
	return values[:start+len(p.withoutRepeats(values[start:]))], nil
}

// withoutRepeats makes members a list or a set, in place.
func (p *parser) withoutRepeats(members []ir.Value) []ir.Value {
	if p.typ.List {
		return ir.AsList(members, nil)
	}
	return ir.AsSet(members, p.typ.Kind, nil)
}

// appendMember appends what stands between two separators: one member, none, or several with "and" between them.
func (p *parser) appendMember(values []ir.Value, text string, kind table.Kind) (_ []ir.Value, c *complaint) {
	if text == "" {
		return values, nil
	}
	if p.ids != nil {
		if i, ok := p.ids.find(text); ok {
			return append(values, ir.Int(int64(i))), nil
		}
	}
	if p.saysBlank(text) {
		return values, nil
	}
	if parts := p.conjoined(text); parts != nil {
		for i := 0; i < len(parts) && c == nil; i++ {
			values, c = p.appendMember(values, parts[i], kind)
		}
		return values, c
	}
	value, c := p.scalar(text, kind)
	if c != nil && p.excuse != nil && p.excuse(c) {
		return values, nil
	}
	return append(values, value.Reduced()), c
}
