package export

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"asgc/backends/internal/exact/linear"
)

// objective returns the one objective that the file can hold. With several
// levels, each is weighted so that one step of it outweighs all below it.
func (e *exporter) objective() (linear.Objective, error) {
	switch len(e.problem.Objectives) {
	case 0:
		return linear.Objective{}, nil
	case 1:
		return e.problem.Objectives[0], nil
	}
	const exact = 1 << 53 // readers of LP and MPS hold numbers as float64
	e.note("The objective is the sum of the following, so a higher priority always wins.")
	coefficients := map[linear.Var]int64{}
	weight, magnitude := int64(1), 0.0
	for i, o := range slices.Backward(e.problem.Objectives) {
		reduced, grain := o.Reduced()
		low, high := e.problem.Range(reduced.Terms)
		if magnitude += float64(weight) * math.Max(math.Abs(float64(low)), math.Abs(float64(high))); magnitude >= exact {
			return linear.Objective{}, fmt.Errorf("the goals of priority %d and below span too many values to weigh them exactly in one objective; "+
				"export one priority at a time, leaving the other goals out with --off", e.model.Levels[i].Priority)
		}
		for _, term := range reduced.Terms {
			coefficients[term.Var] += weight * term.Coefficient
		}
		level := e.model.Levels[i]
		e.note("  %d * (%s %+d) / %d", weight, e.cost(i, fmt.Sprintf("the value of priority %d", level.Priority)), -o.Constant, grain)
		weight *= high - low + 1
	}
	var sum linear.Objective
	for _, v := range slices.Sorted(maps.Keys(coefficients)) {
		if coefficients[v] != 0 {
			sum.Terms = append(sum.Terms, linear.Term{Var: v, Coefficient: coefficients[v]})
		}
	}
	return sum, nil
}

// cost returns a formula for a level's cost, given one for its value.
func (e *exporter) cost(index int, value string) string {
	level := e.model.Levels[index]
	factor := level.Den
	if level.Maximize {
		factor = -factor
	}
	if factor == 1 {
		return value
	}
	return fmt.Sprintf("%d * %s", factor, value)
}
