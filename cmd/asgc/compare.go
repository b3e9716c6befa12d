package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/text"
	"asgc/cmd/asgc/internal/output/view"
)

type compareFlags struct {
	model    modelFlags
	search   searchFlags
	output   outputFlags[*text.Comparison]
	backends []string
	runs     int
}

func compareCommand(c *console) *cli.Command {
	f := &compareFlags{runs: 3}
	return &cli.Command{
		Name:      "compare",
		Usage:     "Run several back ends on one model and tabulate how they do",
		ArgsUsage: "MODEL",
		Description: `  asgc compare juries.asg
  asgc compare juries.asg --backends mip,tabu,anneal --runs 5 --time-limit 2s
  asgc compare juries.asg --format csv`,
		Flags: slices.Concat(
			f.model.flags(),
			[]cli.Flag{
				newFlag("backends", "the `NAMES` of back ends, with commas between (default: all but auto and exhaustive)", f.addBackends, backends.Names()...),
				countFlag("runs", "run each search `N` times, with successive seeds (default: 3)", &f.runs),
			},
			f.search.flags("give each run this `TIME` (default: a search ends when it stalls, an exact back end after 10s)"),
			f.output.flags(comparisonFiles),
		),
		Action: func(ctx context.Context, command *cli.Command) error {
			args, err := arguments(command)
			if err != nil {
				return err
			}
			return f.run(interruptible(ctx), c, args[0])
		},
	}
}

func (f *compareFlags) addBackends(list string) error {
	for name := range strings.SplitSeq(list, ",") {
		name = strings.TrimSpace(name)
		if err := checkChoice(name, backends.Names()); err != nil {
			return err
		}
		if !slices.Contains(f.backends, name) {
			f.backends = append(f.backends, name)
		}
	}
	return nil
}

func (f *compareFlags) run(ctx context.Context, c *console, path string) error {
	model, err := f.model.load(ctx, path)
	if err != nil {
		return err
	}
	c.diagnose(model.Warnings())
	if err := f.output.check(f.search.inputs(model)); err != nil {
		return err
	}
	options, err := f.search.resolve(ctx, c, model)
	if err != nil {
		return err
	}
	table, failure := backends.Compare(ctx, model.Model, backends.CompareOptions{Options: options, Backends: f.backends, Runs: f.runs})
	if table == nil {
		return failure
	}
	best, err := view.NewSolution(path, model.Model, table.Best)
	if err != nil {
		return err
	}
	c.warn(table.Warnings...)
	comparison := &text.Comparison{Comparison: table, Solution: best}
	var unsaved error
	if ctx.Err() == nil || best.Assignment != nil {
		unsaved = f.output.save(c, comparison, best.Assignment != nil)
	}
	asText := func(w io.Writer, table *text.Comparison) error { return text.ComparisonText(w, table, c.outStyle) }
	unsent := f.output.print(c, comparison, asText, text.ComparisonJSON, text.ComparisonCSV)
	return cmp.Or(errors.Join(failure, unsaved, unsent), exitFor(table.Best.Status))
}
