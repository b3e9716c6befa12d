package highs

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"sync/atomic"

	"asgc/backends/internal/exact/child"
)

// A Solver is a copy of HiGHS that has been found.
type Solver struct {
	program string // the native program or Node, as an absolute path
	module  string // the npm package's folder, or "" if program is HiGHS itself
	spare   *spare // or nil
}

// A spare is the npm package, which takes over for good once a native program has failed.
type spare struct {
	Solver
	inUse atomic.Bool
}

// A MissingError says that there is no HiGHS to run, and how to get one.
type MissingError struct {
	Problem, Remedy string
}

func (e *MissingError) Error() string { return e.Problem + "; " + e.Remedy }

const nativeRemedy = "put a native highs (https://highs.dev), " + oldestNative + " or later, on PATH or name it with --highs"

// Find returns the native program at path, or if path is "" the one on PATH,
// or else the npm package that Setup has installed. That package also stands by
// for the program on PATH. Find starts nothing and downloads nothing. Its error is a *MissingError.
func Find(path string) (Solver, error) {
	if path != "" {
		program, err := locate(path)
		if err != nil {
			return Solver{}, &MissingError{
				Problem: fmt.Sprintf("cannot run HiGHS at %s: %v", path, child.LookupCause(err)),
				Remedy:  "give --highs the path of the highs program, or leave it out and run `asgc setup highs`",
			}
		}
		return Solver{program: program}, nil
	}
	packaged, missing := findPackage()
	program, err := locate("highs")
	switch {
	case err != nil:
		return packaged, missing
	case missing != nil:
		return Solver{program: program}, nil
	}
	return Solver{program: program, spare: &spare{Solver: packaged}}, nil
}

func findPackage() (Solver, error) {
	folder, err := installFolder()
	if err != nil || !installed(folder) {
		return Solver{}, &MissingError{
			Problem: "HiGHS is not installed",
			Remedy:  "run `asgc setup highs`, which needs " + nodeWanted + " with npm, or " + nativeRemedy,
		}
	}
	node, err := locate("node")
	if err != nil {
		return Solver{}, needsNode("node")
	}
	return Solver{program: node, module: moduleIn(folder)}, nil
}

func needsNode(program string) error {
	return &MissingError{
		Problem: "the npm package of HiGHS needs " + program + ", which is not on PATH",
		Remedy:  "install " + nodeWanted + " (https://nodejs.org), or " + nativeRemedy,
	}
}

// locate returns an absolute path, since a child may run in another folder.
func locate(program string) (string, error) {
	path, err := exec.LookPath(program)
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}

// String says which HiGHS this is.
func (s Solver) String() string {
	if s.module == "" {
		return "HiGHS (" + s.program + ")"
	}
	return "HiGHS (npm package " + packageVersion + ")"
}
