package backends

import (
	"context"
	"errors"
	"io"

	"asgc/backends/internal/exact/export"
	"asgc/backends/internal/run"
	"asgc/compile"
)

// ExportOptions says how to write a model for another solver.
type ExportOptions struct {
	// Format is one of ExportFormats.
	Format string
	// KeepSymmetry keeps every valid assignment, rather than one of each set
	// that differ only by interchangeable items or groups.
	KeepSymmetry bool
}

// ExportFormats returns the formats of Export, which are also their usual extensions.
func ExportFormats() []string {
	var names []string
	for _, format := range export.Formats {
		names = append(names, string(format))
	}
	return names
}

// Export writes the model as an integer program or as clauses. Comments at the
// top say how the file's objective relates to the model's goals. If the model
// is ErrTooLarge, nothing is written.
func Export(ctx context.Context, w io.Writer, model *compile.Model, options ExportOptions) error {
	err := run.Guard(func() error {
		return export.Write(ctx, w, model.Checked(), export.Format(options.Format), export.Options{KeepSymmetry: options.KeepSymmetry})
	})
	// No solver is involved, so any other error is the writer's or the caller's.
	if classified := classify(err); !errors.Is(classified, ErrSolver) {
		return classified
	}
	return err
}
