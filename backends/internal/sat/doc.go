// Package sat is the back end that asks a SAT solver for ever cheaper assignments.
//
// The model is grounded and encoded once. Each probe then adds a limit on one
// level's cost and runs the solver afresh, since DIMACS has no way to go on
// from an earlier run. A model lowers the best cost; "unsatisfiable" raises the
// bound. When they meet, the level is held there and the next one begins.
package sat
