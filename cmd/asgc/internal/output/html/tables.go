package html

import (
	"strings"

	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/ir"
)

// changes is how an assignment differs from another.
type changes struct {
	Summary string
	Tables  []view.Sheet
}

func changesOf(s *view.Solution) *changes {
	if s.Result.Changes == nil {
		return nil
	}
	return &changes{view.ChangesInWords(s.Result.Changes), view.ChangeSheets(s.Model, s.Result.Changes)}
}

func alternativesOf(s *view.Solution) []changes {
	var list []changes
	for i, alternative := range s.Result.Alternatives {
		list = append(list, changes{view.AlternativeInWords(i, alternative) + ".", view.ChangeSheets(s.Model, alternative.Changes)})
	}
	return list
}

// gridOf returns the groups of some assigns as a grid, or nil if they do not make one.
func gridOf(s labelled, assigns []*ir.Assign) *view.Sheet {
	grid := view.GridFor(s.Model, assigns)
	if grid == nil {
		return nil
	}
	sheet, items := &view.Sheet{Headings: []string{grid.Down.Name}}, assigns[0].Roles[ir.ItemSide].Owner
	for _, label := range grid.Across.Labels {
		sheet.Headings = append(sheet.Headings, grid.Across.Name+" "+label)
	}
	for r, groups := range grid.Groups {
		row := append([]string{grid.Down.Labels[r]}, make([]string, len(groups))...)
		for c, group := range groups {
			if group != view.None {
				row[c+1] = strings.Join(s.called.Of(items, s.Assignment[assigns[0].Index][group]), ", ")
			}
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet
}
