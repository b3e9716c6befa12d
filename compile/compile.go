package compile

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"runtime/debug"
	"slices"
	"sync"

	"asgc/compile/internal/audit"
	"asgc/compile/internal/check"
	"asgc/compile/internal/load"
	"asgc/compile/internal/lower"
	"asgc/compile/internal/report"
	"asgc/compile/ir"
	"asgc/lang"
	"asgc/lang/ast"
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
	// does not tell: "dmy", "mdy" or "ymd".
	DateOrder string
	// Decimal says how to read a number such as 1,250 where its column does not
	// tell: "point" or "comma".
	Decimal string
	// Encoding names the code page of tables that are not Unicode, such as "windows-1251".
	Encoding string
	// Confined refuses a table that the model names by a path that leads out of
	// the folders in which tables are sought.
	Confined bool
}

// A Model is a checked model with its data. It never changes, and may be
// shared between goroutines.
type Model struct {
	checked  *ir.Model
	warnings lang.Diagnostics
	encoding string // Options.Encoding, for reading solutions
	files    []string

	source    *lang.File
	program   *check.Program
	reviewing sync.Mutex // guards auditor
	auditor   *audit.Auditor
}

// Compile checks a model and reads its data. A fault in the model, the data or
// the options gives a lang.Diagnostics; if ctx ends first, its error is returned.
func Compile(ctx context.Context, file *lang.File, options Options) (*Model, error) {
	type outcome struct {
		model    *Model
		err      error
		panicked string
	}
	// The evaluator cannot be interrupted, so the work has a goroutine of its
	// own. If it is left behind, it stops after the evaluation under way.
	done := make(chan outcome, 1)
	go func() {
		var o outcome
		defer func() {
			if r := recover(); r != nil {
				o.panicked = fmt.Sprintf("%v\n%s", r, debug.Stack())
			}
			done <- o
		}()
		o.model, o.err = build(ctx, file, options)
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case o := <-done:
		if o.panicked != "" {
			panic(o.panicked)
		}
		return o.model, o.err
	}
}

func build(ctx context.Context, file *lang.File, options Options) (*Model, error) {
	list := report.New(file)
	for _, statement := range file.Syntax().Statements {
		if _, bad := statement.(*ast.Bad); bad {
			list.Error(statement, "", "this statement has a syntax error")
		}
	}
	if list.Failed() {
		return nil, list.Errors().Err()
	}
	paths := options.Data
	if len(paths) == 0 {
		paths = []string{filepath.Dir(file.Name())}
	}
	loader := load.New(ctx, load.Options{Paths: paths, DateOrder: options.DateOrder, Decimal: options.Decimal, Encoding: options.Encoding, Confined: options.Confined})
	m := &Model{source: file, program: check.Check(list), encoding: options.Encoding}
	m.checked, m.auditor = lower.Lower(ctx, list, m.program, loader, lower.Changes{Set: options.Set, Weights: options.Weights, Off: options.Off})
	if err := cmp.Or(ctx.Err(), list.Errors().Err()); err != nil {
		return nil, err
	}
	if len(options.Data) > 0 {
		for _, warning := range loader.UnusedPaths() {
			list.Add(warning)
		}
	}
	if len(m.checked.Assigns) == 0 {
		list.Add(lang.Diagnostic{Warning: true, File: file.Name(), Message: `the model has no "assign", so there is nothing to decide`})
	}
	m.warnings, m.files = list.Warnings(), loader.Files()
	return m, nil
}

// Check returns the errors and warnings that show without any data. It reads no
// file. Statements with a syntax error are passed over, so that an editor can
// check the rest of a file that lang.Parse has refused.
func Check(ctx context.Context, file *lang.File) lang.Diagnostics {
	list := report.New(file)
	program := check.Check(list)
	program.WarnOfUnused(list)
	lower.Moments(list, program, load.New(ctx, load.Options{}))
	return slices.Concat(list.Errors(), list.Warnings())
}

// Symbols returns all that a name in the file's tree could stand for in its
// place. Of two with one name, the one that counts comes first. It reads no
// file. It is a seam for editors, and may change between versions.
func Symbols(file *lang.File, name *ast.Name) []ast.Symbol {
	return check.Symbols(report.New(file), name)
}

// Checked returns the model in the form that back ends read. It is a seam
// inside asgc, and may change between versions.
func (m *Model) Checked() *ir.Model { return m.checked }

// Files returns the paths of the files that the model's tables were read from.
func (m *Model) Files() []string { return slices.Clone(m.files) }

// Warnings returns the warnings that compiling found on its way.
func (m *Model) Warnings() lang.Diagnostics { return slices.Clone(m.warnings) }

// Review returns Warnings together with those that take a look through all the
// data, such as a rule that can never fail. If ctx ends, it returns what it has.
func (m *Model) Review(ctx context.Context) lang.Diagnostics {
	list := report.New(m.source)
	for _, warning := range m.warnings {
		list.Add(warning)
	}
	m.program.WarnOfUnused(list)
	m.reviewing.Lock()
	defer m.reviewing.Unlock()
	m.auditor.Review(ctx, list)
	return list.Warnings()
}
