// Package mip is the back end that solves a model's linear form with HiGHS.
//
// HiGHS works in floating point, and a model's costs are exact. So it is given
// only rows with small coefficients, and wide variables in digits. The evaluator
// scores whatever it finds, and its word counts as a proof only where the numbers
// are small enough for that.
package mip
