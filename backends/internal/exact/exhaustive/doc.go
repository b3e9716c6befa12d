// Package exhaustive is the back end that backtracks over every assignment,
// with propagation and branch and bound.
//
// It unrolls a model into a circuit whose inputs are the (item, group) pairs
// and whose gates each hold an interval. Deciding a pair narrows the intervals
// above it, and rules, sizes and the best cost so far narrow those below them.
//
// The circuit only prunes: the evaluator scores every assignment that is left.
// So what no gate expresses can be an input that is never decided, and the
// package shares no lowering with the other exact back ends, which it checks.
package exhaustive
