package load

import (
	"slices"
	"strings"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
)

// The words for conditions include those in which spreadsheets export TRUE and FALSE.
var (
	ticks    = strings.Fields("✓ ✔ ✔\ufe0f ☑ ✅ √")
	unticked = strings.Fields("0 false unchecked falsch faux falso onwaar ☐")
	// ifNeedBe is how polls write a reluctant yes.
	ifNeedBe = []string{"(ok)", "(yes)", "if need be", "ifneedbe"}
	yesWords = slices.Concat(strings.Fields("yes 1 true y x t on ok checked wahr vrai verdadero verdadeiro vero waar ja oui sí si sim"), ticks, ifNeedBe)
	noWords  = slices.Concat(strings.Fields("no n f off nein nee non não - – — ✗ ✘ ❌"), unticked)
)

func truthOf(text string) (truth, ok bool) {
	word := withoutZeroFraction(text)
	if isAmong(word, noWords) {
		return false, true
	}
	truth = isAmong(word, yesWords)
	return truth, truth
}

func (p *parser) truth(text string) (ir.Value, *complaint) {
	truth, ok := truthOf(text)
	switch {
	case !ok:
		return ir.Value{}, p.mismatch(text).advise("true and false, y and n, 1 and 0, or x and an empty cell also do; for more answers than two, declare the type as text")
	case !truth:
		p.see(noWord, text)
	case text == "x" || text == "X":
		p.see(cross, text)
	case text[0] > '~' && slices.Contains(ticks, text):
		p.see(tick, text)
	case len(text) > len("yes") && isAmong(text, ifNeedBe):
		p.warn(complain("%s is read as a plain yes", table.Quote(text)).advise("to tell the two apart, declare the type as text"))
	default:
		p.see(yesWord, text)
	}
	return ir.Truth(truth), nil
}
