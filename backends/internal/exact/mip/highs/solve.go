package highs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"asgc/backends/internal/exact/linear"
)

// A Request is one objective to minimise.
type Request struct {
	Problem   *linear.Problem  // its own objectives are ignored
	Objective linear.Objective // the zero value asks for any solution
	Start     []int64          // a solution to begin from; ignored if nil or not feasible
	Seed      uint64
	Threads   int // for the native program only
	Limit     Limit

	// SkipPresolve turns presolve off, to get a second opinion on a doubtful answer.
	SkipPresolve bool

	// Improved and Bounded, which may be nil, are called on Solve's goroutine with
	// each better solution and each higher lower bound of Objective.
	Improved func(values []int64)
	Bounded  func(cost int64)

	// Warn, which may be nil, is told if the npm package takes over from a native program.
	Warn func(string)
}

// A Limit asks HiGHS to stop by itself. Unlike the end of the context, that leaves
// a Node process fit for the next request. The zero value sets no limit.
type Limit struct {
	Time time.Duration // which HiGHS may overrun
	Root bool          // stop before branching, which is a limit that does not depend on the clock
}

// A Status says how a solve ended.
type Status uint8

// The statuses.
const (
	Stopped Status = iota // by the limit, by the context, or just before its deadline
	Optimal
	Infeasible
)

// A Result is the outcome of a solve.
type Result struct {
	Status Status

	// Values is the last solution passed to Improved, or nil. HiGHS works in
	// floating point, so these rounded values may miss a row: have the
	// evaluator score the assignment that they stand for.
	Values []int64

	// Bound is the last value passed to Bounded, or math.MinInt64. If the
	// status is Optimal, it is the optimum.
	Bound int64
}

// Largest is the magnitude from which HiGHS refuses a coefficient. It is also
// about where float64 stops holding every whole number.
const Largest = 1e15

// ErrRange is the refusal of a problem whose numbers HiGHS cannot hold.
var ErrRange = errors.New("HiGHS cannot work with numbers of 10^15 or more; use smaller weights or fewer decimals, or another back end")

// Solve minimises the objective, with no gap allowed. The end of ctx is not an
// error. Even with an error, the result holds what was found until then.
func (s Solver) Solve(ctx context.Context, request Request) (Result, error) {
	if s.spare != nil && s.spare.inUse.Load() {
		return s.spare.solve(ctx, request)
	}
	result, err := s.solve(ctx, request)
	if err == nil || s.spare == nil || errors.Is(err, ErrRange) {
		return result, err
	}
	if s.spare.inUse.Store(true); request.Warn != nil {
		request.Warn(fmt.Sprintf("using %v in place of the one on PATH: %v", s.spare.Solver, err))
	}
	return s.spare.solve(ctx, request)
}

func (s Solver) solve(ctx context.Context, request Request) (Result, error) {
	t := newTask(request)
	var err error
	switch {
	case ctx.Err() != nil:
	case len(t.Problem.Variables) == 0:
		err = t.solveEmpty()
	case t.magnitude >= Largest:
		err = ErrRange
	case s.module == "":
		err = s.solveNative(ctx, t)
	default:
		err = s.solveUnderNode(ctx, t)
	}
	if ctx.Err() != nil {
		err = nil // the kill cut the output short
	}
	return t.result, err
}

// A task is a request being solved. It checks what HiGHS reports, and passes it on.
type task struct {
	Request
	reduced     linear.Objective // what HiGHS is given
	grain       int64
	magnitude   float64 // of the largest number that HiGHS is given
	coefficient float64 // the magnitude of the largest coefficient
	value       float64 // the magnitude of the largest bound of a variable
	result      Result
}

func newTask(request Request) *task {
	t := &task{Request: request, result: Result{Bound: math.MinInt64}}
	t.reduced, t.grain = request.Objective.Reduced()
	// HiGHS would repair a broken start by solving a restricted problem, and report that one's bounds.
	if t.Start != nil && t.Problem.Check(t.Start) != nil {
		t.Start = nil
	}
	measure := func(terms []linear.Term) {
		for _, term := range terms {
			t.coefficient = max(t.coefficient, math.Abs(float64(term.Coefficient)))
		}
	}
	measure(t.reduced.Terms)
	for _, row := range t.Problem.Rows {
		measure(row.Terms)
	}
	for _, v := range t.Problem.Variables {
		t.value = max(t.value, -float64(v.Low), float64(v.High))
	}
	t.magnitude = max(t.coefficient, t.value)
	return t
}

// seed returns the seed in the range that HiGHS accepts.
func (t *task) seed() uint64 { return t.Seed % math.MaxInt32 }

