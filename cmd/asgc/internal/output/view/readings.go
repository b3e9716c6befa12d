package view

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"asgc/compile/ir"
)

// numbersShown is how many of the rows that were skipped for one reason are named.
const numbersShown = 10

// ReaderName returns the name of the declaration that reads a table.
func ReaderName(r ir.Reading) string {
	switch {
	case r.Entity != nil:
		return r.Entity.Name
	case r.Matrix != nil:
		return r.Matrix.Name
	}
	return "params"
}

// WithOtherUses returns a reading's columns, of which those that it leaves to another declaration say so.
func WithOtherUses(r ir.Reading, all []ir.Reading) []ir.ColumnUse {
	others := map[string]string{}
	for _, other := range all {
		for _, c := range other.Columns {
			if c.Use != "" && other.Source == r.Source && slices.Equal(other.Header, r.Header) {
				others[c.Letters] = "see " + ReaderName(other)
			}
		}
	}
	columns := slices.Clone(r.Columns)
	for i, c := range columns {
		columns[i].Use = cmp.Or(c.Use, others[c.Letters])
	}
	return columns
}

// ReadingInWords says what shape a table has, how many rows, and where it is.
func ReadingInWords(r ir.Reading) string {
	shape := ""
	if r.Grid {
		shape = "a grid of "
	} else if r.Matrix != nil {
		shape = "a list of "
	}
	return shape + Count(r.Rows, "row") + " from " + r.Source
}

// RowNotes says which rows of a table are its header, and which were skipped and why.
func RowNotes(r ir.Reading) []string {
	notes := []string{}
	if len(r.Header) > 0 {
		notes = append(notes, "header: "+rowNumbers(r.Header))
	}
	var reasons []string
	skipped := map[string][]int{}
	for _, row := range r.Skipped {
		if skipped[row.Why] == nil {
			reasons = append(reasons, row.Why)
		}
		skipped[row.Why] = append(skipped[row.Why], row.Number)
	}
	for _, why := range reasons {
		notes = append(notes, fmt.Sprintf("skipped: %s (%s)", rowNumbers(skipped[why]), why))
	}
	return notes
}

func rowNumbers(numbers []int) string {
	if len(numbers) == 1 {
		return "row " + strconv.Itoa(numbers[0])
	}
	var shown []string
	for _, number := range numbers[:min(len(numbers), numbersShown)] {
		shown = append(shown, strconv.Itoa(number))
	}
	text := "rows " + strings.Join(shown, ", ")
	if more := len(numbers) - len(shown); more > 0 {
		text += fmt.Sprintf(" and %d more", more)
	}
	return text
}
