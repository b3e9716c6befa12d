// Package cnf turns a linear problem into clauses.
//
// Every row becomes a limit on a sum of ladders, which are integers in the
// order encoding. A Boolean is a ladder of one rung, a small integer has a rung
// for each value, a large integer is a ladder for each bit, and Booleans of
// which at most one holds share a ladder.
//
// A limit that is a clause or an implication is written as one. Any other gets
// the smaller of a generalised totaliser and a decision diagram, which for
// equal weights are the totaliser and the sequential counter. Unit propagation
// on either finds every literal that the limit forces. Where both would be too
// large, a network of adders takes their place.
package cnf
