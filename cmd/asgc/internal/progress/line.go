package progress

import (
	"fmt"
	"io"
	"strings"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/layout"
	"asgc/cmd/asgc/internal/output/view"
)

// A Line is the last line of a terminal, which each update overwrites. It uses
// no escape sequence, so it works on any console.
type Line struct {
	terminal io.Writer
	width    func() int
	shown    int // the cells now in use
}

// NewLine returns a line on a terminal whose present width the function gives.
func NewLine(terminal io.Writer, width func() int) *Line {
	return &Line{terminal: terminal, width: width}
}

// Show replaces the line with the state of a run.
func (l *Line) Show(p backends.Progress) {
	parts := []string{fmt.Sprintf("%.1f s", p.Seconds), p.Backend}
	if p.Found {
		parts = append(parts, "best "+view.Number(p.Objective))
	} else {
		parts = append(parts, "nothing valid yet")
	}
	if p.Open != nil && p.Open.Index > 0 {
		parts = append(parts, fmt.Sprintf("level %d at %s", p.Open.Index+1, view.Number(p.Open.Value)))
	}
	if p.Open != nil && p.Open.Gap != nil {
		parts = append(parts, "bound "+view.Number(*p.Open.Bound), "gap "+view.Percent(*p.Open.Gap))
	} else if !p.Found && p.Bound != nil {
		parts = append(parts, "bound "+view.Number(*p.Bound))
	}
	if p.Moves > 0 {
		parts = append(parts, fmt.Sprintf("%.1fM moves", float64(p.Moves)/1e6))
	}
	parts = append(parts, "(Ctrl-C stops)")
	// The last column stays free, since some terminals wrap on reaching it.
	text := layout.Cut(strings.Join(parts, "  "), l.width()-1)
	size := layout.Width(text)
	fmt.Fprintf(l.terminal, "\r%s%*s", text, max(l.shown-size, 0), "")
	l.shown = size
}

// Clear blanks the line, and the ^C that a terminal may have echoed after it.
func (l *Line) Clear() {
	if l.shown > 0 {
		fmt.Fprintf(l.terminal, "\r%*s\r", l.width()-1, "")
		l.shown = 0
	}
}
