package load

import (
	"iter"
	"slices"
	"strings"
	"unicode"
)

// wordsOf walks the runs of letters in a text.
func wordsOf(text string) iter.Seq[string] {
	return strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.IsLetter(r) })
}

// isAmong reports whether a text is one of some words, in any case.
func isAmong(text string, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return len(word) == len(text) && strings.EqualFold(word, text) })
}

// hasWord reports whether a text has one of some words in it.
func hasWord(text string, words []string) bool {
	for word := range wordsOf(text) {
		if isAmong(word, words) {
			return true
		}
	}
	return false
}

// isWordy reports whether a cell is written in words, and is no number, date or tick.
func isWordy(text string) bool {
	if !strings.ContainsFunc(text, unicode.IsLetter) {
		return false
	}
	if _, isTruth := truthOf(text); isTruth {
		return false
	}
	if !isDigit(text[0]) {
		return true
	}
	rest, clock := cutClock(text)
	_, isDate := scanDate(rest)
	_, isRank := ordinal(text)
	return !clock.given && !isDate && !isRank
}

// modelText writes texts as a model has them: in quotes, with commas between.
func modelText(texts ...string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = `"` + strings.ReplaceAll(strings.Join(strings.Fields(text), " "), `"`, `""`) + `"`
	}
	return strings.Join(quoted, ", ")
}
