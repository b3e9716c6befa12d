package html

import (
	"strings"

	"asgc/cmd/asgc/internal/output/view"
)

// A table is headings and rows of text. The first cell of a row names it.
type table struct {
	Headings []string
	Rows     [][]string
}

// changes is how an assignment differs from the one that was to be kept.
type changes struct {
	Summary string
	Tables  []table
}

func changesOf(s *view.Solution) *changes {
	if s.Result.Changes == nil {
		return nil
	}
	c := &changes{Summary: view.ChangesInWords(s.Result.Changes)}
	for _, assign := range s.Model.Assigns {
		var t table
		text := view.ChangeTable(assign, s.Result.Changes.List)
		for _, column := range text.Columns {
			t.Headings = append(t.Headings, column.Heading)
		}
		for _, cells := range text.Rows {
			row := make([]string, len(cells))
			for i, cell := range cells {
				row[i] = strings.Join(cell.Lines(0), " ")
			}
			t.Rows = append(t.Rows, row)
		}
		if t.Rows != nil {
			c.Tables = append(c.Tables, t)
		}
	}
	return c
}
