package load

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

var (
	// footnote matches how notes begin: with a mark, a word and a colon, a bracket, or a key such as "x =".
	footnote = regexp.MustCompile(`(?i)^(\*+|†|‡|※|#|//|\(?\d\)|[¹²³])\s*\pL+\s|^(notes?|n\.? ?b\.?|p\.? ?s\.?|key|legend|sources?|hinweis|stand|remarque|nota)\s*:` +
		`|^(last )?(updated|edited|printed|exported|generated)\b|^as of\s|^\(.*\)$|^\S{1,3} ?= ?\pL`)
	// banner matches headings that are drawn as such.
	banner = regexp.MustCompile(`^[-=*_~—–#]{2,}|^[-–—] .* [-–—]$|:$`)
	// section matches headings such as "Year 7" and "Group B".
	section = regexp.MustCompile(`(?i)^(year|grade|class|form|group|section|team|division|level|day|week|klasse|gruppe|classe|groupe|grupo|groep)\s+\S{1,4}$`)
)

// judgeLone returns what a row of a single cell is, or "" if it may be data with empty cells.
func (j *judge) judgeLone(at int, label string, column int) string {
	row, others := int(j.rows[at]), len(j.usual)
	if slices.Contains(j.usual, column) {
		others--
	}
	// One empty cell is an answer that was not given; a row that lacks more stands out.
	bare := others > 1 || j.incomplete(row)
	apart := !j.spaced && others > 0 && (j.followsGap(at) || j.breaks[at-1] && j.isLone(int(j.rows[at-1])) && j.followsGap(at-1))
	plainName := begins(label, unicode.IsLetter) && strings.Count(label, " ") < sentenceWords-1 && !strings.ContainsAny(label, ":=0123456789")
	// In a list of titles, a sentence needs more than its length to be a note.
	prose := !plainName && (len(j.names) > 1 || j.followsGap(at) || strings.HasSuffix(label, ".") || strings.HasSuffix(label, "!"))
	switch {
	case (!plainName || others > 0) && j.standsOut(at, column, footnote.MatchString), prose && j.standsOut(at, column, isSentence):
		return aNote
	case !plainName && j.standsOut(at, column, banner.MatchString), (others > 0 || !plainName) && j.standsOut(at, column, section.MatchString):
		return aHeading
	case len(j.names) > 1 && at+1 < len(j.rows) && j.standsOut(at, column, namesSection):
		return aHeading
	case bare && (j.divided || j.standsOut(at, column, isShouted)), apart && bare && at+1 < len(j.rows) && !j.isLone(int(j.rows[at+1])):
		return aHeading
	case apart && (bare || !plainName):
		return aNote
	}
	return ""
}

// standsOut reports whether a row's cell has a quality that few of the first cells in its column share.
func (j *judge) standsOut(at, column int, has func(string) bool) bool {
	const compared = 24 // rows; enough to tell an exception from a habit
	if !has(j.Cell(int(j.rows[at]), column)) {
		return false
	}
	alike, unlike := 0, 0
	for other, row := range j.rows[:min(len(j.rows), compared)] {
		switch text := j.Cell(int(row), column); {
		case other == at || text == "":
		case !has(text):
			unlike++
		case len(j.usual) < 2 && !j.divided || !j.isLone(int(row)):
			alike++
		}
	}
	return 2*alike <= unlike && len(j.rows) > 1
}

// sectionWords end the headings that divide a list of people.
var sectionWords = strings.Fields(`list shift session department reserves substitutes juniors seniors adults children boys girls men women
	staff volunteers guests members students teachers beginners morning afternoon evening`)

func namesSection(text string) bool {
	return isAmong(text[strings.LastIndexByte(text, ' ')+1:], sectionWords)
}

// sentenceWords is the fewest words that make a sentence. Few names have as many.
const sentenceWords = 5

// isSentence reports whether a text is long, and has the lower case of prose.
func isSentence(text string) bool {
	words, lower := 0, 0
	for word := range wordsOf(text) {
		if words++; word == strings.ToLower(word) {
			lower++
		}
	}
	return words >= sentenceWords && lower >= sentenceWords-1
}

// isShouted reports whether a text is in capitals, and too long for initials such as IT or NASA.
func isShouted(text string) bool {
	return len(text) > len("NASA") && text == strings.ToUpper(text) && text != strings.ToLower(text)
}
