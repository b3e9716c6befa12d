// Package lns is a large neighbourhood search. It frees some pairs of the best
// answer, keeps the rest, and has HiGHS solve what is free.
//
// A neighbourhood is grounded by itself, so the whole model need not fit in a
// linear form. Each kind of neighbourhood grows while HiGHS solves it easily and
// shrinks when it does not, and the kinds take turns, each for as long as it gains.
package lns
