package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the expected output in the scripts")

// TestMain puts this test binary on PATH as asgc.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"asgc": main})
}

// TestScripts runs testdata/script. Each script starts with the files of testdata/common.
func TestScripts(t *testing.T) {
	cache, err := os.UserCacheDir()
	if err != nil {
		t.Fatal(err)
	}
	docs, err := filepath.Abs(filepath.Join("..", "..", "docs"))
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("testdata", "script"),
		UpdateScripts:       *update,
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			// HiGHS is found where "asgc setup highs" put it.
			env.Setenv("XDG_CACHE_HOME", cache)
			env.Setenv("HOME", os.Getenv("HOME"))
			env.Setenv("DOCS", docs)
			asgc, err := exec.LookPath("asgc")
			env.Setenv("ONLY_ASGC", filepath.Dir(asgc))
			return errors.Join(err, os.CopyFS(env.WorkDir, os.DirFS(filepath.Join("testdata", "common"))))
		},
		Condition: missing,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits,
			"mask":  mask,
		},
	})
}

// exits runs a program and checks its exit status: exits STATUS PROGRAM [ARGUMENT...].
func exits(ts *testscript.TestScript, _ bool, args []string) {
	want, err := strconv.Atoi(args[0])
	ts.Check(err)
	err = ts.Exec(args[1], args[2:]...)
	if exit, failed := errors.AsType[*exec.ExitError](err); !failed || exit.ExitCode() != want {
		ts.Fatalf("got %v, want exit status %d", err, want)
	}
}

// missing is the condition [missing:PROGRAM], for skipping. In CI nothing may be missing.
func missing(condition string) (bool, error) {
	program, known := strings.CutPrefix(condition, "missing:")
	if !known {
		return false, fmt.Errorf("unknown condition %q", condition)
	}
	_, err := exec.LookPath(program)
	if program == "highs" && err != nil {
		err = exec.Command("asgc", "solve", filepath.Join("testdata", "common", "panels.asg"), "--backend=mip").Run()
	}
	if err != nil && os.Getenv("CI") == "true" {
		return false, fmt.Errorf("%s is missing: %w", program, err)
	}
	return err != nil, nil
}

var timings = regexp.MustCompile(`("seconds": ?)[0-9.e-]+|\b\d+\.\d+( s)\b`)

// mask prints the last command's output again, with its timings replaced by T.
func mask(ts *testscript.TestScript, _ bool, _ []string) {
	masked := timings.ReplaceAllString(ts.ReadFile("stdout"), "${1}T$2")
	fmt.Fprint(ts.Stdout(), masked)
}
