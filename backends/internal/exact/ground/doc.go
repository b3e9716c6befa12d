// Package ground turns a model into an integer linear program.
//
// It works in two steps. The first walks every binding of every rule and turns
// each decided expression into an affine sum of atoms. An atom is an (item,
// group) pair, or a node: a function of earlier atoms, such as a conjunction or
// a maximum. Equal nodes are one node, and data never gets this far.
//
// The second step writes rows. A rule's row or an objective would gain if some
// of its atoms were too small, and others too large. Each node is held only on
// the side where it could cheat, and the rows that hold it make demands of
// their own atoms in turn. So a convex cost needs no binary, and a node that
// nothing uses needs no variable.
//
// Two facts make the result exact. Every row holds when each atom has its true
// value under a valid assignment. And a node's rows, given true values of its
// operands, keep it on the demanded side of its own true value.
package ground
