// Package search has the local-search back ends: tabu, anneal, genetic, descent
// and greedy. They share one lifted model, one kind of state and one set of moves.
//
// A team of workers, one for each thread, works in rounds. In a round each worker
// runs one episode of its method within a budget; then the team pools what they
// found and plans the next round. Rounds grow longer for as long as that pays,
// and the last before a deadline takes all the time that is left. Workers meet
// only between rounds, so the same seed, threads and move budget give the same
// answer.
package search
