package main

import (
	"errors"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestEachFamilyHasRepresentatives(t *testing.T) {
	if len(representatives) != len(families) {
		t.Errorf("got representatives for %d families, want %d", len(representatives), len(families))
	}
	for _, f := range families {
		names := slices.Collect(maps.Keys(f.known))
		for _, v := range f.variants {
			names = append(names, v.name)
		}
		for _, c := range f.folders {
			names = append(names, c.name)
		}
		if f.generate != nil {
			for _, p := range f.generate() {
				names = append(names, p.name)
			}
		}
		if got := representatives[f.name]; len(got) < 1 || len(got) > 2 || len(without(got, names)) > 0 {
			t.Errorf("%s: got %q, want one or two of %q", f.name, got, names)
		}
	}
}

func TestBriefSeconds(t *testing.T) {
	for seconds, want := range map[float64]float64{0.1: 1, 5: 1, 10: 2, 15: 3, 30: 3} {
		if got := (known{seconds: seconds}).briefSeconds(); got != want {
			t.Errorf("for a limit of %v: got %v, want %v", seconds, got, want)
		}
	}
}

func TestMechanismsTableWeighsFamiliesEqually(t *testing.T) {
	var out, notes strings.Builder
	b := tinyBench(&out,
		tinyProblem("d10100", known{}),
		// No assignment is valid, since the last agent has no capacity and the first too little.
		problem{"jobs", "e10200", known{}, func() (tables, error) {
			return readJobs(strings.Replace(jobsFile, " 10 3", " 10 0", 1))
		}},
		problem{"jobs", "other", known{}, func() (tables, error) { return nil, errors.New("not a representative") }},
		problem{"tasks", "keb45", known{}, func() (tables, error) { return readTasks(tasksFile) }})
	b.notes = &notes
	if err := b.mechanisms(t.Context()); err != nil {
		t.Fatal(err)
	}
	wantMatches(t, out.String(), `\| Family \| Everything on \|\n.*\n`+
		`\| jobs \| 50\.00% in \d+% \|\n`+
		`\| tasks \| 0\.00% in \d+% \|\n`+
		`\| All \| 25\.00% in \d+% \|\n$`)
	wantMatches(t, notes.String(), `^leaving out smet5: .*\n$`)
}

func TestMechanismsTableRunsTheChosenCases(t *testing.T) {
	var out strings.Builder
	arguments := strings.Fields("--tables mechanisms --only 4-4-5 --seeds 1,2 --threads 1")
	if err := run(t.Context(), arguments, &out, io.Discard); err != nil {
		t.Fatal(err)
	}
	wantMatches(t, out.String(), `---: \|\n\| rounds \| 0\.00% in \d\d?% \|\n\| All \| 0\.00% in \d\d?% \|\n$`)
}

func TestSearchOffHoldsOnlyWhileSolving(t *testing.T) {
	const inherited = "from-the-shell"
	t.Setenv(searchOffVariable, inherited)
	failure := errors.New("no such mechanism")
	for _, name := range []string{"", "some-move"} {
		err := withSearchOff(name, func() error {
			if got := os.Getenv(searchOffVariable); got != name {
				t.Errorf("while solving: got %q, want %q", got, name)
			}
			return failure
		})
		if got := os.Getenv(searchOffVariable); got != inherited || !errors.Is(err, failure) {
			t.Errorf("afterwards: got %q and the error %v, want %q and %v", got, err, inherited, failure)
		}
	}
}
