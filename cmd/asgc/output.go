package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v3"

	"asgc/cmd/asgc/internal/outfile"
	"asgc/cmd/asgc/internal/output/calendar"
	"asgc/cmd/asgc/internal/output/html"
	"asgc/cmd/asgc/internal/output/text"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/cmd/asgc/internal/output/workbook"
	"asgc/compile/ir"
)

// A fileFormat writes a T to a kind of file that --out can name.
type fileFormat[T any] struct {
	write func(io.Writer, T) error
	// A time limit keeps back fixed, and perID for each id of view.Size.
	fixed, perID time.Duration
	// report says that the file never reads back as a solution.
	report bool
}

// solutionFiles are the files that solve and check write, by extension.
var solutionFiles = map[string]fileFormat[*view.Solution]{
	".csv":  {write: text.CSVFile, fixed: 5 * time.Millisecond, perID: time.Microsecond / 3},
	".json": {write: text.JSON, fixed: 5 * time.Millisecond, perID: time.Microsecond / 8},
	".html": {write: html.Write, fixed: 20 * time.Millisecond, perID: 10 * time.Microsecond, report: true},
	".ics":  {write: calendar.Write, fixed: 5 * time.Millisecond, perID: 2 * time.Microsecond},
	".xlsx": {write: workbook.Write, fixed: 25 * time.Millisecond, perID: 20 * time.Microsecond},
}

// comparisonFiles are the files that compare writes, by extension.
var comparisonFiles = map[string]fileFormat[*text.Comparison]{
	".csv":  {write: text.ComparisonCSV, report: true},
	".json": {write: text.ComparisonJSON},
	".html": {write: html.WriteComparison, report: true},
	".xlsx": {write: workbook.WriteComparison},
}

// outputFlags say where a command's result, a T, goes.
type outputFlags[T any] struct {
	files  map[string]fileFormat[T]
	format string // of standard output
	paths  []string
}

func (f *outputFlags[T]) flags(files map[string]fileFormat[T]) []cli.Flag {
	f.files, f.format = files, "text"
	extensions := oneOf(slices.Sorted(maps.Keys(files)))
	return []cli.Flag{
		choiceFlag("format", "print this `FORMAT`: text, json or csv (default: text)", &f.format, "text", "json", "csv"),
		newFlag("out", "also write `FILE`, which ends in "+extensions+"; may repeat", func(path string) error {
			if _, known := files[extension(path)]; !known {
				return fmt.Errorf("want a name that ends in %s", extensions)
			}
			f.paths = append(f.paths, path)
			return nil
		}),
	}
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// check fails if a file cannot be written, or would replace one of the inputs.
func (f *outputFlags[T]) check(inputs []string) error {
	for _, path := range f.paths {
		if err := outfile.Check(path, inputs); err != nil {
			return err
		}
	}
	return nil
}

// duration estimates how long the files take to write, for an answer with this many ids.
func (f *outputFlags[T]) duration(ids int) time.Duration {
	var total time.Duration
	for _, path := range f.paths {
		format := f.files[extension(path)]
		total += format.fixed + time.Duration(ids)*format.perID
	}
	return total
}

// save writes every file that it can. Without an assignment it writes only
// reports, since any other file might replace a solution.
func (f *outputFlags[T]) save(c *console, result T, assigned bool) error {
	var failures []error
	var skipped []string
	for _, path := range f.paths {
		if !assigned && !f.files[extension(path)].report {
			skipped = append(skipped, path)
			continue
		}
		write := f.files[extension(path)].write
		failures = append(failures, outfile.Write(path, func(w io.Writer) error { return write(w, result) }))
	}
	if skipped != nil {
		c.warn("there is no assignment, so nothing was written to " + strings.Join(skipped, ", "))
	}
	return errors.Join(failures...)
}

// print writes the result to standard output with the writer that --format chooses.
func (f *outputFlags[T]) print(c *console, result T, text, json, csv func(io.Writer, T) error) error {
	write := map[string]func(io.Writer, T) error{"text": text, "json": json, "csv": csv}[f.format]
	return c.print(func(w io.Writer) error { return write(w, result) })
}

// solutionOutput is where solve and check send their solution.
type solutionOutput struct {
	outputFlags[*view.Solution]
	who    string
	person *view.Person
}

func (f *solutionOutput) forFlag() cli.Flag {
	return textFlag("for", "limit every output to the person with this `ID`", &f.who)
}

// prepare fails, before any search, if the model's solutions cannot be written as asked.
func (f *solutionOutput) prepare(m *ir.Model) (err error) {
	for _, path := range f.paths {
		if extension(path) != ".ics" {
			continue
		}
		if err := calendar.Check(m); err != nil {
			return fmt.Errorf("cannot write %s: %w", path, err)
		}
	}
	if f.who != "" {
		f.person, err = view.FindPerson(m, f.who)
	}
	return err
}

// deliver saves a solution and then prints it, so that a closed pipe loses no
// file.
func (f *solutionOutput) deliver(c *console, s *view.Solution, asText func(io.Writer, *view.Solution) error) error {
	unsaved := f.save(c, s, s.Assignment != nil)
	return errors.Join(unsaved, f.print(c, s, asText, text.JSON, text.CSV))
}
