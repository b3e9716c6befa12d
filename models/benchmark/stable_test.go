package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"asgc/compile"
)

// In stableFiles, centre 4 scores students 1 and 2 the same, but for an error of rounding.
var stableFiles = map[string]string{
	placesFile: "centre,places\n4,1\n9,1\n",
	likingFile: "student,4,9\n1.0,1.0,0.5\n2.0,1.0,0.0\n3.0,0.0,0.5\n",
	meritFile:  "student,4,9\n1.0,0.3,0.75\n2.0,0.29999999999999993,0.5\n3.0,0.125,0.25\n",
}

// stableWith returns a reader that finds the made-up year as --data would, with one file's text replaced.
func stableWith(t *testing.T, replaced string) reader {
	root := t.TempDir()
	folder := filepath.Join(root, "stable", "2017-2018")
	if err := os.MkdirAll(folder, 0o755); err != nil {
		t.Fatal(err)
	}
	return func(replacement string) (tables, error) {
		for name, text := range stableFiles {
			if name == replaced {
				text = replacement
			}
			if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		problems, err := family{name: "stable", folders: stableCases}.list(root)
		if err != nil || len(problems) != 1 || problems[0].name != "WPI2017" {
			t.Fatalf("got %v and the error %v, want only WPI2017", problems, err)
		}
		return problems[0].load()
	}
}

func TestStable(t *testing.T) {
	data := stableWith(t, "").must(t, "")
	wantValue(t, "stable", data, compile.Assignments{"Centre.students": {"C4": {"S2"}, "C9": {"S1"}}}, 2)
	wantBreach(t, "stable", data, compile.Assignments{"Centre.students": {"C4": {"S2"}, "C9": {"S3"}}}, "stable")
	wantBreach(t, "stable", data, compile.Assignments{"Centre.students": {"C4": {"S1"}, "C9": {"S2"}}}, "both agree")
}

func TestStableFaults(t *testing.T) {
	for file, faults := range map[string][]fault{
		placesFile: {
			{stableFiles[placesFile], "", placesFile + ": line 1: the file ends, want a header and at least one row"},
			{"9,1", "9,many", placesFile + `: line 3: word 2, a centre's places: got "many"`},
			{"9,1", "4,1", placesFile + ": line 3: got the centre 4 twice"},
			{"9,1\n", "", likingFile + ": line 1: got 2 centres, but " + placesFile + " has 1"},
		},
		likingFile: {
			{"4,9", "9,4", likingFile + ": line 1: got the centre 9, want 4"},
			{"2.0,", "2.5,", likingFile + ": line 3: got the student 2.5, want a whole number"},
			{"2.0,", "1,", likingFile + ": line 3: got the student 1 twice"},
			{"3.0,0.0,0.5\n", "", likingFile + ": there is no line for the student 3"},
		},
		meritFile: {
			{"0.75", "NaN", meritFile + `: line 2: word 3, in a score: got "NaN", want a number`},
			{"0.75", `0"75`, meritFile + ": parse error on line 2"},
			{",0.25\n", "", meritFile + ": line 4: the line ends in a score"},
			{"3.0,0.125,0.25\n", "", meritFile + ": there is no line for the student 3"},
		},
	} {
		stableWith(t, file).wantFaults(t, stableFiles[file], faults)
	}
	if _, err := readStable(t.TempDir()); err == nil || !strings.Contains(err.Error(), placesFile) {
		t.Errorf("got the error %v, want one that names the missing file", err)
	}
}
