// Package lift compiles a model for local search.
//
// It never makes a node for each (item, group) pair. Each rule is first
// rewritten as a sum of terms, every one a product of data, memberships and at
// most one other decided factor, so that different spellings of a rule come out
// the same. A term's shape then picks its kernel:
//
//	one membership, in a hard rule     admissibility: a bit for each pair
//	one membership                     a weight for each pair
//	two memberships with one owner     a pair sum
//	neighbours in a decided set        a sequence
//	two memberships with two owners    a pair product: weights of links times distances
//	a function of meetings             a counter for each pair of items
//	a function of one count by class   a counter for each owner and class
//
// What is left becomes a graph of small formulas over sums, tallies, extremes
// and the kernels above. A part that fits none of these is handed to the
// evaluator, which rescores that part alone when a set that it read changes.
//
// Look-ups, equalities and memberships have their usual value for most pairs. Only
// the exceptions are visited, so a sparse model is lifted in time for its data.
//
// A broken rule costs its distance from holding, and a goal without a slope gets a
// guide that has one.
//
// The result is plain data; package state keeps it up to date under moves. Its
// costs equal the evaluator's on every assignment that keeps to the sizes.
package lift
