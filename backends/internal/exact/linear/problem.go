package linear

import (
	"fmt"
	"math"

	"asgc/compile/ir"
)

// A Problem asks for whole values of its variables that keep to their bounds
// and to every row, and that minimise the objectives, the first above all.
//
// Within the variables' bounds, no sum of terms leaves ±2^62.
type Problem struct {
	Variables  []Variable
	Rows       []Row
	Objectives []Objective // one for each ir.Level; its value is the level's cost
}

// Terms returns the number of coefficients in all rows and objectives.
func (p *Problem) Terms() int {
	n := 0
	for _, row := range p.Rows {
		n += len(row.Terms)
	}
	for _, objective := range p.Objectives {
		n += len(objective.Terms)
	}
	return n
}

// A Var is an index into Problem.Variables.
type Var int32

// A Variable is a whole number from Low to High. Both bounds are finite.
type Variable struct {
	Name      string // for people: any text, not always unique, and "" unless names were asked for
	Low, High int64

	// Continuous says that a MIP solver need not keep the variable whole:
	// once the others are whole, a whole value is as good as any. The value
	// that such a solver reports for it may therefore be a fraction.
	Continuous bool
}

// Binary reports whether the variable is 0 or 1.
func (v Variable) Binary() bool { return v.Low == 0 && v.High == 1 }

// A Term is a multiple of a variable.
type Term struct {
	Var         Var
	Coefficient int64 // never 0
}

// The limits of a row that is open on one side.
const (
	NoLow  = math.MinInt64
	NoHigh = math.MaxInt64
)

// A Row keeps the sum of its terms between Low and High, both included. It may
// have no terms, and then holds or fails whatever the values.
type Row struct {
	Terms     []Term // in ascending order of Var, without repeats
	Low, High int64
	Origin    string // the name of the rule, goal or size that it comes from

	// Redundant marks a row that only tightens the continuous relaxation.
	// Leaving out all such rows changes neither feasibility nor any optimum.
	Redundant bool
}

// Holds reports whether the values, one for each variable, keep to the row.
func (r Row) Holds(values []int64) bool {
	sum := Sum(r.Terms, values)
	return r.Low <= sum && sum <= r.High
}

// An Objective is a sum to minimise.
//
// At values that keep to the rows it is never below the true cost of the
// assignment that they stand for, and some such values make it equal.
type Objective struct {
	Terms    []Term // in ascending order of Var, without repeats
	Constant int64
}

// Value returns the objective at the given values.
func (o Objective) Value(values []int64) int64 { return o.Constant + Sum(o.Terms, values) }

// Reduced returns an objective without a constant or a common factor, and its
// grain: o is o.Constant + grain*reduced.
func (o Objective) Reduced() (reduced Objective, grain int64) {
	for _, term := range o.Terms {
		grain = ir.GCD(grain, term.Coefficient)
	}
	for _, term := range o.Terms {
		reduced.Terms = append(reduced.Terms, Term{term.Var, term.Coefficient / grain})
	}
	return reduced, max(grain, 1)
}

// AtMost returns the row that keeps the objective at or under cost.
func (o Objective) AtMost(cost int64, origin string) Row {
	reduced, grain := o.Reduced()
	return Row{Terms: reduced.Terms, Low: NoLow, High: ir.FloorDiv(cost-o.Constant, grain), Origin: origin}
}

// Sum returns the sum of the terms at the given values.
func Sum(terms []Term, values []int64) int64 {
	var sum int64
	for _, term := range terms {
		sum += term.Coefficient * values[term.Var]
	}
	return sum
}

// Range returns the least and the greatest sum that the variables' bounds allow.
func (p *Problem) Range(terms []Term) (low, high int64) {
	for _, term := range terms {
		v := &p.Variables[term.Var]
		a, b := term.Coefficient*v.Low, term.Coefficient*v.High
		low, high = low+min(a, b), high+max(a, b)
	}
	return low, high
}

// Check returns an error that names the first bound or row that the values break.
func (p *Problem) Check(values []int64) error {
	if len(values) != len(p.Variables) {
		return fmt.Errorf("got %d values, want %d", len(values), len(p.Variables))
	}
	for i, v := range p.Variables {
		if values[i] < v.Low || values[i] > v.High {
			return fmt.Errorf("variable %d %s is %d, want %d to %d", i, v.Name, values[i], v.Low, v.High)
		}
	}
	for i, row := range p.Rows {
		if !row.Holds(values) {
			return fmt.Errorf("row %d, from %q, does not hold: its sum is %d", i, row.Origin, Sum(row.Terms, values))
		}
	}
	return nil
}
