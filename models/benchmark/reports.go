package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"asgc/backends"
)

// sampleCases has one case of each family, for comparing settings.
var sampleCases = []string{"P3-500", "5-5-12", "RA-3-24", "data_600", "RanReal_n240_ss_01", "d10100"}

// sampleSeconds is the time allowed for each of those comparisons.
const sampleSeconds = 5

// growthCases are series in which each case is ten times the size of the one before.
var growthCases = []string{"P1-50", "P1-500", "P1-5000", "P2-50", "P2-500", "P2-5000", "P3-50", "P3-500", "P3-5000",
	"data_100", "data_1000"}

var methods = []struct {
	name    string
	options backends.Options
}{
	{"tabu", backends.Options{Backend: "tabu"}},
	{"tabu, first improvement", backends.Options{Backend: "tabu", FirstImprovement: true}},
	{"tabu, random start", backends.Options{Backend: "tabu", RandomStart: true}},
	{"anneal", backends.Options{Backend: "anneal"}},
	{"anneal, best of 5", backends.Options{Backend: "anneal", BestOf: 5}},
	{"genetic", backends.Options{Backend: "genetic"}},
	{"descent", backends.Options{Backend: "descent"}},
	{"greedy", backends.Options{Backend: "greedy"}},
	{"auto", backends.Options{Backend: "auto"}},
}

// published prints a table for each family: asgc against print, the optimum and any rivals.
func (b *bench) published(ctx context.Context) error {
	for _, f := range families {
		problems := b.inFamily(f.name)
		header := []string{
			"Case", "Limit (s)", "asgc", "Found at (s)", "Found by",
			"In print", "Against print", "Optimum", "From optimum",
		}
		extras := extraColumns(problems)
		for _, c := range extras {
			header = append(header, c.heading)
		}
		direction := map[bool]string{false: " (lower is better)", true: " (higher is better)"}[f.maximize]
		t := b.table(f.title+direction, header...)
		for _, p := range problems {
			all, err := b.measure(ctx, p, p.seconds, b.options())
			if err != nil {
				return err
			}
			runs := all[0]
			cells := []string{
				p.name, number(p.seconds * b.scale), runs.value(), runs.foundAt(), runs.foundBy(),
				reference(p.published), p.against(runs, p.published), p.optimumCell(), p.fromOptimum(runs),
			}
			for _, c := range extras {
				cells = append(cells, c.cell(p))
			}
			t.row(cells...)
		}
	}
	return nil
}

// A column shows something that is known of each problem.
type column struct {
	heading string
	cell    func(problem) string
}

// extraColumns returns the columns that only some families have, if any of the problems fills them.
func extraColumns(problems []problem) []column {
	columns := []column{{"Best so far", func(p problem) string { return reference(p.record) }}}
	for i, name := range rivalNames {
		columns = append(columns, column{name, func(p problem) string { return p.rivals.all()[i].cell() }})
	}
	return slices.DeleteFunc(columns, func(c column) bool {
		return !slices.ContainsFunc(problems, func(p problem) bool { return c.cell(p) != "" })
	})
}

// methods prints the search methods against each other.
func (b *bench) methods(ctx context.Context) error {
	header, rows := []string{"Method"}, make([][]string, len(methods))
	var variants []backends.Options
	for i, method := range methods {
		method.options.Threads = b.threads
		variants, rows[i] = append(variants, method.options), []string{method.name}
	}
	for _, p := range b.named(sampleCases) {
		all, err := b.measure(ctx, p, sampleSeconds, variants...)
		if err != nil {
			return err
		}
		header = append(header, p.name)
		for i, runs := range all {
			cell := runs.value()
			if len(runs.valid()) > 0 {
				cell += " at " + runs.foundAt() + " s"
			}
			rows[i] = append(rows[i], cell)
		}
	}
	if len(header) > 1 {
		t := b.table(fmt.Sprintf("The methods, with %s s each", number(sampleSeconds*b.scale)), header...)
		for _, row := range rows {
			t.row(row...)
		}
	}
	return nil
}

// twoThreads prints one thread against two.
func (b *bench) twoThreads(ctx context.Context) error {
	t := b.table(fmt.Sprintf("One thread against two, with %s s each", number(sampleSeconds*b.scale)), "Case",
		"One thread", "Found at (s)", "Two threads", "Found at (s)")
	for _, p := range b.named(sampleCases) {
		all, err := b.measure(ctx, p, sampleSeconds,
			backends.Options{Backend: b.backend, Threads: 1}, backends.Options{Backend: b.backend, Threads: 2})
		if err != nil {
			return err
		}
		t.row(p.name, all[0].value(), all[0].foundAt(), all[1].value(), all[1].foundAt())
	}
	return nil
}

