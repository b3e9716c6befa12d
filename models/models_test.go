package models_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"asgc/backends"
	"asgc/compile"
	"asgc/lang"
	"asgc/models"
)

// answers has each example's optimum, and an exact back end that proves it quickly.
var answers = map[string]struct {
	levels []float64
	exact  string
}{
	"classes":     {[]float64{34}, "sat"},
	"competition": {[]float64{12}, ""}, // the best known; no proof comes in reasonable time
	"exams":       {[]float64{10}, "sat"},
	"golf":        {[]float64{33, 0}, "sat"},
	"jobs":        {[]float64{4120}, "exhaustive"},
	"judges":      {[]float64{-58}, "mip"},
	"juries":      {[]float64{94}, "sat"},
	"nights":      {[]float64{5}, "sat"},
	"projects":    {[]float64{2, 20}, "sat"},
	"referees":    {[]float64{370}, "mip"},
	"reviewers":   {[]float64{20}, "sat"},
	"rounds":      {[]float64{36}, "mip"},
	"shifts":      {[]float64{0}, "sat"},
	"teams":       {[]float64{39.1}, "exhaustive"},
	"wedding":     {[]float64{36}, "sat"},
}

// patience only keeps a failing test from hanging.
const patience = 3 * time.Minute

// compileCopy compiles an example from its embedded files alone, as after "asgc init".
func compileCopy(t *testing.T, example models.Example) *compile.Model {
	t.Helper()
	folder := t.TempDir()
	if err := os.CopyFS(folder, example.Files); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(folder, example.Name+".asg")
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	file, err := lang.Parse(path, source)
	if err != nil {
		t.Fatal(err)
	}
	model, err := compile.Compile(t.Context(), file, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func TestExamplesAreComplete(t *testing.T) {
	examples := models.Examples()
	if len(examples) != len(answers) {
		t.Errorf("got %d examples, want %d", len(examples), len(answers))
	}
	for _, example := range examples {
		readme, err := fs.ReadFile(example.Files, "README.md")
		if err != nil || !strings.HasSuffix(example.Summary, ".") || !strings.Contains(string(readme), example.Summary) {
			t.Errorf("%s: got the summary %q and the error %v, want a sentence that its README has too",
				example.Name, example.Summary, err)
		}
		if warnings := compileCopy(t, example).Review(t.Context()); len(warnings) > 0 {
			t.Errorf("%s: got warnings, want none:\n%v", example.Name, warnings)
		}
	}
}

func TestSearchFindsEachOptimum(t *testing.T) {
	for _, example := range models.Examples() {
		t.Run(example.Name, func(t *testing.T) {
			want := answers[example.Name].levels
			options := backends.Options{Backend: "tabu", Threads: 1, Seed: 1}
			if len(want) == 1 {
				options.Target, options.TimeLimit = &want[0], patience
			}
			result, err := backends.Solve(t.Context(), compileCopy(t, example), options)
			if err != nil {
				t.Fatal(err)
			}
			if !result.Status.Valid() || !slices.Equal(result.Levels, want) {
				t.Errorf("got %s at %v, want a valid assignment at %v", result.Status, result.Levels, want)
			}
		})
	}
}

func TestExactBackEndsProveEachOptimum(t *testing.T) {
	for _, example := range models.Examples() {
		want := answers[example.Name]
		if want.exact == "" {
			continue
		}
		t.Run(example.Name, func(t *testing.T) {
			options := backends.Options{Backend: want.exact, TimeLimit: patience}
			result, err := backends.Solve(t.Context(), compileCopy(t, example), options)
			missing := errors.Is(err, backends.ErrSolver) && strings.Contains(err.Error(), "run `asgc setup highs`")
			if missing && os.Getenv("CI") != "true" {
				t.Skip(err)
			}
			if err != nil {
				t.Fatal(err)
			}
			if result.Status != backends.Optimal || !slices.Equal(result.Levels, want.levels) {
				t.Errorf("%s: got %s at %v, want optimal at %v", want.exact, result.Status, result.Levels, want.levels)
			}
		})
	}
}
