package lang

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// MaxDiagnostics is the most errors that one run reports. One more diagnostic,
// without a place, then says that the list was cut.
const MaxDiagnostics = 20

// A Diagnostic is an error or a warning about a model, its data or an option.
// Only Message is always set.
type Diagnostic struct { //nolint:errname // It may be a warning.
	Warning bool
	File    string // the model, table or option at fault
	Place   string // where in a table, such as `row 14, column "arena"`
	Message string
	Hint    string // a likely remedy

	// These are set for a place in a model.
	Line, Column int    // counted from 1, columns in characters
	Start, End   int    // the range of bytes in the model's text
	Source       string // the line, without its end
}

// Error renders the diagnostic, with the source line if there is one.
func (d Diagnostic) Error() string {
	var out strings.Builder
	out.WriteString(d.heading())
	if d.Warning {
		out.WriteString("warning: ")
	}
	out.WriteString(d.Message)
	switch {
	case d.Line > 0 && d.Source != "":
		line, marks := d.excerpt()
		number := fmt.Sprintf("%4d", d.Line)
		fmt.Fprintf(&out, "\n%s | %s\n%*s | %s", number, line, len(number), "", marks)
		if d.Hint != "" {
			out.WriteString(" " + d.Hint)
		}
	case d.Hint != "":
		out.WriteString("; " + d.Hint)
	}
	return out.String()
}

func (d Diagnostic) heading() string {
	switch {
	case d.Line > 0:
		return fmt.Sprintf("%s:%d:%d: ", d.File, d.Line, d.Column)
	case d.File != "" && d.Place != "":
		return d.File + ", " + d.Place + ": "
	case d.File != "" || d.Place != "":
		return d.File + d.Place + ": "
	}
	return ""
}

// excerpt returns the source line, cut to a readable length, and the marks
// that go under it.
func (d Diagnostic) excerpt() (line, marks string) {
	const reach = 100 // characters shown on each side of the place
	runes := []rune(d.Source)
	column := min(max(d.Column-1, 0), len(runes))
	before, after := string(runes[:column]), string(runes[column:])
	if column > reach {
		before = "…" + string(runes[column-reach:column])
	}
	if len(runes)-column > reach {
		after = string(runes[column:column+reach]) + "…"
	}
	marked := after[:min(max(d.End-d.Start, 0), len(after))]
	marks = strings.Repeat(" ", cells(printable(before))) + strings.Repeat("^", max(cells(printable(marked)), 1))
	return printable(before + after), marks
}

// printable replaces tabs and other control characters, which would move the
// marks or act on the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// cells returns the width of text on a terminal.
func cells(text string) int {
	total := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			total += 2
		default:
			total++
		}
	}
	return total
}

// Diagnostics is a list of errors or warnings, in order. It is the type of
// the errors that a bad model or bad data causes.
type Diagnostics []Diagnostic //nolint:errname // They may be warnings.

// Error renders the diagnostics with an empty line between them.
func (list Diagnostics) Error() string {
	parts := make([]string, len(list))
	for i, d := range list {
		parts[i] = d.Error()
	}
	return strings.Join(parts, "\n\n")
}

// Err returns nil for an empty list, and otherwise the list, cut to MaxDiagnostics.
func (list Diagnostics) Err() error {
	switch {
	case len(list) == 0:
		return nil
	case len(list) > MaxDiagnostics:
		note := Diagnostic{Message: fmt.Sprintf("there are more errors; only the first %d are shown", MaxDiagnostics)}
		return append(list[:MaxDiagnostics:MaxDiagnostics], note)
	}
	return list
}
