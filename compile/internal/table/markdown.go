package table

import (
	"regexp"
	"strings"
)

// fence matches the line that opens or closes a Markdown code block, such as "```csv".
var fence = regexp.MustCompile("^(```+|~~~+) *[[:alnum:]]*$")

// isFence reports whether a trimmed cell or line is the edge of a code block.
func isFence(text string) bool {
	return len(text) >= 3 && (text[0] == '`' || text[0] == '~') && fence.MatchString(text)
}

// markup matches a whole line of CSV text that is only Markdown: a fence, with any delimiters
// that a spreadsheet has added, or the rule under the header of a table.
var markup = regexp.MustCompile("^[ \t]*(?:(?:```+|~~~+) *[[:alnum:]]*[ \t,;|]*|(?:\\| *:?-{3,}:? *)+\\|?[ \t]*|:?-{3,}:? *(?:\\| *:?-{3,}:? *)+)$")

// skipMarkup moves past the next line if it is only Markdown, and reports whether it was.
func (s *scanner) skipMarkup() bool {
	line := strings.TrimLeft(s.text[s.at:], " \t")
	if line == "" || strings.IndexByte("`~|:-", line[0]) < 0 {
		return false
	}
	end := len(s.text)
	if length := strings.IndexAny(s.text[s.at:], "\r\n"); length >= 0 {
		end = s.at + length
	}
	return markup.MatchString(s.text[s.at:end]) && s.step(end)
}

// unfenced returns text without the fences of a code block around it. Its lines keep their numbers.
func unfenced(text string) string {
	const space = " \t\r\n\ufeff"
	body := strings.TrimLeft(text, space)
	if end := strings.IndexAny(body, "\r\n"); end >= 0 && isFence(strings.TrimSpace(body[:end])) {
		text = text[:len(text)-len(body)] + body[end:]
	}
	body = strings.TrimRight(text, space)
	if start := strings.LastIndexAny(body, "\r\n") + 1; isFence(strings.TrimSpace(body[start:])) {
		text = text[:start]
	}
	return text
}
