package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A workbook hands out the cells of an .xlsx file. It keeps its first error,
// which names the sheet and the cell.
type workbook struct {
	file *excelize.File
	err  error
}

// A sheetRow is a row of a sheet that is not blank.
type sheetRow struct {
	book   *workbook
	sheet  string
	number int // from 1
	cells  []string
}

func openWorkbook(content string) (*workbook, error) {
	file, err := excelize.OpenReader(strings.NewReader(content), excelize.Options{RawCellValue: true})
	if err != nil {
		return nil, fmt.Errorf("want a whole .xlsx workbook: %w", err)
	}
	return &workbook{file: file}, nil
}

// finish closes the workbook, and returns its first error.
func (b *workbook) finish() error { return errors.Join(b.err, b.file.Close()) }

func (b *workbook) fail(sheet string, err error) {
	if b.err == nil {
		b.err = fmt.Errorf("sheet %q: %w", sheet, err)
	}
}

// sheet returns the header of a sheet, and the rows below it.
func (b *workbook) sheet(name string) (header sheetRow, rows []sheetRow) {
	all, err := b.file.GetRows(name, excelize.Options{RawCellValue: true})
	if err != nil {
		b.fail(name, err)
	}
	for i, cells := range all {
		if slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
			rows = append(rows, sheetRow{b, name, i + 1, cells})
		}
	}
	if len(rows) <= 1 {
		b.fail(name, errors.New("want a header and at least one row"))
		return sheetRow{book: b, sheet: name, number: 1}, nil
	}
	return rows[0], rows[1:]
}

// text returns the cell in a column, counted from 0.
func (r sheetRow) text(column int) string {
	if column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// amount returns a cell that holds a whole number that is not negative, small
// enough that two of them multiply safely.
func (r sheetRow) amount(column int, what string) int {
	n, err := strconv.ParseInt(r.text(column), 10, 32)
	if err != nil || n < 0 {
		r.reject(column, what+", as a whole number from 0")
		return 0
	}
	return int(n)
}

// reject records that a cell is not what is wanted.
func (r sheetRow) reject(column int, want string) {
	cell, _ := excelize.CoordinatesToCellName(column+1, r.number) // both are in range, as they come from a sheet
	r.book.fail(r.sheet, fmt.Errorf("cell %s: got %q, want %s", cell, r.text(column), want))
}

// rowNames returns the first cell of each row. They must all differ.
func rowNames(rows []sheetRow) []string {
	var names []string
	for _, row := range rows {
		name := row.text(0)
		if name == "" || slices.Contains(names, name) {
			row.reject(0, "a name that no other row has")
		}
		names = append(names, name)
	}
	return names
}
