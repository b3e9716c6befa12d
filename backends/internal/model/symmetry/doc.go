// Package symmetry finds the items, groups and rounds of a model that are
// interchangeable: swapping them in any assignment changes neither its validity
// nor its costs.
//
// To break the symmetry, read an assignment as a word of 0s and 1s: one letter
// for each pair, by assign, then group, then item. Among the mirror images of
// an assignment, the greatest in dictionary order is made greater by no swap.
// So a solver may demand that of every swap at once, and loses no optimum.
package symmetry
