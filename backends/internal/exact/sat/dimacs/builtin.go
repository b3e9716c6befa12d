package dimacs

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"runtime/debug"
	"strconv"

	"github.com/crillab/gophersat/solver"

	"asgc/backends/internal/exact/child"
)

func init() { child.Subcommand(Builtin, runBuiltin) }

// runBuiltin is the main function of the built-in solver. Its argument is a seed.
func runBuiltin(args []string) int {
	debug.SetGCPercent(400) // most of the heap is clauses that stay
	vars, clauses, err := readFormula(os.Stdin)
	if err != nil || len(args) != 1 {
		fmt.Fprintln(os.Stderr, "want a seed, and DIMACS CNF on standard input:", err)
		return 1
	}
	// gophersat has no seed, but the order of the clauses steers its search.
	seed, _ := strconv.ParseUint(args[0], 10, 64)
	if seed != 0 {
		rand.New(rand.NewPCG(seed, 0)).Shuffle(len(clauses), func(i, j int) { clauses[i], clauses[j] = clauses[j], clauses[i] })
	}
	// Only this much of gophersat is known to give right answers.
	s := solver.New(solver.ParseSliceNb(clauses, vars))
	if s.Solve() != solver.Sat {
		fmt.Println("s UNSATISFIABLE")
		return exitUnsatisfiable
	}
	text := []byte("s SATISFIABLE\nv ")
	for i, holds := range s.Model() {
		if holds {
			text = append(strconv.AppendInt(text, int64(i+1), 10), ' ')
		}
	}
	fmt.Printf("%s0\n", text)
	return exitSatisfiable
}

// readFormula reads what cnf.Formula.WriteDIMACS writes.
func readFormula(input io.Reader) (vars int, clauses [][]int, err error) {
	in, count := bufio.NewReaderSize(input, 1<<16), 0
	if _, err := fmt.Fscanf(in, "p cnf %d %d\n", &vars, &count); err != nil {
		return 0, nil, err
	}
	words := bufio.NewScanner(in)
	words.Split(bufio.ScanWords)
	var clause []int
	for words.Scan() {
		switch n, err := strconv.Atoi(string(words.Bytes())); {
		case err != nil:
			return 0, nil, err
		case n != 0:
			clause = append(clause, n)
		default:
			clauses, clause = append(clauses, clause), clause[len(clause):]
		}
	}
	if len(clauses) != count {
		return 0, nil, errors.Join(io.ErrUnexpectedEOF, words.Err())
	}
	return vars, clauses, words.Err()
}
