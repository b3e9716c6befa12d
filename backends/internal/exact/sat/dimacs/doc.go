// Package dimacs runs SAT solvers that read DIMACS CNF on standard input and
// answer in the format of the SAT competitions.
//
// One solver is built in: gophersat. It cannot be cancelled and is unsafe to
// run twice in one process, so it too runs as a child, as a hidden subcommand
// of the running executable.
package dimacs