// growth prints what ten times the size costs.
func (b *bench) growth(ctx context.Context) error {
	t := b.table("Growth at ten times the size",
		"Case", "Compiled at (s)", "First valid at (s)", "Best at (s)", "From optimum", "Memory (MB)")
	for _, p := range b.named(growthCases) {
		all, err := b.measure(ctx, p, defaultSeconds, b.options())
		if err != nil {
			return err
		}
		runs := all[0]
		t.row(p.name, fixed(runs.mean(func(t trial) float64 { return t.compiled }), 3),
			fixed(runs.valid().mean(func(t trial) float64 { return t.first }), 3), runs.foundAt(),
			p.fromOptimum(runs), fixed(runs.mean(func(t trial) float64 { return t.megabytes }), 0))
	}
	return nil
}

func (b *bench) options() backends.Options {
	return backends.Options{Backend: b.backend, Threads: b.threads}
}

// inFamily returns those of the chosen problems that belong to a family.
func (b *bench) inFamily(name string) []problem {
	return slices.DeleteFunc(slices.Clone(b.problems), func(p problem) bool { return p.family != name })
}

// named returns those of the chosen problems that have one of the names, in the names' order.
func (b *bench) named(names []string) []problem {
	var problems []problem
	for _, name := range names {
		if i := slices.IndexFunc(b.problems, func(p problem) bool { return p.name == name }); i >= 0 {
			problems = append(problems, b.problems[i])
		}
	}
	return problems
}

// A table prints Markdown rows as they come, and nothing if none come.
type table struct {
	*bench
	opening string
}

func (b *bench) table(title string, header ...string) *table {
	return &table{b, fmt.Sprintf("\n### %s\n\n%s| --- |%s\n", title, line(header), strings.Repeat(" ---: |", len(header)-1))}
}

func (t *table) row(cells ...string) {
	fmt.Fprint(t.out, t.opening, line(cells))
	t.opening = ""
}

func line(cells []string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

func (ts trials) meanValue() float64 {
	return ts.valid().mean(func(t trial) float64 { return t.value })
}

// value gives the mean objective, and says so if some runs found no valid assignment.
func (ts trials) value() string {
	switch valid := len(ts.valid()); valid {
	case 0:
		return "none"
	case len(ts):
		return number(ts.meanValue())
	default:
		return fmt.Sprintf("%s (%d of %d runs)", number(ts.meanValue()), valid, len(ts))
	}
}

func (ts trials) foundAt() string {
	return fixed(ts.valid().mean(func(t trial) float64 { return t.best }), 3)
}

// foundBy names the methods that found the best assignments.
func (ts trials) foundBy() string {
	var methods []string
	for _, t := range ts.valid() {
		if !slices.Contains(methods, t.method) {
			methods = append(methods, t.method)
		}
	}
	return strings.Join(methods, ", ")
}

func (p problem) optimumCell() string {
	if !p.hasOptimum() {
		return ""
	}
	return number(p.optimum)
}

// fromOptimum gives the distance as a share, or as a difference from an optimum of zero.
func (p problem) fromOptimum(runs trials) string {
	switch {
	case p.optimum != 0 || !p.solved || len(runs.valid()) == 0:
		return p.against(runs, p.optimum)
	case runs.meanValue() == 0:
		return "equal"
	}
	return number(runs.meanValue()) + " worse"
}

// against says how the mean objective compares with a known value.
func (p problem) against(runs trials, other float64) string {
	if other == 0 || len(runs.valid()) == 0 {
		return ""
	}
	lead := p.lead(runs.meanValue(), other)
	if lead == 0 {
		return "equal"
	}
	percent := fixed(100*math.Abs(lead), 2)
	if percent == "0.00" {
		percent = "under 0.01"
	}
	if lead < 0 {
		return percent + "% worse"
	}
	return percent + "% better"
}

func reference(value float64) string {
	if value == 0 {
		return ""
	}
	return number(value)
}

func number(value float64) string {
	return strconv.FormatFloat(math.Round(value*1000)/1000, 'f', -1, 64)
}

func fixed(value float64, places int) string {
	if math.IsNaN(value) {
		return ""
	}
	return strconv.FormatFloat(value, 'f', places, 64)
}
