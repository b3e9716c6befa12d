// Package export writes a model's linear form for other solvers to read: as LP
// or MPS for MIP solvers, as DIMACS CNF for SAT solvers, and as WCNF for MaxSAT
// solvers.
package export
