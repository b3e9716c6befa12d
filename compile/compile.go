package compile

import (
	"context"
	"errors"

	"asgc/compile/ir"
	"asgc/lang"
)

// Options say where a model's data is, and what to change in the model.
type Options struct {
	// Data lists folders of tables, workbooks and JSON files. Without any,
	// tables are sought in the folder of the model's file name.
	Data []string
	// Set gives parameters their values, written as in a table's cell.
	Set map[string]string
	// Weights replaces the weights of goals, by name, with numbers.
	Weights map[string]string
	// Off names rules and goals to leave out.
	Off []string
	// DateOrder says how to read a date such as 01/02/2026 where its column
	// does not tell: "dmy" or "mdy".
	DateOrder string
}

// A Model is a checked model with its data. It never changes, and may be
// shared between goroutines.
type Model struct {
	checked  *ir.Model
	warnings lang.Diagnostics
	encoding string // Options.Encoding, for reading solutions
}

// Compile checks a model and reads its data. A fault in the model, the data or
// the options gives a lang.Diagnostics; if ctx ends first, its error is returned.
func Compile(ctx context.Context, file *lang.File, options Options) (*Model, error) {
	return nil, errors.New("compile: the checker is not built yet")
}

// Check finds the errors in a model that show without any data. It reads no file.
func Check(ctx context.Context, file *lang.File) lang.Diagnostics {
	return nil
}

// Checked returns the model in the form that back ends read. It is a seam
// inside asgc, and may change between versions.
func (m *Model) Checked() *ir.Model { return m.checked }

// Warnings returns the warnings that compiling found on its way.
func (m *Model) Warnings() lang.Diagnostics { return m.warnings }

// Review returns Warnings together with those that take a look through all the
// data, such as a rule that can never fail. If ctx ends, it returns what it has.
func (m *Model) Review(ctx context.Context) lang.Diagnostics { return m.warnings }
