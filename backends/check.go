package backends

import (
	"slices"
	"time"

	"asgc/backends/internal/run"
	"asgc/compile"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// Check scores an assignment. The status is Feasible if it keeps every rule and
// size, and otherwise Infeasible, with Result.Broken saying what it breaks. An
// id that the model does not have is an error.
func Check(model *compile.Model, assignments compile.Assignments) (*Result, error) {
	began := time.Now()
	a, err := model.Resolve(assignments)
	if err != nil {
		return nil, err
	}
	result := &Result{Status: Feasible, Backend: "check"}
	if err := run.Guard(func() error {
		report := eval.Score(model.Checked(), a)
		result.setScore(model, a, report)
		if !report.Valid() {
			result.Status, result.Broken = Infeasible, breaches(model.Checked(), a, report)
		}
		return nil
	}); err != nil {
		return nil, classify(err)
	}
	result.Seconds = time.Since(began).Seconds()
	return result, nil
}

// A verdict is a standing that the evaluator has confirmed.
type verdict struct {
	run.Standing
	report *eval.Report // of Best; nil without one
	broken []Breach     // by Closest
}

// verify scores a standing's assignment. Any disagreement between the evaluator
// and a back end, or between a proof and an answer, is an internal error.
func verify(m *ir.Model, s run.Standing) (verdict, error) {
	v := verdict{Standing: s}
	if err := s.Contradiction(); err != nil {
		return v, internalError("%w (by %s)", err, s.Best.Backend)
	}
	if err := run.Guard(func() error {
		if s.Best != nil {
			v.report = eval.Score(m, s.Best.Assignment)
			v.broken = breaches(m, s.Best.Assignment, v.report)
		} else if s.Closest != nil {
			v.broken = breaches(m, s.Closest, eval.Score(m, s.Closest))
		}
		return nil
	}); err != nil {
		return v, classify(err)
	}
	return v, v.disagreement()
}

func (v verdict) disagreement() error {
	switch {
	case v.Best == nil && v.Closest != nil && len(v.broken) == 0:
		return internalError("a back end rejected an assignment that breaks nothing")
	case v.Best == nil:
		return nil
	case repeatsAnItem(v.Best.Assignment):
		return internalError("%s put an item in one group twice", v.Best.Backend)
	case len(v.broken) > 0:
		return internalError("%s gave an assignment that breaks %q", v.Best.Backend, v.broken[0].Rule)
	case !slices.Equal(v.Best.Costs, v.report.Costs):
		return internalError("%s priced its assignment at %v, but the evaluator at %v", v.Best.Backend, v.Best.Costs, v.report.Costs)
	}
	return nil
}

func repeatsAnItem(a ir.Assignment) bool {
	for _, groups := range a {
		for _, items := range groups {
			for i := 1; i < len(items); i++ {
				if items[i] == items[i-1] {
					return true
				}
			}
		}
	}
	return false
}
