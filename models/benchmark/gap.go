package main

import (
	"fmt"
	"math"
)

// gapCushion is added to the divisor of a gap. Without it, any miss of an
// optimum of 0 would be a gap of 100%, the same as finding nothing valid.
const gapCushion = 10

// worstGap is the gap of a run that found nothing valid. No gap is larger.
const worstGap = 1

// A figure sums up runs, in terms that can be compared across families. Both parts are from 0 to 1.
type figure struct {
	gap  float64
	time float64 // the share of the time limit that was used
}

func (f figure) String() string { return fmt.Sprintf("%.2f%% in %.0f%%", 100*f.gap, 100*f.time) }

// figures returns a figure for each variant's runs of a problem, which had
// limit seconds each. It is the mean over the seeds.
func (p problem) figures(variants []trials, limit float64) []figure {
	best := p.bestValue(variants)
	figures := make([]figure, len(variants))
	for i, runs := range variants {
		figures[i] = figure{
			gap:  runs.mean(func(run trial) float64 { return p.gap(run, best) }),
			time: runs.mean(func(run trial) float64 { return min(run.ended/limit, 1) }),
		}
	}
	return figures
}

// bestValue returns the best of the values that are known and those that the
// runs found. It is NaN if there are none, when no run needs it.
func (p problem) bestValue(variants []trials) float64 {
	values := p.reachable()
	for _, runs := range variants {
		for _, run := range runs.valid() {
			values = append(values, run.value)
		}
	}
	best := math.NaN()
	for i, value := range values {
		if i == 0 || p.lead(value, best) > 0 {
			best = value
		}
	}
	return best
}

// gap is the primal gap of Berthold (2013), with a cushion:
// |value - best| / (max(|value|, |best|) + gapCushion).
func (p problem) gap(run trial, best float64) float64 {
	switch {
	case !run.valid:
		return worstGap
	case p.lead(run.value, best) >= 0:
		return 0
	}
	divisor := max(math.Abs(run.value), math.Abs(best)) + gapCushion
	// Values of opposite signs can be further apart than the divisor.
	return min(math.Abs(run.value-best)/divisor, worstGap)
}

// columnMeans returns the mean of each column of one or more rows.
func columnMeans(rows [][]figure) []figure {
	means := make([]figure, len(rows[0]))
	for _, row := range rows {
		for i, f := range row {
			means[i].gap += f.gap / float64(len(rows))
			means[i].time += f.time / float64(len(rows))
		}
	}
	return means
}
