package workbook

import (
	"archive/zip"
	"compress/flate"
	"errors"
	"io"
	"path/filepath"
	"slices"

	"github.com/xuri/excelize/v2"

	"asgc/cmd/asgc/internal/output/text"
	"asgc/cmd/asgc/internal/output/view"
)

// The sheets. The reader of solutions knows all but the summary and the alternatives by these names.
const (
	byGroup  = "By group"
	byItem   = "By item"
	summary  = "Summary"
	others   = "Alternatives"
	asSolved = "As solved" // hidden: the pairs before anyone edited them
)

// A book is a workbook being written. It keeps the first error, so that its
// many small steps need no check each.
type book struct {
	file   *excelize.File
	title  string
	styles styles
	err    error
}

// Write writes the assignment by group and by item, and a summary.
func Write(w io.Writer, s *view.Solution) error { return write(w, s, nil) }

// WriteComparison writes the best assignment, with the back ends' table in the summary.
func WriteComparison(w io.Writer, c *text.Comparison) error { return write(w, c.Solution, c) }

func write(w io.Writer, s *view.Solution, compared *text.Comparison) error {
	b := &book{file: excelize.NewFile(), title: filepath.Base(s.ModelPath)}
	b.file.SetZipWriter(quickZip)
	b.styles = newStyles(b)
	b.try(b.file.SetDocProps(&excelize.DocProperties{Title: b.title, Creator: "asgc"}))
	if s.Assignment == nil || len(s.Model.Assigns) == 0 {
		b.addSheets(summary)
	} else {
		b.addSheets(byGroup, byItem, summary, asSolved)
		b.try(b.file.SetSheetVisible(asSolved, false))
		b.assignment(s)
		b.alternatives(s)
	}
	b.summary(s, compared)
	if b.err == nil {
		b.try(b.file.Write(w))
	}
	return errors.Join(b.err, b.file.Close())
}

func (b *book) try(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *book) addSheets(names ...string) {
	b.try(b.file.SetSheetName(b.file.GetSheetName(0), names[0]))
	for _, name := range names[1:] {
		_, err := b.file.NewSheet(name)
		b.try(err)
	}
}

func (b *book) assignment(s *view.Solution) {
	columns := view.Columns(s.Model)
	var groups, items, groupFields, itemFields []view.Column
	for _, column := range columns {
		switch {
		case column.Field == nil && column.Assign == nil:
			groups = append(groups, column)
		case column.Field == nil:
			items = append(items, column)
		case column.Assign == nil:
			groupFields = append(groupFields, column)
		default:
			itemFields = append(itemFields, column)
		}
	}
	groupFields, itemFields = append(figureColumns(s, groups), groupFields...), append(figureColumns(s, items), itemFields...)
	rows := slices.Collect(view.Pairs(s.Model, s.Assignment))
	b.try(checkFit(columns, len(rows)))
	b.pairs(pairSheet{byGroup, s.Model, slices.Concat(groups, items, groupFields, itemFields), rows, len(groups)})
	b.pairs(pairSheet{asSolved, s.Model, slices.Concat(groups, items), rows, len(groups)})
	rows = slices.Collect(view.PairsByItem(s.Model, s.Assignment))
	b.try(checkFit(nil, len(rows)))
	// Someone who looks an item up wants to know about its groups first.
	b.pairs(pairSheet{byItem, s.Model, slices.Concat(items, groups, groupFields, itemFields), rows, len(items)})
}

// figureColumns returns the figures of the entities in some columns of ids. Their
// headers cannot be taken for that of a side, whatever the figures are called.
func figureColumns(s *view.Solution, ids []view.Column) []view.Column {
	var columns []view.Column
	for _, id := range ids {
		for _, figure := range s.Figures.Columns[id.Entity] {
			columns = append(columns, view.Column{Header: figure.Name + " (" + id.Header + ")", Entity: id.Entity, Assign: id.Assign, Field: figure})
		}
	}
	return columns
}

// quickZip trades a little size for time, which counts against a time limit.
func quickZip(w io.Writer) excelize.ZipWriter {
	archive := zip.NewWriter(w)
	var compressor *flate.Writer // parts are written one after another
	archive.RegisterCompressor(zip.Deflate, func(part io.Writer) (io.WriteCloser, error) {
		var err error
		if compressor == nil {
			compressor, err = flate.NewWriter(part, flate.BestSpeed)
		} else {
			compressor.Reset(part)
		}
		return compressor, err
	})
	return archive
}
