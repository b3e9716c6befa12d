package render

import (
	"io"

	"asgc/backends"
	"asgc/cmd/asgc/internal/layout"
	"asgc/compile/ir"
)

// ChangesText writes the changes from an old solution, if there was one to keep.
func ChangesText(w io.Writer, s *Solution, style layout.Style) error {
	p := &page{style: style}
	p.changes(s.Model, s.Result.Changes)
	return p.flush(w)
}

// changes writes a row for each item that is affected, so that each can be told.
func (p *page) changes(m *ir.Model, c *backends.Changes) {
	if c == nil {
		return
	}
	p.prose(ChangesInWords(c))
	for _, assign := range m.Assigns {
		if table := ChangeTable(assign, c.List); len(table.Rows) > 0 {
			if len(m.Assigns) > 1 {
				table.Columns[1].Heading += " " + assign.Name()
			}
			p.table(table)
		}
	}
}

// ChangesInWords returns the sentence that opens a list of changes.
func ChangesInWords(c *backends.Changes) string {
	if len(c.List) == 0 {
		return "Nothing changes."
	}
	text := Count(c.Count, "change")
	if c.Fewest && c.Count > 0 {
		text += ", the fewest possible"
	}
	if gone := len(c.List) - c.Count; gone > 0 {
		text += ", besides " + Count(gone, "old pair") + " that the data no longer has"
	}
	if someoneMoves(c.List) {
		text += " (a move counts as two: leaving and joining)"
	}
	return text + ":"
}

// someoneMoves reports whether the counted changes have an item both leave and join.
func someoneMoves(changes []backends.Change) bool {
	type step struct {
		assign, item string
		added        bool
	}
	seen := map[step]bool{}
	for _, change := range changes {
		if change.Gone {
			continue
		}
		if seen[step{change.Assign, change.Item, !change.Added}] {
			return true
		}
		seen[step{change.Assign, change.Item, change.Added}] = true
	}
	return false
}

// ChangeTable has a row for each item of the assign that leaves or joins a group.
func ChangeTable(assign *ir.Assign, changes []backends.Change) *layout.Table {
	type moves struct{ left, joined []string }
	byItem := map[string]*moves{}
	var order []string
	for _, change := range changes {
		if change.Assign != assign.Name() {
			continue
		}
		if byItem[change.Item] == nil {
			byItem[change.Item], order = &moves{}, append(order, change.Item)
		}
		if of := byItem[change.Item]; change.Added {
			of.joined = append(of.joined, change.Group)
		} else {
			of.left = append(of.left, change.Group)
		}
	}
	items := assign.Roles[ir.ItemSide].Owner
	table := &layout.Table{Columns: []layout.Column{{Heading: items.Name}, {Heading: "leaves"}, {Heading: "joins"}}}
	// Items stand in their table's order, and then come those that have gone.
	for _, ids := range [][]string{items.IDs, order} {
		for _, id := range ids {
			if of := byItem[id]; of != nil {
				table.Rows = append(table.Rows, []layout.Cell{layout.Text(id), listOrDash(of.left), listOrDash(of.joined)})
				delete(byItem, id)
			}
		}
	}
	return table
}

func listOrDash(ids []string) layout.Cell {
	if ids == nil {
		return layout.Text("-")
	}
	return layout.List(ids)
}
