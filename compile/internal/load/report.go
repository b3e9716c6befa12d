package load

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"asgc/compile/internal/table"
	"asgc/lang"
)

// A complaint is what is wrong with a cell, apart from where the cell is.
type complaint struct {
	message, hint string
	warning       bool
	general       bool // it is about the whole column, so saying it once is enough
}

func complain(format string, args ...any) *complaint {
	return &complaint{message: fmt.Sprintf(format, args...)}
}

func (c *complaint) advise(format string, args ...any) *complaint {
	c.hint = fmt.Sprintf(format, args...)
	return c
}

func (c *complaint) asWarning() *complaint {
	c.warning = true
	return c
}

func (c *complaint) once() *complaint {
	c.general = true
	return c
}

func (c *complaint) diagnostic() lang.Diagnostic {
	return lang.Diagnostic{Message: c.message, Hint: c.hint, Warning: c.warning}
}

// nowhere stands for the row of a problem that is in no one row.
const nowhere = -1

// A report collects one job's problems with one table.
type report struct {
	ctx              context.Context
	table            *table.Table
	entries          []reportEntry
	errors, warnings int
	doubts           map[int]string // by row: the likelier cause of any error there
	advised          []string       // the hints of the general complaints so far
}

type reportEntry struct {
	diagnostic lang.Diagnostic
	row        int
	rank       int // how many errors the same job had found before
}

func (l *Loader) newReport(t *table.Table) *report { return &report{ctx: l.ctx, table: t} }

// add records a complaint, if there is one, about a row and a column, which may be "".
func (r *report) add(row int, column string, c *complaint) {
	if c == nil {
		return
	}
	var place []string
	if row != nowhere && r.table.Number(row) > 0 {
		place = append(place, fmt.Sprintf("row %d", r.table.Number(row)))
	}
	if column != "" {
		place = append(place, "column "+table.Quote(column))
	}
	r.addAt(row, strings.Join(place, ", "), c)
}

// addAt records a complaint about a place, which is sorted as the given row.
func (r *report) addAt(row int, place string, c *complaint) {
	if c.general && slices.Contains(r.advised, c.hint) || c.warning && r.warnings >= lang.MaxDiagnostics {
		return
	}
	entry := reportEntry{diagnostic: c.diagnostic(), row: row}
	entry.diagnostic.File, entry.diagnostic.Place = r.table.Source, place
	if c.warning {
		r.warnings++
	} else {
		entry.diagnostic.Hint = cmp.Or(r.doubts[row], c.hint)
		entry.rank = r.errors
		r.errors++
	}
	if c.general {
		r.advised = append(r.advised, c.hint)
	}
	r.entries = append(r.entries, entry)
}

// stop reports whether a loop that has come to a step should give up.
func (r *report) stop(step int) bool {
	return r.errors > lang.MaxDiagnostics || step%256 == 0 && r.ctx.Err() != nil
}

// submit records the reports on one table by row, and tells whether they are
// free of errors. Where there are too many to show, every report gets a share.
func (l *Loader) submit(reports ...*report) bool {
	var entries []reportEntry
	for _, r := range reports {
		entries = append(entries, r.entries...)
	}
	var errors []*reportEntry
	for i := range entries {
		if !entries[i].diagnostic.Warning {
			errors = append(errors, &entries[i])
		}
	}
	slices.SortStableFunc(errors, func(a, b *reportEntry) int { return a.rank - b.rank })
	for _, entry := range errors[min(len(errors), lang.MaxDiagnostics):] {
		entry.row = math.MaxInt
	}
	slices.SortStableFunc(entries, func(a, b reportEntry) int { return cmp.Compare(a.row, b.row) })
	for _, entry := range entries {
		l.record(Problem{Diagnostic: entry.diagnostic})
	}
	return l.ctx.Err() == nil && len(errors) == 0
}

// list quotes the first few of some texts.
func list(texts []string) string {
	const most = 8
	quoted := make([]string, 0, most+1)
	for _, text := range texts[:min(len(texts), most)] {
		quoted = append(quoted, table.Quote(text))
	}
	if len(texts) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}
