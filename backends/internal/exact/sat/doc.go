// Package sat is the back end that asks a SAT solver for ever cheaper assignments.
//
// The model is grounded and encoded once. Each probe then adds a limit on one
// level's cost and runs the solver afresh, since DIMACS has no way to go on
// from an earlier run. A model lowers the best cost; "unsatisfiable" raises the
// bound. When they meet, the level is held there and the next one begins.
//
// A probe that runs out of time is given up. Probes that keep most of the best
// answer then go on improving it; they prove nothing.
package sat
