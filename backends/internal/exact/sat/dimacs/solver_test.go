package dimacs

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"asgc/backends/internal/exact/sat/cnf"
)

func formula(vars int, clauses ...[]cnf.Lit) *cnf.Formula {
	f := new(cnf.Formula)
	for range vars {
		f.NewVar()
	}
	for _, clause := range clauses {
		f.Add(clause...)
	}
	return f
}

// pigeons is unsatisfiable, and hard to prove so from about 12 holes.
func pigeons(holes int) *cnf.Formula {
	f := formula((holes + 1) * holes)
	for pigeon := range holes + 1 {
		var somewhere []cnf.Lit
		for hole := range holes {
			here := cnf.Lit(pigeon*holes + hole + 1)
			somewhere = append(somewhere, here)
			for other := range pigeon {
				f.Add(-here, -cnf.Lit(other*holes+hole+1))
			}
		}
		f.Add(somewhere...)
	}
	return f
}

// eachSolver runs a test on the solvers that are installed. CI has CaDiCaL.
func eachSolver(t *testing.T, test func(*testing.T, Solver)) {
	for _, name := range []string{Builtin, "cadical", "gini", "kissat"} {
		t.Run(name, func(t *testing.T) {
			solver, err := Find(name)
			switch {
			case err == nil:
				test(t, solver)
			case name == Builtin || name == "cadical" && os.Getenv("CI") == "true":
				t.Fatal(err)
			default:
				t.Skip(err)
			}
		})
	}
}

func satisfiable(f *cnf.Formula) bool {
	model := make(cnf.Model, f.Size().Vars+1)
	for bits := range 1 << f.Size().Vars {
		for v := range f.Size().Vars {
			model[v+1] = bits>>v&1 == 1
		}
		if f.SatisfiedBy(model) {
			return true
		}
	}
	return false
}

func TestAgreesWithBruteForce(t *testing.T) {
	eachSolver(t, func(t *testing.T, solver Solver) {
		random := rand.New(rand.NewPCG(5, 6))
		for range 60 {
			vars := 1 + random.IntN(9)
			f := formula(vars + random.IntN(2))
			for range random.IntN(4 * vars) {
				clause := make([]cnf.Lit, 1+random.IntN(4))
				for i := range clause {
					clause[i] = cnf.Lit((1 + random.IntN(vars)) * (1 - 2*random.IntN(2)))
				}
				f.Add(clause...)
			}
			hint := make(cnf.Model, random.IntN(vars+2))
			for v := range hint {
				hint[v] = random.IntN(2) == 0
			}
			model, err := solver.SolveNear(t.Context(), f, random.Uint64(), hint)
			if err != nil || (model != nil) != satisfiable(f) || model != nil && !f.SatisfiedBy(model) {
				t.Fatalf("got %v, %v for %v", model, err, f)
			}
		}
		if model, err := solver.Solve(t.Context(), pigeons(5), 0); model != nil || err != nil {
			t.Errorf("got %v, %v for pigeons, want unsatisfiable", model, err)
		}
	})
}

func TestKilledAtTheDeadline(t *testing.T) {
	eachSolver(t, func(t *testing.T, solver Solver) {
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		if _, err := solver.Solve(ctx, pigeons(25), 0); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v, want the deadline", err)
		}
	})
}

// install writes a shell script that stands for a solver, and returns its path.
func install(t *testing.T, folder, name, script string) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("needs a Unix shell")
	}
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func solveWith(t *testing.T, name, script string, f *cnf.Formula) (cnf.Model, error) {
	t.Helper()
	solver, err := Find(install(t, t.TempDir(), name, script))
	if err != nil {
		t.Fatal(err)
	}
	return solver.Solve(t.Context(), f, 0)
}

