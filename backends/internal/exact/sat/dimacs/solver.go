package dimacs

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"

	"asgc/backends/internal/exact/child"
	"asgc/backends/internal/exact/sat/cnf"
)

// Builtin is the name of the solver that needs nothing installed.
const Builtin = "gophersat"

// seeds is a number of seeds that every solver accepts.
const seeds = 1_000_000_000

// A Solver is a program that has been found.
type Solver struct {
	Name string
	path string
	own  []string // the arguments that make this very program the built-in solver, or nil
}

// A MissingError says that the solver that was asked for cannot be run.
type MissingError struct {
	Name  string
	Cause error
}

func (e *MissingError) Error() string {
	return fmt.Sprintf("cannot run the SAT solver %q (%v); install it, give its path, or use --sat-solver=%s, which is built in",
		e.Name, e.Cause, Builtin)
}

// Find returns the solver with the given name or path. For "" that is the first
// of gini, cadical and kissat on PATH, or else the built-in one. It starts nothing.
func Find(name string) (Solver, error) {
	switch name {
	case "":
		for _, p := range profiles {
			if solver, err := Find(p.name); err == nil {
				return solver, nil
			}
		}
		return Find(Builtin)
	case Builtin, "builtin", "built-in":
		self, err := child.Self(Builtin)
		return Solver{Name: Builtin, path: self.Path, own: self.Args}, err
	}
	path, err := exec.LookPath(name)
	if err != nil {
		return Solver{}, &MissingError{Name: name, Cause: child.LookupCause(err)}
	}
	return Solver{Name: filepath.Base(name), path: path}, nil
}

func (s Solver) args(ctx context.Context, seed uint64) []string {
	text := strconv.FormatUint(seed%seeds, 10)
	if s.own != nil {
		return append(slices.Clone(s.own), text)
	}
	return s.recognise(ctx).args(text)
}

// Solve returns a model that has been checked against every clause, or nil if
// the formula is unsatisfiable. If ctx ends first, the error is ctx's.
func (s Solver) Solve(ctx context.Context, f *cnf.Formula, seed uint64) (cnf.Model, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	// Not every solver reads a formula without clauses, or an empty clause.
	if f.Size().Clauses == 0 {
		return make(cnf.Model, f.Size().Vars+1), nil
	}
	for clause := range f.Clauses() {
		if len(clause) == 0 {
			return nil, nil
		}
	}
	process, err := child.Start(child.Command{Name: s.Name, Path: s.path, Args: s.args(ctx, seed)})
	if err != nil {
		return nil, err
	}
	defer process.Bind(ctx)()
	written := make(chan struct{})
	go func() {
		defer close(written)
		// A solver that stops reading has either answered or failed, and its output tells which.
		_ = f.WriteDIMACS(process.Input)
		_ = process.Input.Close()
	}()
	model, err := s.answer(process, f)
	process.Close()
	<-written
	if err != nil && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return model, err
}

// SolveNear is Solve, steered towards the values of hint, which may cover only
// the first variables. DIMACS has no hints, but solvers try false first, so it
// negates the variables that should be tried as true.
func (s Solver) SolveNear(ctx context.Context, f *cnf.Formula, seed uint64, hint cnf.Model) (cnf.Model, error) {
	model, err := s.Solve(ctx, f.Flipped(hint), seed)
	for v := range min(len(model), len(hint)) {
		model[v] = model[v] != hint[v]
	}
	return model, err
}

// The exit statuses of the SAT competitions. Some solvers exit with 0 instead.
const (
	exitSatisfiable   = 10
	exitUnsatisfiable = 20
)

func (s Solver) answer(process *child.Process, f *cnf.Formula) (cnf.Model, error) {
	r, err := readReply(process.Output, f.Size().Vars)
	if err != nil {
		return nil, fmt.Errorf("cannot read the answer of %s: %w", s.Name, err)
	}
	switch exit := process.Wait(); {
	case r.status == "UNSATISFIABLE" && (exit == exitUnsatisfiable || exit == 0):
		return nil, nil
	case r.status != "SATISFIABLE" || exit != exitSatisfiable && exit != 0:
		return nil, process.Failure(r.others.String())
	case !f.SatisfiedBy(r.model):
		return nil, fmt.Errorf("%s gave an answer that does not satisfy the formula", s.Name)
	}
	return r.model, nil
}
