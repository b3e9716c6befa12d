package main

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"asgc/cmd/asgc/internal/modelfile"
	"asgc/compile"
	"asgc/lang"
)

// modelFlags are the flags of every command that compiles a model.
type modelFlags struct {
	options compile.Options
	strict  bool
}

func (f *modelFlags) flags() []cli.Flag {
	o := &f.options
	return []cli.Flag{
		listFlag("data", "read tables from `PATH`: a folder, workbook or JSON file; may repeat (default: the model's folder)", &o.Data),
		pairFlag("set", "give a parameter a value, as `name=value`; may repeat", &o.Set, strings.Index),
		pairFlag("weight", "change a goal's weight, as `\"goal=3\"`; may repeat", &o.Weights, strings.LastIndex),
		listFlag("off", "leave out the rule or goal `NAME`; may repeat", &o.Off),
		textFlag("date-order", "the `ORDER` of dates such as 01/02/2026: dmy, mdy or ymd", &o.DateOrder, "dmy", "mdy", "ymd"),
		textFlag("decimal", "the decimal `MARK` of numbers such as 1,234: point or comma", &o.Decimal, "point", "comma"),
		textFlag("encoding", "the `NAME` of the tables' encoding, such as windows-1250", &o.Encoding),
		&cli.BoolFlag{Name: "strict", Usage: "take any warning about the model, its data or a solution file for an error", Destination: &f.strict},
	}
}

// A loadedModel is a compiled model and the files that it came from.
type loadedModel struct {
	*compile.Model
	path   string
	strict bool
}

// refuse returns warnings as errors if the model is strict, and otherwise nil.
func (m loadedModel) refuse(warnings lang.Diagnostics) error {
	if !m.strict {
		return nil
	}
	return modelfile.AsErrors(warnings)
}

// inputs returns the files that no output may replace.
func (m loadedModel) inputs() []string { return slices.Concat([]string{m.path}, m.Files()) }

// load is compile, except that it refuses a model with warnings if it is to be strict.
func (f *modelFlags) load(ctx context.Context, path string) (loadedModel, error) {
	model, err := f.compile(ctx, path)
	if err != nil {
		return model, err
	}
	return model, model.refuse(model.Warnings())
}

// compile reads and compiles a model. If ctx ends first, the error is errStopped.
func (f *modelFlags) compile(ctx context.Context, path string) (loadedModel, error) {
	var model *compile.Model
	err := untilStopped(ctx, "reading the model and its data", func() error {
		source, err := modelfile.Read(path)
		if err != nil {
			return err
		}
		file, err := lang.Parse(path, source)
		if err != nil && modelfile.IsData(path) {
			return notAModel(path)
		}
		if err != nil {
			return modelfile.WithTypeErrors(ctx, file, err)
		}
		model, err = compile.Compile(ctx, file, f.options)
		return err
	})
	if err != nil {
		return loadedModel{}, err
	}
	return loadedModel{model, path, f.strict}, nil
}

func notAModel(path string) error {
	return errors.New(withHint(path+" holds a table or a solution, not a model", "name the .asg file first"))
}

// readSolution reads a solution file of the model and prints its warnings.
func (m loadedModel) readSolution(ctx context.Context, c *console, path string, options compile.SolutionOptions) (*compile.Solution, error) {
	var solution *compile.Solution
	if err := untilStopped(ctx, "reading "+path, func() (err error) {
		solution, err = m.ReadSolution(ctx, path, options)
		return err
	}); err != nil {
		return nil, err
	}
	if err := m.refuse(solution.Warnings); err != nil {
		return nil, err
	}
	c.diagnose(solution.Warnings)
	return solution, nil
}
