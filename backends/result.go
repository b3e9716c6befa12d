package backends

import (
	"math"

	"asgc/backends/internal/run"
	"asgc/compile"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A Status says how much is known.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"    // the assignment is valid and proved best
	Feasible   Status = "feasible"   // the assignment is valid
	Infeasible Status = "infeasible" // no assignment is valid; from Check, this one is not
	Unknown    Status = "unknown"    // no valid assignment was found, but there may be one
)

// Valid reports whether a result with this status holds a valid assignment.
func (s Status) Valid() bool { return s == Optimal || s == Feasible }

// A Result is the outcome of Solve or Check.
type Result struct {
	Status  Status
	Backend string // under auto, the one that found the answer
	Method  string // what found it within that back end, such as "tabu search"; empty if there is no answer

	// Assignments is nil if Solve found no valid one. Objective, Levels and
	// Goals then are empty too.
	Assignments compile.Assignments
	Objective   float64   // the first of Levels, or 0
	Levels      []float64 // each priority's value, highest first
	Goals       []Goal    // in the order written
	Figures     []Figure  // what the model shows, in the order written

	// Alternatives are the other assignments that Options.Solutions asks for, the
	// best first. Each has only its assignment, its score and its Changes from this one.
	Alternatives []*Result

	Bound *float64 // proved: no objective is better; nil if there is none
	Gap   *float64 // |Objective - Bound| over the larger of their magnitudes
	// Bounds has a bound, or nil, for each level. It is proved for the assignments
	// that are optimal at all higher levels. From Check it is empty.
	Bounds []*float64
	Open   *OpenLevel // nil unless Solve's status is Feasible and there are goals

	// Broken lists what the assignment given to Check breaks or, with the status
	// Unknown, what the closest attempt broke.
	Broken []Breach
	// Conflict says why Solve's status is Infeasible.
	Conflict *Conflict
	// Changes compares a valid assignment with Options.Keep, if that is set.
	Changes *Changes

	Seconds  float64
	Moves    int64    // the number of moves priced
	History  []Point  // the improvements, thinned if there were very many
	Warnings []string // such as an exact back end's failure under auto
}

// An OpenLevel is the highest level whose value is not proved best.
type OpenLevel struct {
	Index int // in Levels
	Value float64
	Bound *float64 // nil if there is none
	Gap   *float64 // from Value to Bound; nil if that is missing or trivial
}

// A Goal is a goal's weighted sum.
type Goal struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
}

// A Point is a moment at which a back end improved on the best answer.
type Point struct {
	Seconds   float64 `json:"seconds"`
	Objective float64 `json:"objective"`
	Backend   string  `json:"backend"`
}

// setScore fills in an assignment and what the evaluator says of it.
func (r *Result) setScore(model *compile.Model, a ir.Assignment, report *eval.Report) {
	m := model.Checked()
	r.Assignments = model.Assignments(a)
	for i, level := range m.Levels {
		r.Levels = append(r.Levels, level.Value(report.Costs[i]))
	}
	r.Objective, r.Figures = objective(m, report.Costs), figures(m, a)
	for i, rule := range m.Rules {
		if !rule.Verb.Hard() {
			r.Goals = append(r.Goals, Goal{rule.Name, report.Values[i].Float()})
		}
	}
}

func objective(m *ir.Model, costs []int64) float64 {
	if len(m.Levels) == 0 {
		return 0
	}
	return m.Levels[0].Value(costs[0])
}

func statusOf(s run.Standing) Status {
	switch {
	case s.Optimal():
		return Optimal
	case s.Best != nil:
		return Feasible
	case s.Infeasible:
		return Infeasible
	}
	return Unknown
}

// boundAndGap returns each only where it exists.
func boundAndGap(m *ir.Model, s run.Standing) (bound, gap *float64) {
	if len(m.Levels) == 0 || s.Infeasible || s.Bounds[0] == run.NoBound {
		return nil, nil
	}
	bound = new(objective(m, s.Bounds))
	if s.Best != nil {
		gap = new(relativeGap(objective(m, s.Best.Costs), *bound))
	}
	return bound, gap
}

// setBounds fills in what a standing proves.
func (r *Result) setBounds(m *ir.Model, s run.Standing) {
	r.Bound, r.Gap = boundAndGap(m, s)
	r.Bounds = levelBounds(m, s)
	r.Open = openLevel(levelValues(m, s.Best), r.Bounds)
}

// levelValues returns nil for nil.
func levelValues(m *ir.Model, answer *run.Answer) []float64 {
	var values []float64
	for i := 0; answer != nil && i < len(m.Levels); i++ {
		values = append(values, m.Levels[i].Value(answer.Costs[i]))
	}
	return values
}

func levelBounds(m *ir.Model, s run.Standing) []*float64 {
	bounds := make([]*float64, len(m.Levels))
	for i, level := range m.Levels {
		if !s.Infeasible && s.Bounds[i] != run.NoBound {
			bounds[i] = new(level.Value(s.Bounds[i]))
		}
	}
	return bounds
}

// trivialGap is the gap from which a bound tells a reader nothing: one of zero has a
// gap of 1, and one that only adds up each term's extreme often has nearly as much.
const trivialGap = 0.9

func openLevel(values []float64, bounds []*float64) *OpenLevel {
	for i, value := range values {
		open := &OpenLevel{Index: i, Value: value, Bound: bounds[i]}
		switch {
		case open.Bound == nil:
		case value == *open.Bound:
			continue
		case relativeGap(value, *open.Bound) < trivialGap:
			open.Gap = new(relativeGap(value, *open.Bound))
		}
		return open
	}
	return nil
}

func relativeGap(value, bound float64) float64 {
	if value == bound {
		return 0
	}
	return math.Abs(value-bound) / max(math.Abs(value), math.Abs(bound))
}
