// Package compile checks a parsed model, reads its tables, and makes the Model
// that back ends solve. It knows no solver.
package compile
