package backends

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"asgc/backends/internal/run"
	"asgc/compile"
)

// exactLimit is the time that Compare gives an exact back end unless told otherwise.
const exactLimit = 10 * time.Second

// CompareOptions says which back ends to compare, and how.
type CompareOptions struct {
	// Options applies to each run, except for Backend. The runs of a back end
	// take the seeds from Seed upwards. Without a TimeLimit, a search ends when
	// it stalls and an exact back end after ten seconds.
	Options
	// Backends are run in order; without any, all but auto and exhaustive are.
	Backends []string
	// Runs is how often each search runs; 0 means once. An exact back end runs once.
	Runs int
}

// A Comparison is how several back ends did on one model.
type Comparison struct {
	Rows []Row
	// Best is the best answer of any run, with the strongest proof of any run.
	Best     *Result
	Warnings []string
}

// A Row is how one back end did.
type Row struct {
	Backend string
	Runs    []*Result
	Best    *Result // the best of Runs; nil if there were none
	// Err is why the back end could not run or did not finish: ErrSolver or ErrTooLarge.
	Err error

	// These count only runs with a valid assignment.
	Mean       float64  // of the objective
	Gap        *float64 // from Best to the comparison's bound
	Hits       int      // the runs that equal the comparison's best at every level
	TimeToBest float64  // the mean seconds to their last improvement, of the runs that equal Best
}

// A series is one back end's runs.
type series struct {
	name     string
	outcomes []*outcome
	err      error
}

// Compare runs back ends one after another, none knowing what the others found.
// A solver that is missing or fails, or a model that is too large, is noted in
// its row. Back ends that contradict each other are ErrInternal. When ctx ends,
// Compare returns the runs made so far.
//
// If no back end could run at all, it returns both the rows and the first of their errors.
func Compare(ctx context.Context, model *compile.Model, options CompareOptions) (*Comparison, error) {
	entries, err := options.entries()
	if err != nil {
		return nil, err
	}
	return compare(ctx, model, entries, options)
}

func compare(ctx context.Context, model *compile.Model, entries []entry, options CompareOptions) (*Comparison, error) {
	var all []series
	for _, entry := range entries {
		if ctx.Err() != nil {
			break
		}
		s, err := runSeries(ctx, model, entry, options)
		if err != nil {
			return nil, err
		}
		all = append(all, s)
	}
	return tabulate(model, all)
}

func (o CompareOptions) entries() ([]entry, error) {
	if o.Runs < 0 {
		return nil, fmt.Errorf("got %d runs, want at least 1", o.Runs)
	}
	if len(o.Backends) == 0 {
		return slices.DeleteFunc(table(), func(e entry) bool { return e.name == autoName || e.name == exhaustiveName }), nil
	}
	entries := make([]entry, len(o.Backends))
	for i, name := range o.Backends {
		var err error
		if entries[i], err = lookUp(name); err != nil {
			return nil, err
		}
	}
	return entries, nil
}

func runSeries(ctx context.Context, model *compile.Model, entry entry, compared CompareOptions) (series, error) {
	s, options, runs := series{name: entry.name}, compared.Options, max(compared.Runs, 1)
	if entry.exact {
		options.TimeLimit, runs = cmp.Or(options.TimeLimit, exactLimit), 1
	}
	for ; runs > 0 && s.err == nil && ctx.Err() == nil; runs-- {
		o, err := entry.runOnce(ctx, model, options)
		if errors.Is(err, ErrTooLarge) {
			s.err = err
			break
		} else if err != nil {
			return s, err
		}
		if s.err = o.failure; s.err == nil || o.Best != nil {
			s.outcomes = append(s.outcomes, o)
		}
		options.Seed++
	}
	return s, nil
}

func tabulate(model *compile.Model, all []series) (*Comparison, error) {
	overall, err := combine(len(model.Checked().Levels), all)
	if err != nil {
		return nil, err
	}
	comparison := &Comparison{Best: overall.result(model)}
	for _, s := range all {
		row := s.row(model, overall.Standing)
		for _, result := range row.Runs {
			comparison.Warnings = append(comparison.Warnings, result.Warnings...)
		}
		comparison.Rows = append(comparison.Rows, row)
	}
	slices.Sort(comparison.Warnings)
	comparison.Warnings = slices.Compact(comparison.Warnings)
	if len(all) > 0 && !slices.ContainsFunc(all, func(s series) bool { return len(s.outcomes) > 0 }) {
		return comparison, all[0].err
	}
	return comparison, nil
}

// combine returns the best outcome with every run's proofs, after checking the
// proofs against that answer.
func combine(levels int, all []series) (outcome, error) {
	var outcomes []*outcome
	for _, s := range all {
		outcomes = append(outcomes, s.outcomes...)
	}
	var overall outcome
	if len(outcomes) > 0 {
		overall = *slices.MinFunc(outcomes, byMerit)
	}
	overall.Bounds = slices.Repeat([]int64{run.NoBound}, levels)
	for _, s := range all {
		for _, o := range s.outcomes {
			for level, bound := range o.Bounds {
				overall.Bounds[level] = max(overall.Bounds[level], bound)
			}
			overall.Infeasible = overall.Infeasible || o.Infeasible
			if err := overall.Contradiction(); err != nil {
				return overall, internalError("%s and %s contradict each other: %w", s.name, overall.backend, err)
			}
		}
	}
	return overall, nil
}

// byMerit orders outcomes by their answers, the best first, and then by their proofs.
func byMerit(a, b *outcome) int {
	if a.Best != nil && b.Best != nil {
		if order := slices.Compare(a.Best.Costs, b.Best.Costs); order != 0 {
			return order
		}
	}
	ranks := []Status{Optimal, Feasible, Infeasible, Unknown}
	return slices.Index(ranks, statusOf(a.Standing)) - slices.Index(ranks, statusOf(b.Standing))
}

func (s series) row(model *compile.Model, overall run.Standing) Row {
	row := Row{Backend: s.name, Err: s.err}
	if len(s.outcomes) == 0 {
		return row
	}
	for _, o := range s.outcomes {
		row.Runs = append(row.Runs, o.result(model))
	}
	best := slices.MinFunc(s.outcomes, byMerit)
	row.Best = row.Runs[slices.Index(s.outcomes, best)]
	if best.Best == nil {
		return row
	}
	var excesses, times []float64
	for i, o := range s.outcomes {
		if o.Best == nil {
			continue
		}
		excesses = append(excesses, row.Runs[i].Objective-row.Best.Objective)
		if slices.Equal(o.Best.Costs, overall.Best.Costs) {
			row.Hits++
		}
		if slices.Equal(o.Best.Costs, best.Best.Costs) {
			times = append(times, o.timeToBest())
		}
	}
	// Averaging the differences makes the mean of equal runs exactly their value.
	row.Mean, row.TimeToBest = row.Best.Objective+mean(excesses), mean(times)
	_, row.Gap = boundAndGap(model.Checked(), run.Standing{Best: best.Best, Bounds: overall.Bounds})
	return row
}

func (o *outcome) timeToBest() float64 {
	if len(o.history) == 0 {
		return o.elapsed.Seconds()
	}
	return o.history[len(o.history)-1].Seconds
}

func mean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}
