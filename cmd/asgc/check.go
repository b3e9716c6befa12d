package main

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/urfave/cli/v3"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/text"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile"
)

type checkFlags struct {
	model  modelFlags
	output solutionOutput
	tables bool
}

func checkCommand(c *console) *cli.Command {
	f := &checkFlags{}
	return &cli.Command{
		Name:      "check",
		Usage:     "Check a model and its data, or score a solution and name what it breaks",
		ArgsUsage: "MODEL [SOLUTION]",
		Description: `  asgc check judges.asg
  asgc check judges.asg --tables
  asgc check judges.asg panels.csv
  asgc check judges.asg panels.csv --format json
  asgc check judges.asg panels.csv --for Ann --out ann.ics`,
		Flags: slices.Concat(f.model.flags(), f.output.flags(solutionFiles), []cli.Flag{
			f.output.forFlag(),
			&cli.BoolFlag{Name: "tables", Usage: "show how each table was understood: its header, columns, skipped rows and first rows", Destination: &f.tables},
		}),
		Action: func(ctx context.Context, command *cli.Command) error {
			args, err := arguments(command)
			if err != nil {
				return err
			}
			if args[1] == "" && (len(f.output.paths) > 0 || f.output.format == "csv") {
				return usageError(command, "--out and --format=csv need a SOLUTION")
			}
			if args[1] == "" && f.output.who != "" {
				return usageError(command, "--for needs a SOLUTION")
			}
			if f.tables && f.output.format != "text" {
				return usageError(command, "--tables prints text, so it cannot go with --format="+f.output.format)
			}
			return f.run(ctx, c, args[0], args[1])
		},
	}
}

func (f *checkFlags) run(ctx context.Context, c *console, modelPath, solutionPath string) error {
	model, err := f.model.compile(ctx, modelPath)
	if err == nil && f.tables {
		err = c.print(func(w io.Writer) error { return text.Readings(w, model.Checked(), c.outStyle) })
	}
	if err != nil {
		return err
	}
	if solutionPath == "" {
		return f.checkModel(ctx, c, model)
	}
	if err := model.refuse(model.Warnings()); err != nil {
		return err
	}
	c.diagnose(model.Warnings())
	if err := cmp.Or(f.output.check(append(model.inputs(), solutionPath)), f.output.prepare(model.Checked())); err != nil {
		return err
	}
	given, err := model.readSolution(ctx, c, solutionPath, compile.SolutionOptions{})
	if err != nil {
		return err
	}
	result, err := backends.Check(model.Model, given.Assignments)
	if err != nil {
		return err
	}
	solution, err := view.NewSolution(modelPath, model.Model, result)
	if err != nil {
		return err
	}
	solution = solution.Only(f.output.person)
	asText := func(w io.Writer, s *view.Solution) error { return text.CheckText(w, s, c.outStyle) }
	if f.output.format == "csv" && !result.Status.Valid() {
		_ = text.CheckText(c.err, solution, c.errStyle) // there is nowhere left to report a failure
	}
	return cmp.Or(f.output.deliver(c, solution, asText), exitFor(result.Status))
}

// checkModel reports on a model that has compiled.
func (f *checkFlags) checkModel(ctx context.Context, c *console, model loadedModel) error {
	result := &backends.Result{Status: backends.Unknown, Backend: "check"}
	warnings := model.Review(ctx)
	if err := model.refuse(warnings); err != nil {
		return err
	}
	c.diagnose(warnings)
	for _, warning := range warnings {
		result.Warnings = append(result.Warnings, warning.Error())
	}
	countFromStart(result)
	solution := &view.Solution{ModelPath: model.path, Model: model.Checked(), Result: result}
	return f.output.deliver(c, solution, func(w io.Writer, s *view.Solution) error {
		return text.ModelText(w, s.ModelPath, s.Model, c.outStyle)
	})
}
