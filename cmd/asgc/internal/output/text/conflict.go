package text

import (
	"fmt"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/layout"
	"asgc/cmd/asgc/internal/output/view"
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

func (p *page) conflict(c *backends.Conflict) {
	for _, words := range view.ConflictsInWords(c) {
		if words.Reason != "" {
			p.prose(words.Reason)
		}
		p.prose(words.Opening)
		for _, part := range words.Parts {
			p.bullet(part)
		}
		if words.Closing != "" {
			p.wrapped("", "", words.Closing)
		}
	}
}
