package lang

import (
	"fmt"
	"slices"
	"strings"

	"asgc/lang/ast"
)

// longestProbed bounds the statements, in tokens, for which explain asks the
// grammar what it wanted, since that parses them some forty times.
const longestProbed = 2000

// explain says why tokens[failed] does not fit, as "got X, want Y".
func (f *File) explain(tokens []token, failed int, next *token) Diagnostic {
	before := tokens[:failed]
	var got token
	var at ast.Span
	switch {
	case failed < len(tokens):
		got, at = tokens[failed], tokens[failed].Span
	case next != nil && !next.firstWord:
		got, at = *next, next.Span
	default:
		at = ast.Span{Start: tokens[failed-1].End, End: tokens[failed-1].End}
	}
	if got.kind == badToken {
		return f.At(got, got.problem, got.hint)
	}
	wanted := wantedAfter(before)
	message := fmt.Sprintf("got %s, want %s", describe(got), alternatives(wanted))
	return f.At(at, message, advice(before, got, wanted))
}

func describe(t token) string {
	switch t.kind {
	case 0:
		return "the end of the statement"
	case stringToken:
		return "the text " + brief(t.text[1:len(t.text)-1])
	case blockToken:
		return "a table"
	case labelToken:
		return "the field " + brief(t.text)
	}
	return brief(t.text)
}

func alternatives(list []string) string {
	if len(list) < 2 {
		return strings.Join(list, "")
	}
	return strings.Join(list[:len(list)-1], ", ") + " or " + list[len(list)-1]
}

// Descriptions of what the grammar may want.
const (
	aValue      = "a value"
	aName       = "a name"
	anOperator  = "an operator"
	aStatement  = "a new statement"
	aField      = "a field"
	aQuotedName = "a name in quotes"
)

// wantedAfter finds what may follow tokens by trying each kind of token on the
// grammar, so the messages cannot fall out of step with it.
func wantedAfter(tokens []token) []string {
	if len(tokens) == 0 {
		return []string{`a statement, such as "entity", "assign" or "require"`}
	}
	if len(tokens) > longestProbed {
		return []string{"something else"}
	}
	fits := func(t token) bool {
		syntax, failed := match(append(slices.Clip(tokens), t))
		return syntax != nil || failed > len(tokens)
	}
	if fits(token{kind: reservedToken, text: "true"}) {
		return []string{aValue}
	}
	var wanted []string
	anyName, operator := fits(token{kind: nameToken, text: "x"}), fits(token{kind: symbolToken, text: "*"})
	for _, text := range strings.Fields(") ] } , : = { [ . ( then else in for if to from ordered by except keep last rows symmetric default weight priority per") {
		t := token{kind: symbolToken, text: text}
		partOfOperand := operator && t.is("[", ".", "(", "in")
		if !partOfOperand && fits(t) {
			wanted = append(wanted, fmt.Sprintf("%q", text))
		}
	}
	for _, kind := range []struct {
		fits        bool
		description string
	}{
		{anyName, aName}, {fits(token{kind: labelToken}) || fits(token{kind: memberToken}), aField},
		{fits(token{kind: stringToken}), aQuotedName}, {fits(token{kind: numberToken}), "a whole number"},
		{fits(token{kind: blockToken}), `a table in """`}, {operator, anOperator},
	} {
		if kind.fits {
			wanted = append(wanted, kind.description)
		}
	}
	if syntax, _ := match(tokens); syntax != nil {
		wanted = append(wanted, aStatement)
	}
	return wanted
}

// advice recognises common slips.
func advice(before []token, got token, wanted []string) string {
	wants := func(what string) bool { return slices.Contains(wanted, what) }
	var last token
	if len(before) > 0 {
		last = before[len(before)-1]
	}
	if hint := sizesAdvice(before, got); hint != "" {
		return hint
	}
	switch {
	case got.is("show") && (got.firstWord || len(before) == 0), last.is("show") && wants(aQuotedName):
		return `a figure has a name, as in show "its name": …`
	case got.kind == reservedToken && (wants(aName) || wants(aValue) && got.is(statementWords...)):
		return fmt.Sprintf("%q is a reserved word", got.text)
	case got.is("=") && wants(anOperator):
		return `write "==" to compare`
	case got.is("==") && wants(`"="`):
		return `write "="`
	case got.is(":") && last.kind == numberToken && last.End == got.Start:
		return `a time needs time() and quotes, as in time("09:30")`
	case got.is("for") && wants(`"if"`):
		return `write "for" once, with commas between its clauses`
	case got.is("for") && wants(anOperator):
		return `"for" goes before a rule's colon, or after the only value in sum(…) or {…}`
	case got.is("if") && wants(anOperator):
		return `a choice is written "if c then a else b", and conditions are joined with "and"`
	case got.is("[") && wants(aValue):
		return "a set is written in braces: {a, b}"
	case got.is("where", "when") && wants(`"if"`):
		return `write "if"`
	case got.is("is") && wants(anOperator):
		return `write "==" to compare, or known(x) to test for a blank`
	case got.isWord() && wants(aField) && !last.is("."):
		return `a field is written as name: type, with "_" for each space in its name`
	case wants(aQuotedName) && last.is(verbs...):
		return fmt.Sprintf(`each has a name of its own, as in %s "its name": …`, last.text)
	case len(before) > 1 && before[len(before)-2].is("at") && wants(`"."`):
		return Hint(last.text, []string{"most", "least"})
	case got.kind == nameToken:
		return misspelling(before, got, wanted)
	}
	return unclosed(wanted)
}

// sizesAdvice recognises slips in the sides of an assign.
func sizesAdvice(before []token, got token) string {
	if len(before) < 2 || !before[0].is("assign") {
		return ""
	}
	last, earlier := before[len(before)-1], before[len(before)-2]
	sides := 0
	for _, t := range before {
		if t.is(":") {
			sides++
		}
	}
	switch {
	case last.is(":") && got.is("<", "<=", ">", ">=", "=", "=="),
		earlier.is(":") && last.is("exactly", "between", "up", "max", "min", "maximum", "minimum"):
		return `sizes are written as 3, 3..5, "at most 3", "at least 3" or "any"`
	case last.is("at") && got.is("most", "least"), earlier.is("at") && last.is("most", "least") && before[len(before)-3].is("and"),
		sides == 2 && got.kind == nameToken && got.firstWord:
		return `an assign has two sides with one size each; write a range as 3..5, and a further limit as a "require" with count(…)`
	}
	return ""
}

func misspelling(before []token, got token, wanted []string) string {
	var words []string
	for _, description := range wanted {
		switch {
		case description == anOperator:
			words = append(words, "and", "or", "implies", "in", "not")
		case strings.HasPrefix(description, `"`):
			words = append(words, strings.Trim(description, `"`))
		}
	}
	if len(before) == 0 || slices.Contains(wanted, aStatement) {
		words = append(words, statementWords...)
	}
	return Hint(got.text, words)
}

// unclosed points out a bracket that is still open and could be closed here.
func unclosed(wanted []string) string {
	for _, pair := range []string{"()", "[]", "{}"} {
		if slices.Contains(wanted, fmt.Sprintf("%q", pair[1:])) {
			return fmt.Sprintf("a %q is still open", pair[:1])
		}
	}
	return ""
}
