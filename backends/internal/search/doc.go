// Package search has the local-search back ends: tabu, anneal, genetic, descent
// and greedy. They share one lifted model, one kind of state and one set of moves.
//
// The part of a model that is a min-cost flow is solved first, which may be all of it.
//
// A team of workers, one for each thread, works in rounds. A schedule says how long
// a round is, and a portfolio shares it among strategies by how they have lately done.
// Each strategy's turn is an episode: a tabu search, an annealing, an ejection search, or a
// relaxation whose result the shared state repairs and scores. Then the team takes up the best.
// Workers meet only between rounds, so the same seed, threads and move budget give
// the same answer.
package search