// tolerance returns how far HiGHS may let a value be from whole. The default,
// 1e-6, times a large coefficient would be enough to break a row. But a tolerance
// near the rounding error of the largest value makes HiGHS cut off solutions.
func (t *task) tolerance() float64 { return min(1e-6, max(1e-9, 0.1/t.coefficient, 1e-13*t.value)) }

// nodes returns the value of HiGHS's option mip_max_nodes.
func (t *task) nodes() int {
	if t.Limit.Root {
		return 1
	}
	return math.MaxInt32
}

// presolve returns the value of HiGHS's option of that name.
func (t *task) presolve() string {
	if t.SkipPresolve {
		return "off"
	}
	return "choose"
}

// solveEmpty stands in for HiGHS, which calls a problem without variables
// "empty" whether or not its rows hold.
func (t *task) solveEmpty() error {
	if t.Problem.Check(nil) != nil {
		return t.infeasible()
	}
	return t.optimal(nil)
}

// improve takes a solution.
func (t *task) improve(values []float64) error {
	if err := t.checkRoughly(values); err != nil {
		return fmt.Errorf("HiGHS gave a solution that is not one: %w", err)
	}
	rounded, same := make([]int64, len(values)), t.result.Values != nil
	for i, value := range values {
		v := t.Problem.Variables[i]
		rounded[i] = min(max(int64(math.Round(value)), v.Low), v.High)
		same = same && rounded[i] == t.result.Values[i]
	}
	if t.result.Values = rounded; !same && t.Improved != nil {
		t.Improved(rounded)
	}
	return nil
}

// checkRoughly tells nonsense from rounding error. Its comparisons fail on NaN.
func (t *task) checkRoughly(values []float64) error {
	const slack = 1e-3
	if len(values) != len(t.Problem.Variables) {
		return fmt.Errorf("got %d values, want %d", len(values), len(t.Problem.Variables))
	}
	within := func(value float64, low, high int64, size float64) bool {
		margin := slack + size*1e-6
		return value >= float64(low)-margin && value <= float64(high)+margin
	}
	for i, v := range t.Problem.Variables {
		value := values[i]
		if !within(value, v.Low, v.High, math.Abs(value)) || !v.Continuous && math.Abs(value-math.Round(value)) > slack {
			return fmt.Errorf("got %v for x%d, want a whole number from %d to %d", value, i, v.Low, v.High)
		}
	}
	for i, row := range t.Problem.Rows {
		if sum, size := sumOf(row.Terms, values); !within(sum, row.Low, row.High, size) {
			return fmt.Errorf("it breaks row %d, from %q", i, row.Origin)
		}
	}
	return nil
}

// sumOf returns the sum of the terms, and a size to which its error is proportional.
func sumOf(terms []linear.Term, values []float64) (sum, size float64) {
	for _, term := range terms {
		sum += float64(term.Coefficient) * values[term.Var]
		size += math.Abs(float64(term.Coefficient) * values[term.Var])
	}
	return sum, size
}

// bound takes a dual bound of the reduced objective, which may be infinite. The
// margin covers HiGHS's tolerances and the digits that its log leaves out.
func (t *task) bound(value float64) {
	low, high := t.Problem.Range(t.reduced.Terms)
	if value = math.Ceil(value - 1e-3 - 1e-7*math.Abs(value)); value >= float64(low) && value <= float64(high) {
		t.raise(int64(value))
	}
}

func (t *task) raise(reduced int64) {
	if cost := t.Objective.Constant + t.grain*reduced; cost > t.result.Bound {
		if t.result.Bound = cost; t.Bounded != nil {
			t.Bounded(cost)
		}
	}
}

// optimal takes the solution that HiGHS has proved best.
func (t *task) optimal(values []float64) error {
	if err := t.improve(values); err != nil {
		return err
	}
	sum, _ := sumOf(t.reduced.Terms, values)
	optimum := int64(math.Round(sum))
	if t.Problem.Check(t.result.Values) == nil {
		optimum = min(optimum, t.reduced.Value(t.result.Values))
	}
	cost := t.Objective.Constant + t.grain*optimum
	if cost < t.result.Bound || t.Start != nil && optimum > t.reduced.Value(t.Start) {
		return errors.New("HiGHS called a solution optimal that conflicts with its own bound or with the start it was given")
	}
	t.raise(optimum)
	t.result.Status = Optimal
	return nil
}

// infeasible takes HiGHS's word that there is no solution.
func (t *task) infeasible() error {
	if t.Start != nil || t.result.Values != nil {
		return errors.New("HiGHS called the problem infeasible, yet it has a solution")
	}
	t.result.Status = Infeasible
	return nil
}
