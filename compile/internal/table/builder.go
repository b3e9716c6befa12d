package table

import (
	"context"
	"strings"
)

// checkEvery is how many cells may be added between looks at the limits and the context.
const checkEvery = 1 << 14

// A builder makes a Table, cell by cell. After a failure it takes no more.
type builder struct {
	ctx      context.Context
	budget   *budget
	table    Table
	text     strings.Builder
	rowStart int // the length of text when the current row began
	unpaid   int // cells not yet charged to the budget
	err      error
}

func newBuilder(ctx context.Context, budget *budget, source string) *builder {
	return &builder{ctx: ctx, budget: budget, table: Table{Source: source, bounds: []uint32{0}, starts: []uint32{0}}}
}

// add appends a cell, which is already clean, to the current row.
func (b *builder) add(text string) {
	if b.err != nil {
		return
	}
	b.text.WriteString(text)
	b.table.bounds = append(b.table.bounds, uint32(b.text.Len()))
	// Shared strings and merged cells let a small workbook repeat a long text without end.
	if b.unpaid++; b.unpaid >= checkEvery || int64(b.text.Len()) > b.budget.TotalBytes {
		b.check()
	}
}

// set appends a cell in a column, after empty ones if the row is not yet that long.
func (b *builder) set(column int, text string, kind Kind) {
	for b.err == nil && b.width() < column {
		b.add("")
	}
	if b.add(text); b.err == nil && kind != Text {
		missing := len(b.table.bounds) - 2 - len(b.table.kinds)
		b.table.kinds = append(append(b.table.kinds, make([]Kind, missing)...), kind)
	}
}

// width returns the number of cells in the current row.
func (b *builder) width() int {
	return len(b.table.bounds) - 1 - int(b.table.starts[len(b.table.starts)-1])
}

// endRow keeps the current row unless it is empty.
func (b *builder) endRow(number int) {
	t := &b.table
	if b.text.Len() == b.rowStart {
		t.bounds = t.bounds[:len(t.bounds)-b.width()]
		t.kinds = t.kinds[:min(len(t.kinds), len(t.bounds)-1)]
		return
	}
	if b.width() > b.budget.Columns {
		b.fail(overLimit(t.Source, "the table has more than the limit of %d columns", b.budget.Columns))
	}
	b.rowStart = b.text.Len()
	t.starts = append(t.starts, uint32(len(t.bounds)-1))
	t.numbers = append(t.numbers, int32(number))
	if len(t.numbers) > b.budget.Rows {
		b.fail(overLimit(t.Source, "the table has more than the limit of %d rows", b.budget.Rows))
	}
}

func (b *builder) check() {
	b.fail(b.ctx.Err())
	b.fail(b.budget.spendCells(b.table.Source, b.unpaid))
	b.unpaid = 0
	if int64(b.text.Len()) > b.budget.TotalBytes {
		b.fail(overLimit(b.table.Source, "the table's text is larger than the limit of %s", size(b.budget.TotalBytes)))
	}
}

// fail records the first error that is not nil.
func (b *builder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *builder) finish() (*Table, error) {
	if b.check(); b.err != nil {
		return nil, b.err
	}
	b.table.text = b.text.String()
	return &b.table, nil
}
