package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/urfave/cli/v3"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/text"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/ir"
)

type solveFlags struct {
	model  modelFlags
	search searchFlags
	output solutionOutput
}

func solveCommand(c *console) *cli.Command {
	f := &solveFlags{}
	return &cli.Command{
		Name:      "solve",
		Usage:     "Find an assignment",
		ArgsUsage: "MODEL",
		Description: `  asgc solve judges.asg
  asgc solve judges.asg --data round2.xlsx --time-limit 10s --out panels.csv
  asgc solve judges.asg --keep panels.csv --pin chairs.csv
  asgc solve judges.asg --solutions 3 --differ 6
  asgc solve rounds.asg --set days=5 --backend tabu --format json`,
		Flags: slices.Concat(
			f.model.flags(),
			[]cli.Flag{f.search.backendFlag()},
			f.search.flags("end the whole process within `TIME`, such as 10s (default: when the search stalls)"),
			f.search.keepFlags(),
			f.search.solutionFlags(),
			f.output.flags(solutionFiles),
			[]cli.Flag{f.output.forFlag()},
		),
		Action: func(ctx context.Context, command *cli.Command) error {
			args, err := arguments(command)
			if err != nil {
				return err
			}
			if f.search.options.ChangeCost > 0 && f.search.keep == "" {
				return usageError(command, "--change-cost needs --keep")
			}
			if f.search.options.Differ > 0 && f.search.options.Solutions < 2 {
				return usageError(command, "--differ needs --solutions of at least 2")
			}
			return f.run(interruptible(ctx), c, args[0])
		},
	}
}

func (f *solveFlags) run(ctx context.Context, c *console, path string) error {
	if err := f.output.check([]string{path}); err != nil {
		return err
	}
	c.warn(f.search.unused()...)
	ctx, cancel := withProcessLimit(ctx, f.search.options.TimeLimit)
	defer cancel()
	solution, failure := f.solve(ctx, c, path)
	if errors.Is(failure, errStopped) {
		solution = &view.Solution{ModelPath: path, Model: &ir.Model{}, Result: &backends.Result{
			Status: backends.Unknown, Backend: cmp.Or(f.search.options.Backend, "auto"),
		}}
	}
	if solution == nil {
		return failure
	}
	countFromStart(solution.Result)
	c.warn(solution.Result.Warnings...)
	if f.output.format == "csv" && solution.Assignment == nil {
		// CSV has no place for a status.
		_ = text.Text(c.err, solution, c.errStyle) // there is nowhere left to report a failure
	} else if f.output.format == "csv" {
		_ = text.ChangesText(c.err, solution, c.errStyle) // nor has it one for the changes
	}
	unsent := f.output.deliver(c, solution, func(w io.Writer, s *view.Solution) error { return text.Text(w, s, c.outStyle) })
	return cmp.Or(errors.Join(failure, unsent), exitFor(solution.Result.Status))
}

// solve returns a solution, an error, or after a solver's failure both.
func (f *solveFlags) solve(ctx context.Context, c *console, path string) (*view.Solution, error) {
	model, err := f.model.load(ctx, path)
	if err != nil {
		return nil, err
	}
	c.diagnose(model.Warnings())
	inputs := f.search.inputs(model)
	if f.output.who != "" { // one person's part cannot stand in for a whole solution
		inputs = append(inputs, f.search.start, f.search.keep)
	}
	if err := cmp.Or(f.output.check(inputs), f.output.prepare(model.Checked())); err != nil {
		return nil, err
	}
	options, err := f.search.resolve(ctx, c, model)
	if err != nil {
		return nil, err
	}
	ids := view.Size(model.Checked())
	ctx, cancel := keepBack(ctx, time.Duration(ids)*printingTime+f.output.duration(ids))
	defer cancel()
	result, failure := backends.Solve(ctx, model.Model, options)
	c.clearProgress()
	if result == nil {
		return nil, failure
	}
	solution, err := view.NewSolution(path, model.Model, result)
	if err != nil {
		return nil, err
	}
	return solution.Only(f.output.person), failure
}

// countFromStart makes a result's times count from the start of the process.
func countFromStart(result *backends.Result) {
	before := time.Since(started).Seconds() - result.Seconds
	result.Seconds += before
	for i := range result.History {
		result.History[i].Seconds += before
	}
}
