package text

import (
	"io"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/layout"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/ir"
)

// ChangesText writes the changes from an old solution, if there was one to keep, and any alternatives.
func ChangesText(w io.Writer, s *view.Solution, style layout.Style) error {
	p := &page{style: style}
	p.changes(s.Model, s.Result.Changes)
	p.alternatives(s)
	return p.flush(w)
}

// changes writes a row for each item that is affected, so that each can be told.
func (p *page) changes(m *ir.Model, c *backends.Changes) {
	if c == nil {
		return
	}
	p.prose(view.ChangesInWords(c))
	p.changeTables(m, c)
}

// alternatives writes how each further plan differs from the first.
func (p *page) alternatives(s *view.Solution) {
	for i, alternative := range s.Result.Alternatives {
		p.prose(view.AlternativeInWords(i, alternative) + ".")
		p.changeTables(s.Model, alternative.Changes)
	}
}

func (p *page) changeTables(m *ir.Model, c *backends.Changes) {
	for _, assign := range m.Assigns {
		if table := view.ChangeTable(assign, c.List); len(table.Rows) > 0 {
			if len(m.Assigns) > 1 {
				table.Columns[1].Heading += " " + assign.Name()
			}
			p.table(table)
		}
	}
}
