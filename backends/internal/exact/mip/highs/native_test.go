//go:build unix

package highs

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"asgc/backends/internal/exact/linear"
)

// recorded is the problem of the transcripts, with whole costs that have the same optimum.
func recorded() Request {
	pair := func(a linear.Var, low int64) linear.Row {
		return linear.Row{Terms: []linear.Term{{Var: a, Coefficient: 1}, {Var: a + 1, Coefficient: 1}}, Low: low, High: 1}
	}
	r := Request{Problem: &linear.Problem{
		Variables: slices.Repeat([]linear.Variable{{High: 1}}, 4),
		Rows:      []linear.Row{pair(0, 1), pair(2, 1), pair(1, linear.NoLow)},
	}}
	for v, cost := range []int64{7, 4, 3, 5} {
		r.Objective.Terms = append(r.Objective.Terms, linear.Term{Var: linear.Var(v), Coefficient: cost})
	}
	return r
}

var recordedBest = []int64{0, 1, 0, 1}

func install(t *testing.T, folder, name, script string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

// replay solves with a script in place of HiGHS. $T is the folder of the transcripts.
func replay(ctx context.Context, t *testing.T, script string, r Request) (Result, error) {
	t.Helper()
	transcripts, _ := filepath.Abs("testdata")
	solver, err := Find(install(t, t.TempDir(), "highs", "touch Highs.log\n"+script))
	if err != nil {
		t.Fatal(err)
	}
	temporary := t.TempDir()
	t.Setenv("T", transcripts)
	t.Setenv("TMPDIR", temporary)
	result, err := solver.Solve(ctx, r)
	if left, _ := os.ReadDir(temporary); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
	return result, err
}

func TestOptimalTranscript(t *testing.T) {
	r := recorded()
	r.Start, r.Seed, r.Threads, r.SkipPresolve = []int64{1, 0, 1, 0}, 7, 2, true
	got, err := replay(t.Context(), t, `set -ex
		test "$*" = "--random_seed 7 --options_file options.txt --solution_file final.sol --read_solution_file start.sol model.lp"
		test $(grep -cxFf $T/options.txt options.txt) = 4
		grep -qx threads=2 options.txt
		test "$(sed -n 7,9p start.sol | xargs)" = "# Columns 4 x0 1 x1 0"
		grep -q 'r2: + x1 + x2 <= 1' model.lp
		cat $T/optimal.log; cp $T/improving.txt .; cp $T/optimal.sol final.sol`, r)
	if err != nil || got.Status != Optimal || got.Bound != 9 || !slices.Equal(got.Values, recordedBest) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestInfeasibleTranscript(t *testing.T) {
	got, err := replay(t.Context(), t, `cp $T/infeasible.sol final.sol`, recorded())
	if err != nil || got.Status != Infeasible {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestTimeLimitTranscript(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	got, err := replay(ctx, t, `echo "$*" | grep -q -e '--time_limit 3[0-9.]* ' || exit 105
		cat $T/time-limit.log; cp $T/time-limit.sol final.sol; exit 1`, recorded())
	if err != nil || got.Status != Stopped || got.Values != nil || got.Bound != linear.NoLow {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestOverrunKeepsWhatWasFound(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := recorded()
	r.Bounded = func(int64) { cancel() }
	got, err := replay(ctx, t, `cp $T/improving.txt .; printf 'Objective 1\n# Columns -2\nx0 1 0\nx2 ' >>improving.txt
		sed '/Solving report/,$d' $T/optimal.log; exec sleep 600`, r)
	if err != nil || got.Status != Stopped || got.Bound != 9 || !slices.Equal(got.Values, recordedBest) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestBrokenNative(t *testing.T) {
	for script, want := range map[string]string{
		`exit 0`:                           "ended without an answer (exit status 0)",
		`echo 'ERROR: bad file'; exit 255`: "(exit status 255): ERROR: bad file",
		`cp $T/optimal.sol final.sol; kill -KILL $$`:                "signal: killed",
		`echo hello >final.sol`:                                     `got "hello\n", want "Model status"`,
		`head -9 $T/optimal.sol >final.sol`:                         "got 0 values, want 4",
		`sed 's/x0 0/x0 1/' $T/optimal.sol >final.sol`:              "breaks row 0",
		`sed 's/x0 0/x0 nan/' $T/optimal.sol >final.sol`:            "got NaN for x0",
		`sed 's/x0 0/x9 0/' $T/optimal.sol >final.sol`:              `got "x9 0"`,
		`sed 's/Columns 4/Columns 3/' $T/optimal.sol >final.sol`:    `got "3" columns, want 4`,
		`sed 's/Optimal/Solve error/' $T/optimal.sol >final.sol`:    `status "Solve error"`,
		`cp $T/time-limit.sol final.sol`:                            `status "Time limit reached"`,
		`cp $T/improving.txt .; cp $T/infeasible.sol final.sol`:     "yet it has a solution",
		`echo 'Dual bound 12'; cp $T/optimal.sol final.sol`:         "conflicts with its own bound",
		`printf '# Columns -1\n?\n' >improving.txt; exec sleep 600`: `got "?"`,
	} {
		got, err := replay(t.Context(), t, script, recorded())
		if err == nil || !strings.Contains(err.Error(), want) || got.Status != Stopped {
			t.Errorf("%s: got %+v, %v, want %q", script, got, err, want)
		}
	}
}

func TestBrokenNode(t *testing.T) {
	for script, want := range map[string]string{
		`echo 'out of memory' >&2; exit 7`:                  "(exit status 7): out of memory",
		`echo Aborted; exec sleep 600`:                      `got "Aborted\n"`,
		`echo '{"error": "no module"}'`:                     "failed under Node: no module",
		`echo '{"status": "solveError"}'`:                   `status "solveError"`,
		`echo '{"status": "optimal", "values": [1,1,1,1]}'`: "breaks row 0",
	} {
		solver := Solver{program: install(t, t.TempDir(), "node", script), module: "unused"}
		if _, err := solver.Solve(t.Context(), recorded()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", script, err, want)
		}
	}
}

// bareMachine empties PATH and the cache, and returns the one folder on PATH.
func bareMachine(t *testing.T) string {
	t.Helper()
	bin := t.TempDir()
	t.Setenv("PATH", bin)
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", "")
	return bin
}

func TestFind(t *testing.T) {
	bin := bareMachine(t)
	for _, path := range []string{"", "/no/such/highs"} {
		var missing *MissingError
		if _, err := Find(path); !errors.As(err, &missing) || !strings.Contains(err.Error(), "asgc setup highs") {
			t.Errorf("%q: got %v, want advice", path, err)
		}
	}
	want := install(t, bin, "highs", "")
	if solver, err := Find(""); err != nil || solver.program != want {
		t.Errorf("got %v, %v, want %s", solver, err, want)
	}
}

func TestTheNPMPackageTakesOverFromABadProgramOnPath(t *testing.T) {
	underNode(t)
	defer KeepWarm()()
	bin := t.TempDir()
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))
	for script, want := range map[string]string{
		`echo "Running HiGHS 1.6.0: Copyright"; exec sleep 600`: "HiGHS 1.6.0 is too old: asgc needs " + oldestNative,
		`echo 'ERROR: unknown option'; exit 255`:                "unknown option (asgc needs HiGHS " + oldestNative,
	} {
		path := install(t, bin, "highs", script)
		var warnings []string
		r := recorded()
		r.Warn = func(text string) { warnings = append(warnings, text) }
		solver, _ := Find("")
		for range 2 {
			if got, err := solver.Solve(t.Context(), r); err != nil || got.Status != Optimal || !slices.Equal(got.Values, recordedBest) {
				t.Errorf("%s: got %+v, %v", script, got, err)
			}
		}
		if len(warnings) != 1 || !strings.Contains(warnings[0], want) || !strings.Contains(warnings[0], "npm package") {
			t.Errorf("%s: got the warnings %q, want one with %q", script, warnings, want)
		}
		named, _ := Find(path)
		if _, err := named.Solve(t.Context(), r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s, if it is named: got %v, want %q", script, err, want)
		}
	}
}

func TestBanners(t *testing.T) {
	for release, old := range map[string]bool{"1.2.0 [date": true, "1.7.2 (git": true, "1.8.0 (git": false, "1.10.0": false, "2.0.0:": false, "dev": false} {
		if err := checkBanner("Running HiGHS " + release); (err != nil) != old {
			t.Errorf("%s: got %v, want an error: %v", release, err, old)
		}
	}
}

func TestSetup(t *testing.T) {
	genuine, path := underNode(t), os.Getenv("PATH")
	bin := bareMachine(t)
	var missing *MissingError
	if _, err := Setup(t.Context(), io.Discard); !errors.As(err, &missing) {
		t.Errorf("without Node: got %v, want advice", err)
	}
	t.Setenv("PATH", bin+":"+path)
	t.Setenv("MODULE", genuine.module)
	folder, _ := installFolder()
	setup := func(npm string) error {
		install(t, bin, "npm", npm)
		_, err := Setup(t.Context(), io.Discard)
		if left, _ := filepath.Glob(filepath.Join(filepath.Dir(folder), "asgc-*")); len(left) > 0 {
			t.Errorf("left behind: %v", left)
		}
		return err
	}
	const failing, copying = `echo offline >&2; exit 1`, `grep -q sha512 package-lock.json && mkdir node_modules && cp -R "$MODULE" node_modules`
	if err := setup(failing); err == nil || !strings.Contains(err.Error(), "offline") || installed(folder) {
		t.Errorf("offline: got %v", err)
	}
	if err := errors.Join(setup(copying), setup(failing)); err != nil {
		t.Errorf("twice: got %v, want one installation", err)
	}
	if err := errors.Join(os.Truncate(filepath.Join(moduleIn(folder), "build", "highs.wasm"), 9), setup(copying)); err != nil {
		t.Errorf("after damage: got %v, want a repair", err)
	}
}