func TestGiniTranscripts(t *testing.T) {
	replay := func(name, exit string) string {
		return `test "$*" = "-satcomp -model -timeout 87600h" && cmp -s - testdata/gini/` + name + `.cnf &&
			cat testdata/gini/` + name + `.out && exit ` + exit
	}
	model, err := solveWith(t, "gini", replay("sat", "10"), formula(4, []cnf.Lit{1, 2}, []cnf.Lit{-1}, []cnf.Lit{-2, 3}))
	if err != nil || len(model) != 5 || model[1] || !model[2] || !model[3] {
		t.Errorf("got %v, %v, want -1 2 3 and a value for 4", model, err)
	}
	model, err = solveWith(t, "gini", replay("unsat", "20"), formula(1, []cnf.Lit{1}, []cnf.Lit{-1}))
	if model != nil || err != nil {
		t.Errorf("got %v, %v, want unsatisfiable", model, err)
	}
}

func TestSolversAreKnownByTheirHelp(t *testing.T) {
	const options = `echo '  --phase=<bool>  initial decision phase'; echo '  --seed=0..  random seed'`
	for _, c := range []struct{ file, help, want string }{
		{"solver", `echo 'usage: kissat [ <option> ... ]'; ` + options, "--phase=false --seed=0"},
		{"kissat", `echo 'usage: kissat [ <option> ... ]'; echo "The solver was configured without options ('--no-options')."`, ""},
		{"gini", `echo 'usage: cadical [ <option> ... ]'; ` + options, "--phase=false --seed=0"},
		{"solver", `echo 'When solver runs with -satcomp, and there are no inputs' >&2; exit 2`, "-satcomp -model -timeout 87600h"},
		{"my-CaDiCaL.sh", "exit 1", "--phase=false --seed=0"},
		{"solver", "echo 'usage: minisat'", ""},
	} {
		script := `if [ "$*" = --help ]; then ` + c.help + `; exit; fi; test "$*" = "` + c.want + `" && echo s UNSATISFIABLE || echo "called with $*"`
		if model, err := solveWith(t, c.file, script, pigeons(2)); model != nil || err != nil {
			t.Errorf("%s with the help %q: got %v, %v, want the arguments %q", c.file, c.help, model, err, c.want)
		}
	}
}

func TestARenamedSolverKeepsItsProfile(t *testing.T) {
	eachSolver(t, func(t *testing.T, solver Solver) {
		if solver.own != nil {
			return
		}
		renamed, err := Find(install(t, t.TempDir(), "solver", `exec "`+solver.path+`" "$@"`))
		if got := renamed.recognise(t.Context()); err != nil || got.name != solver.Name {
			t.Errorf("got the profile %+v and the error %v", got, err)
		}
	})
}

func TestBrokenSolvers(t *testing.T) {
	for script, want := range map[string]string{
		`exit 0`:                                      "odd ended without an answer (exit status 0)",
		`echo s UNKNOWN`:                              "(exit status 0): s UNKNOWN",
		`echo no memory >&2; exit 1`:                  "(exit status 1): no memory",
		`echo s UNSATISFIABLE; kill -KILL $$`:         "signal: killed",
		`echo s UNSATISFIABLE; exit 10`:               "exit status 10",
		`echo s UNSATISFIABLE; echo s SATISFIABLE`:    "got both",
		`echo s SATISFIABLE; exit 10`:                 "does not satisfy",
		`echo s SATISFIABLE; echo v 1 2 3 0; exit 10`: "does not satisfy",
		`echo s SATISFIABLE; echo v 1 x 0; exit 10`:   `got "x", want a literal`,
		`echo s SATISFIABLE; echo v -9999 0; exit 10`: `got "-9999", want a literal`,
	} {
		// The formula is larger than a pipe's buffer, and nobody reads it.
		if _, err := solveWith(t, "odd", script, pigeons(40)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", script, err, want)
		}
	}
}

func TestFind(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("PATH", folder)
	var missing *MissingError
	if _, err := Find("kissat"); !errors.As(err, &missing) || !strings.Contains(err.Error(), "--sat-solver=gophersat") {
		t.Errorf("got %v, want advice", err)
	}
	for _, want := range []string{Builtin, "kissat", "cadical", "gini"} {
		if want != Builtin {
			install(t, folder, want, "")
		}
		if solver, err := Find(""); err != nil || solver.Name != want {
			t.Errorf("got %q, %v, want %s", solver.Name, err, want)
		}
	}
}
