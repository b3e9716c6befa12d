package layout

import (
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// A Style says what the device that shows the text can do.
type Style struct {
	Width int  // in cells; 0 for no limit
	Color bool // it takes ANSI escape sequences
}

// Bold emphasises text where the device allows.
func (s Style) Bold(text string) string { return s.paint("1", text) }

// Good marks text as a success.
func (s Style) Good(text string) string { return s.paint("1;32", text) }

// Doubtful marks text as a warning.
func (s Style) Doubtful(text string) string { return s.paint("1;33", text) }

// Bad marks text as a failure.
func (s Style) Bad(text string) string { return s.paint("1;31", text) }

func (s Style) paint(code, text string) string {
	if !s.Color || text == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// Width returns the number of terminal cells that text takes.
func Width(text string) int {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return uniseg.StringWidth(text)
		}
	}
	return len(text)
}

// Plain replaces with a space each character of users' text that would move
// the cursor, start an escape sequence or reverse the rest of the line.
func Plain(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' && unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			return ' '
		}
		return r
	}, text)
}

// Cut returns the longest start of text that fits in width cells.
func Cut(text string, width int) string {
	for letters := uniseg.NewGraphemes(text); letters.Next(); {
		if width -= letters.Width(); width < 0 {
			end, _ := letters.Positions()
			return text[:end]
		}
	}
	return text
}
