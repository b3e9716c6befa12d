package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// TestSheets runs each folder of testdata/sheets, which holds a model, a table as
// people keep or export it, and a transcript: commands after "$ ", each with all that it prints.
func TestSheets(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join("testdata", "sheets", "*", "transcript"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no test data: %v", err)
	}
	for _, path := range paths {
		r := &reader{folder: filepath.Dir(path)}
		t.Run(filepath.Base(r.folder), func(t *testing.T) {
			want, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			var got strings.Builder
			for line := range strings.Lines(string(want)) {
				if command, ok := strings.CutPrefix(line, "$ "); ok {
					output, status := r.shell(command)
					if got.WriteString(line + output); status != 0 {
						fmt.Fprintf(&got, "[exit status %d]\n", status)
					}
				}
			}
			if *update {
				err = os.WriteFile(path, []byte(got.String()), 0o644)
			} else if got.String() != string(want) {
				err = fmt.Errorf("got\n%s\nwant\n%s", &got, want)
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}
