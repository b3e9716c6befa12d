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
	"asgc/compile"
)

type explainFlags struct {
	model   modelFlags
	search  searchFlags
	options backends.ExplainOptions
	plan    bool
	format  string
}

func explainCommand(c *console) *cli.Command {
	f := &explainFlags{}
	return &cli.Command{
		Name:      "explain",
		Usage:     "Say why there is no solution, or why a solution is as it is",
		ArgsUsage: "MODEL [SOLUTION]",
		Description: `  asgc explain judges.asg
  asgc explain judges.asg panels.csv
  asgc explain judges.asg panels.csv --why Ann --not M7
  asgc explain judges.asg --plan`,
		Flags: slices.Concat(
			[]cli.Flag{
				textFlag("why", "ask what it would take to move the item with this `ID`", &f.options.Why),
				textFlag("not", "with --why, ask why the item is not in the group with this `ID`", &f.options.Not),
				textFlag("assign", "with --why, the `NAME` of the assign, such as Match.panel, if the ids fit several", &f.options.Assign),
				&cli.BoolFlag{Name: "plan", Usage: "show the search's kernels, rewrites, moves and relaxations, and what will slow it", Destination: &f.plan},
				choiceFlag("format", "print this `FORMAT`: text or json (default: text)", &f.format, "text", "json"),
			},
			f.model.flags(),
			[]cli.Flag{f.search.backendFlag()},
			f.search.flags("end the whole process within `TIME`, such as 10s (default: as solve, then up to 20s to explain)"),
		),
		Action: func(ctx context.Context, command *cli.Command) error {
			args, err := arguments(command)
			switch {
			case err != nil:
				return err
			case f.options.Why == "" && (f.options.Not != "" || f.options.Assign != ""):
				return usageError(command, "--not and --assign need --why")
			case f.plan && (args[1] != "" || f.options.Why != ""):
				return usageError(command, "--plan takes no SOLUTION and no --why")
			}
			return f.run(interruptible(ctx), c, args[0], args[1])
		},
	}
}

func (f *explainFlags) run(ctx context.Context, c *console, modelPath, solutionPath string) error {
	ctx, cancel := withProcessLimit(ctx, f.search.options.TimeLimit)
	defer cancel()
	model, err := f.model.load(ctx, modelPath)
	if err != nil {
		return err
	}
	c.diagnose(model.Warnings())
	if f.plan {
		return f.showPlan(ctx, c, model)
	}
	if f.options.Options, err = f.search.resolve(ctx, c, model); err != nil {
		return err
	}
	if solutionPath != "" {
		given, err := model.readSolution(ctx, c, solutionPath, compile.SolutionOptions{})
		if err != nil {
			return err
		}
		f.options.Solution = given.Assignments
	}
	return f.explain(ctx, c, model)
}

func (f *explainFlags) explain(ctx context.Context, c *console, model loadedModel) error {
	// There may be two assignments to print.
	ctx, cancel := keepBack(ctx, 2*time.Duration(view.Size(model.Checked()))*printingTime)
	defer cancel()
	explanation, failure := backends.Explain(ctx, model.Model, f.options)
	if explanation == nil {
		return failure
	}
	x, err := text.NewExplanation(model.path, model.Model, explanation, f.options.Solution != nil)
	if err != nil {
		return err
	}
	countFromStart(x.Result)
	c.warn(x.Result.Warnings...)
	if x.Alternative != nil {
		c.warn(x.Alternative.Warnings...)
	}
	unsent := c.print(func(w io.Writer) error {
		if f.format == "json" {
			return text.ExplanationJSON(w, x)
		}
		return text.ExplanationText(w, x, c.outStyle)
	})
	return cmp.Or(errors.Join(failure, unsent), exitFor(x.Result.Status))
}

func (f *explainFlags) showPlan(ctx context.Context, c *console, model loadedModel) error {
	var plan *backends.SearchPlan
	if err := untilStopped(ctx, "compiling the rules", func() (err error) {
		plan, err = backends.PlanSearch(ctx, model.Model)
		return err
	}); err != nil {
		return err
	}
	c.warn(text.PlanWarnings(plan)...)
	return c.print(func(w io.Writer) error {
		if f.format == "json" {
			return text.PlanJSON(w, plan)
		}
		return text.PlanText(w, plan, c.outStyle)
	})
}
