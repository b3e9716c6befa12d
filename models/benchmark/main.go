package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "benchmark:", err)
		os.Exit(1)
	}
}

// A bench is the settings of one run of the program.
type bench struct {
	problems   []problem
	handPicked bool     // --only chose the problems
	without    []string // the mechanisms to switch off, one at a time
	seeds      []uint64
	scale      float64 // multiplies every time limit
	backend    string
	threads    int
	out        io.Writer
	notes      io.Writer // for what is left out
}

// reports are the tables that --tables can name.
var reports = map[string]func(*bench, context.Context) error{
	"published":  (*bench).published,
	"methods":    (*bench).methods,
	"threads":    (*bench).twoThreads,
	"growth":     (*bench).growth,
	"mechanisms": (*bench).mechanisms,
}

func run(ctx context.Context, arguments []string, out, notes io.Writer) error {
	const defaultTables = "published,methods,threads,growth"
	const allTables = defaultTables + ",mechanisms"
	b := &bench{out: out, notes: notes}
	flags := flag.NewFlagSet("benchmark", flag.ContinueOnError)
	flags.SetOutput(notes)
	data := flags.String("data", "", "a `folder` with a subfolder for each published family")
	tables := flags.String("tables", defaultTables, "the `tables` to print, of "+allTables)
	only := flags.String("only", "", "run only these `cases`: families, names, or patterns such as P?-500")
	seeds := flags.String("seeds", "1", "run each case once with each of these `seeds`, such as 1,2,3")
	off := flags.String("without", "", "in the mechanisms table, switch off each of these `mechanisms` in turn")
	write := flags.String("write", "", "write each case's model and tables under this `folder`, and measure nothing")
	flags.Float64Var(&b.scale, "time-scale", 1, "multiply every time limit by this `factor`")
	flags.StringVar(&b.backend, "backend", "tabu", "the back end, for every table but methods")
	flags.IntVar(&b.threads, "threads", runtime.GOMAXPROCS(0), "the `number` of threads, for every table but threads")
	if err := flags.Parse(arguments); err != nil {
		return err
	}
	switch {
	case flags.NArg() > 0:
		return fmt.Errorf("got the argument %q, want only flags; name a folder with --data", flags.Arg(0))
	case !(b.scale > 0):
		return fmt.Errorf("--time-scale: got %v, want a positive number", b.scale)
	case *off != "" && !slices.Contains(strings.Split(*tables, ","), "mechanisms"):
		return errors.New("--without is only for the mechanisms table; add --tables mechanisms")
	}
	for text := range strings.SplitSeq(*seeds, ",") {
		seed, err := strconv.ParseUint(text, 10, 64)
		if err != nil {
			return fmt.Errorf("--seeds: got %q, want a whole number", text)
		}
		b.seeds = append(b.seeds, seed)
	}
	for name := range strings.SplitSeq(*tables, ",") {
		if reports[name] == nil {
			return fmt.Errorf("--tables: got %q, want some of %s", name, allTables)
		}
	}
	var err error
	if b.without, err = parseMechanisms(*off); err != nil {
		return err
	}
	problems, err := gather(*data, notes)
	if err != nil {
		return err
	}
	if b.problems, err = choose(problems, *only); err != nil {
		return err
	}
	b.handPicked = *only != ""
	if *write != "" {
		return writeCases(b.problems, *write)
	}
	fmt.Fprintf(out, "%s on %s/%s with %d cores; back end %s, %d threads, seeds %s, time scale %v.\n",
		runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.backend, b.threads, *seeds, b.scale)
	for name := range strings.SplitSeq(*tables, ",") {
		if err := reports[name](b, ctx); err != nil {
			return err
		}
	}
	return nil
}

// choose keeps the problems whose family or name matches one of the patterns.
func choose(problems []problem, patterns string) ([]problem, error) {
	if patterns == "" {
		return problems, nil
	}
	chosen := map[string]bool{}
	for pattern := range strings.SplitSeq(patterns, ",") {
		found := false
		for _, p := range problems {
			if matches, _ := path.Match(pattern, p.name); matches || pattern == p.family {
				chosen[p.name], found = true, true
			}
		}
		if !found {
			return nil, fmt.Errorf("--only: no family or case matches %q", pattern)
		}
	}
	return slices.DeleteFunc(problems, func(p problem) bool { return !chosen[p.name] }), nil
}

// writeCases gives each problem a folder that asgc solve can be run in.
func writeCases(problems []problem, root string) error {
	for _, p := range problems {
		folder := filepath.Join(root, p.family, p.name)
		t, err := p.load()
		if err != nil {
			return err
		}
		source, err := modelSource(p.family)
		if err != nil {
			return err
		}
		if err := os.MkdirAll(folder, 0o755); err != nil {
			return err
		}
		if err := errors.Join(t.write(folder), os.WriteFile(filepath.Join(folder, p.family+".asg"), source, 0o644)); err != nil {
			return err
		}
	}
	return nil
}
