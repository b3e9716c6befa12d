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

func (p *page) conflict(c *backends.Conflict) {
	words := ConflictInWords(c)
	if words == nil {
		return
	}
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

// A Conflict is a conflict in words, in the order of reading. Reason and Closing may be empty.
type Conflict struct {
	Reason, Opening string
	Parts           []string
	Closing         string
}

// ConflictInWords says what cannot hold together, and keeps what is proved to
// play a part apart from what may not. It returns nil for nil.
func ConflictInWords(c *backends.Conflict) *Conflict {
	if c == nil {
		return nil
	}
	words := &Conflict{Reason: c.Reason, Opening: "These cannot all hold:"}
	if len(c.Parts) == 1 {
		words.Opening = "This cannot hold, even alone:"
	}
	for _, part := range c.Parts {
		if !part.Needed && c.Reason == "" {
			part.Text += " (may play no part)"
		}
		words.Parts = append(words.Parts, part.Text)
	}
	switch {
	case !c.Minimal && c.Reason != "":
		words.Closing = "The count uses each of them. Whether fewer would conflict too was not settled in time."
	case !c.Minimal:
		words.Closing = "This list could not be made minimal in time. A longer --time-limit with \"asgc explain\" may shorten it."
	case !c.Narrowest:
		words.Closing = "Each of them is needed for the conflict, though perhaps not for every case that is named."
	case len(c.Parts) > 1:
		words.Closing = "Without any one of them, the others can hold."
	}
	return words
}
