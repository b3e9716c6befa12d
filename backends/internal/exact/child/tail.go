package child

import (
	"strings"
	"unicode"
)

const (
	tailBytes = 600
	tailLines = 4
)

// A Tail is a writer that keeps the end of a child's output, for messages.
type Tail struct{ kept []byte }

// Write never fails.
func (t *Tail) Write(data []byte) (int, error) {
	t.kept = append(t.kept, data[max(0, len(data)-tailBytes):]...)
	t.kept = t.kept[max(0, len(t.kept)-tailBytes):]
	return len(data), nil
}

// String returns the last few lines as one, without control characters.
func (t *Tail) String() string {
	var lines []string
	for line := range strings.Lines(strings.ToValidUTF8(string(t.kept), "?")) {
		words := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
		if len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	return strings.Join(lines[max(0, len(lines)-tailLines):], "; ")
}
