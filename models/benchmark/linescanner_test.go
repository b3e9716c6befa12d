package main

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"asgc/compile"
)

// A reader turns the text of a file into tables.
type reader func(text string) (tables, error)

func (read reader) must(t *testing.T, text string) tables {
	t.Helper()
	data, err := read(text)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// A fault is one replacement in a good file, with part of the error that it must cause.
type fault struct{ old, new, want string }

func (read reader) wantFaults(t *testing.T, text string, faults []fault) {
	t.Helper()
	for _, f := range faults {
		_, err := read(strings.Replace(text, f.old, f.new, 1))
		if err == nil || !strings.Contains(err.Error(), f.want) {
			t.Errorf("with %q for %q: got the error %v, want %q", f.new, f.old, err, f.want)
		}
	}
}

// wantTruncationsRefused cuts a file off at each byte up to its last digit.
func (read reader) wantTruncationsRefused(t *testing.T, text string) {
	t.Helper()
	for end := range strings.LastIndexAny(text, "0123456789") + 1 {
		if _, err := read(text[:end]); err == nil || !strings.Contains(err.Error(), "line ") {
			t.Errorf("%q: got the error %v, want one that names a line", text[:end], err)
		}
	}
}

func wantValue(t *testing.T, family string, data tables, assignments compile.Assignments, want float64) {
	t.Helper()
	if got := check(t, family, data, assignments); !got.Status.Valid() || got.Objective != want {
		t.Errorf("got %s at %v with %v, want a valid assignment at %v", got.Status, got.Objective, got.Broken, want)
	}
}

// wantBreach checks that the assignments break one rule, and no other.
func wantBreach(t *testing.T, family string, data tables, assignments compile.Assignments, rule string) {
	t.Helper()
	broken := map[string]bool{}
	for _, breach := range check(t, family, data, assignments).Broken {
		broken[breach.Rule] = true
	}
	if got := slices.Sorted(maps.Keys(broken)); len(got) != 1 || !strings.HasPrefix(got[0], rule) {
		t.Errorf("got breaches of %q, want only of %q", got, rule)
	}
}

func TestLineScannerNamesTheFirstFault(t *testing.T) {
	read := reader(func(text string) (tables, error) {
		s := newLineScanner(text, isBlank)
		s.heading("size")
		s.amount("the size")
		s.next("the values")
		s.amount("a value")
		return nil, s.finish()
	})
	const text = "size 1\r\n\r\n2\r\n\r\n"
	read.must(t, text)
	read.wantFaults(t, text, []fault{
		{text, "", `line 1: the file ends before "size"`},
		{text, "width x\ny", `line 1: got "width", want "size"`},
		{"size 1", "size", "line 1: the line ends in the size"},
		{"size 1", "size 1 7", `line 1: word 3: got "7", want the end of the line`},
		{"2", "", "line 4: the file ends in the values"},
		{"2", "2\n3", `line 4: got "3", want the end of the file`},
	})
}
