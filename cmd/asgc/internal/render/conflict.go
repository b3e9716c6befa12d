package render

import (
	"fmt"

	"asgc/backends"
	"asgc/cmd/asgc/internal/layout"
)

// prose writes a paragraph, wrapped to the page.
func (p *page) prose(text string) {
	p.paragraph()
	p.wrapped("", "", text)
}

// wrapped writes text after a label, and indents its further lines.
func (p *page) wrapped(label, indent, text string) {
	width := p.style.Width
	if width > 0 {
		width = max(width-len(indent), 1)
	}
	for _, line := range layout.Words(text).Lines(width) {
		fmt.Fprintf(p, "%s%s\n", label, line)
		label = indent
	}
}

func (p *page) bullet(text string) { p.wrapped("  - ", "    ", text) }

// conflict writes what cannot hold together, and keeps what is proved to play a
// part apart from what may not.
func (p *page) conflict(c *backends.Conflict) {
	if c == nil {
		return
	}
	if c.Reason != "" {
		p.prose(c.Reason)
	}
	if len(c.Parts) == 1 {
		p.prose("This cannot hold, even alone:")
	} else {
		p.prose("These cannot all hold:")
	}
	for _, part := range c.Parts {
		if part.Needed || c.Reason != "" {
			p.bullet(part.Text)
		} else {
			p.bullet(part.Text + " (may play no part)")
		}
	}
	switch {
	case !c.Minimal && c.Reason != "":
		p.wrapped("", "", "The count uses each of them. Whether fewer would conflict too was not settled in time.")
	case !c.Minimal:
		p.wrapped("", "", "This list could not be made minimal in time. A longer --time-limit with \"asgc explain\" may shorten it.")
	case !c.Narrowest:
		p.wrapped("", "", "Each of them is needed for the conflict, though perhaps not for every case that is named.")
	case len(c.Parts) > 1:
		p.wrapped("", "", "Without any one of them, the others can hold.")
	}
}
