// Package ground turns a model into an integer linear program.
package ground

import (
	"context"
	"errors"

	"asgc/backends/internal/linear"
	"asgc/compile/ir"
)

// Options adjust grounding.
type Options struct {
	Backend      string // who refuses, in a *run.TooLargeError
	Limit        int    // the greatest Size.Terms to accept; 0 for DefaultLimit
	KeepSymmetry bool   // leave out the rows that break symmetry
	Names        bool   // give the variables names
}

// DefaultLimit is the most terms that a form may have.
const DefaultLimit = 20_000_000

// A Size is an estimate of how large a model's linear form is.
type Size struct {
	Pairs   int64  // the (item, group) pairs
	Terms   int64  // the coefficients in all rows and objectives
	Largest string // the part with the most, such as `rule "time to travel"`
}

// Estimate sizes the linear form of m without building it.
func Estimate(m *ir.Model) Size { return Size{} }

// A Form is a model's linear program, with the way there and back.
type Form struct {
	Problem *linear.Problem
}

// Build grounds m. It returns a *run.TooLargeError past the limit, and ctx's
// error once ctx ends.
func Build(ctx context.Context, m *ir.Model, options Options) (*Form, error) {
	return nil, errors.ErrUnsupported
}

// Assignment reads the assignment from the values of all variables.
func (f *Form) Assignment(values []int64) ir.Assignment { return nil }

// Values returns values that keep to every row and stand for a, or for a mirror
// image of it that costs the same. It reports false if a is not valid.
func (f *Form) Values(a ir.Assignment) ([]int64, bool) { return nil, false }
