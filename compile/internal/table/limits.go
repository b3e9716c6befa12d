package table

import (
	"fmt"
	"sync/atomic"

	"asgc/lang"
)

const megabyte = 1 << 20

// Limits bounds what is read, so that no input exhausts memory.
type Limits struct {
	FileBytes     int64 // one CSV file or packed workbook
	JSONBytes     int64 // one JSON file
	UnpackedBytes int64 // one workbook, unpacked
	TotalBytes    int64 // all files, with workbooks unpacked
	Rows          int   // one table
	Columns       int   // one table
	Cells         int64 // all tables
}

// DefaultLimits are the limits that docs/limits.md states.
var DefaultLimits = Limits{
	FileBytes:     256 * megabyte,
	JSONBytes:     64 * megabyte,
	UnpackedBytes: 256 * megabyte,
	TotalBytes:    384 * megabyte,
	Rows:          5_000_000,
	Columns:       100_000,
	Cells:         30_000_000,
}

// A budget counts what the tables of one run have used of their limits.
type budget struct {
	Limits
	bytes, cells atomic.Int64
}

func (b *budget) spendBytes(source string, n int64) error {
	if b.bytes.Add(n) > b.TotalBytes {
		return overLimit(source, "the data files together are larger than the limit of %s", size(b.TotalBytes))
	}
	return nil
}

func (b *budget) spendCells(source string, n int) error {
	if b.cells.Add(int64(n)) > b.Cells {
		return overLimit(source, "the tables together have more than the limit of %d cells", b.Cells)
	}
	return nil
}

func overLimit(source, format string, args ...any) error {
	return lang.Diagnostic{
		File: source, Message: fmt.Sprintf(format, args...),
		Hint: "leave out the rows and columns that the model does not use",
	}
}

func size(bytes int64) string {
	if bytes < megabyte {
		return fmt.Sprintf("%d bytes", bytes)
	}
	return fmt.Sprintf("%d MB", bytes/megabyte)
}
