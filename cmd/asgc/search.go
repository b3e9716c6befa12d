package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/urfave/cli/v3"

	"asgc/backends"
	"asgc/compile"
)

// searchFlags are the flags of every command that runs back ends.
type searchFlags struct {
	options      backends.Options
	start        string
	pin          string
	keep         string
	improvement  string
	construction string
}

// flags returns the flags, with the given words on what the time limit covers.
func (f *searchFlags) flags(timeLimitUsage string) []cli.Flag {
	o := &f.options
	o.Seed = 1
	return []cli.Flag{
		durationFlag("time-limit", timeLimitUsage, &o.TimeLimit),
		numberFlag("target", "stop on reaching this objective `VALUE` or a better one", &o.Target),
		newFlag("seed", "the `NUMBER` that starts the random choices (default: 1)", f.setSeed),
		countFlag("threads", "use `N` threads (default: all cores)", &o.Threads),
		countFlag("max-moves", "stop after pricing `N` moves, for an answer that can be repeated", &o.MaxMoves),
		textFlag("start", "begin from the solution in `FILE`", &f.start),
		textFlag("pin", "fix the pairs in `FILE`, and forbid those that it marks as forbidden", &f.pin),
		choiceFlag("improvement", "`WHICH` improving move tabu takes: best or first", &f.improvement, "best", "first"),
		choiceFlag("construction", "`HOW` a search builds its start: greedy or random", &f.construction, "greedy", "random"),
		countFlag("best-of", "anneal tries the best of `K` random neighbours", &o.BestOf),
		textFlag("highs", "the `PATH` of a native HiGHS", &o.HiGHS),
		textFlag("sat-solver", "the `NAME` or path of a SAT solver: gini, cadical, kissat or gophersat", &o.SATSolver,
			"gini", "cadical", "kissat", "gophersat"),
	}
}

func (f *searchFlags) backendFlag() cli.Flag {
	names := backends.Names()
	return choiceFlag("backend", "the `NAME` of a back end: "+oneOf(names)+" (default: auto)", &f.options.Backend, names...)
}

// keepFlags returns the flags for staying close to an old solution.
func (f *searchFlags) keepFlags() []cli.Flag {
	return []cli.Flag{
		textFlag("keep", "change as few pairs of the solution in `FILE` as possible, and list the changes", &f.keep),
		newFlag("change-cost", "with --keep, let each changed pair cost `VALUE` in the objective (default: fewest changes first)", f.setChangeCost),
	}
}

// solutionFlags returns the flags for asking for several solutions.
func (f *searchFlags) solutionFlags() []cli.Flag {
	return []cli.Flag{
		countFlag("solutions", "find up to `N` different plans, and list how the others differ from the best", &f.options.Solutions),
		countFlag("differ", "with --solutions, make any two plans differ in at least `K` pairs (default: 1)", &f.options.Differ),
	}
}

func (f *searchFlags) setChangeCost(text string) (err error) {
	if f.options.ChangeCost, err = strconv.ParseFloat(text, 64); err != nil || !(f.options.ChangeCost > 0) {
		return errors.New("want a positive number")
	}
	return nil
}

func (f *searchFlags) setSeed(text string) (err error) {
	if f.options.Seed, err = strconv.ParseUint(text, 10, 64); err != nil {
		return errors.New("want a whole number, at least 0")
	}
	return nil
}

// unused warns of the flags that the chosen back end does not look at.
func (f *searchFlags) unused() []string {
	backend := cmp.Or(f.options.Backend, "auto")
	exact := slices.Contains([]string{"mip", "sat", "exhaustive"}, backend)
	var warnings []string
	warnIf := func(idle bool, flag string) {
		if idle {
			warnings = append(warnings, fmt.Sprintf("%s has no effect on the %s back end", flag, backend))
		}
	}
	warnIf(f.options.BestOf > 0 && backend != "anneal", "--best-of")
	warnIf(f.improvement != "" && backend != "tabu" && backend != "auto", "--improvement")
	warnIf(f.construction != "" && exact, "--construction")
	warnIf(f.options.MaxMoves > 0 && exact, "--max-moves")
	return warnings
}

// resolve returns the options for a model, reading the files that the flags name.
func (f *searchFlags) resolve(ctx context.Context, c *console, model loadedModel) (backends.Options, error) {
	options := f.options
	options.Threads = cmp.Or(options.Threads, spareProcessor())
	options.FirstImprovement = f.improvement == "first"
	options.RandomStart = f.construction == "random"
	options.Progress, options.Warn = c.showProgress(), func(message string) { c.warn(message) }
	if f.start != "" {
		start, err := model.readSolution(ctx, c, f.start, compile.SolutionOptions{Lenient: true})
		if err != nil {
			return options, err
		}
		options.Start = start.Assignments
	}
	var err error
	if f.pin != "" {
		options.Pins, err = model.readSolution(ctx, c, f.pin, compile.SolutionOptions{Pins: true})
	}
	if f.keep != "" && err == nil {
		options.Keep, err = model.readSolution(ctx, c, f.keep, compile.SolutionOptions{Lenient: true})
	}
	return options, err
}

// inputs returns the files that no output may replace. A solution to start from
// or to keep may be, since the new one stands in for it.
func (f *searchFlags) inputs(model loadedModel) []string {
	if f.pin == "" {
		return model.inputs()
	}
	return append(model.inputs(), f.pin)
}
