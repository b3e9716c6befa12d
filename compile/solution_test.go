package compile_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"asgc/compile"
	"asgc/compile/ir"
	"asgc/lang"
)

func seatingModel(t *testing.T, options compile.Options) *compile.Model {
	t.Helper()
	file, err := lang.Parse("seating.asg", []byte(`
entity Guest {} rows """
name
Ann
Bø
Cy
"""
entity Table for number in 1..2
assign Guest to Table { Guest.tables: 1, Table.guests: any }`))
	if err != nil {
		t.Fatal(err)
	}
	model, err := compile.Compile(t.Context(), file, options)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func solutionFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "seats.csv")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAssignmentsConvertBothWays(t *testing.T) {
	model := seatingModel(t, compile.Options{})
	got, err := model.Resolve(compile.Assignments{"Table.guests": {"2.0": {"cy", "Ann"}}})
	if want := (ir.Assignment{{nil, {0, 2}}}); err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %v, %v, want %v", got, err, want)
	}
	if back, want := model.Assignments(got), (compile.Assignments{"Table.guests": {"1": {}, "2": {"Ann", "Cy"}}}); !reflect.DeepEqual(back, want) {
		t.Errorf("got %v, want %v", back, want)
	}
	_, err = model.Resolve(compile.Assignments{"Table.guest": {}, "Table.guests": {"3": {"Anm"}, "1": {""}}})
	if list, _ := errors.AsType[lang.Diagnostics](err); len(list) != 4 {
		t.Errorf("got %v, want four errors", err)
	}
}

func TestReadSolution(t *testing.T) {
	model := seatingModel(t, compile.Options{Encoding: "windows-1252"})
	path := solutionFile(t, "Table,Guest,forbidden\n1,B\xf8,\n1,Zed,\n2,Ann,yes\n")
	got, err := model.ReadSolution(t.Context(), path, compile.SolutionOptions{Lenient: true, Pins: true})
	if err != nil || len(got.Warnings) != 1 {
		t.Fatalf("got %+v, %v, want one warning", got, err)
	}
	want := &compile.Solution{
		Assignments: compile.Assignments{"Table.guests": {"1": {"Bø"}, "2": {}}},
		Forbidden:   compile.Assignments{"Table.guests": {"1": {}, "2": {"Ann"}}},
		Dropped:     compile.Assignments{"Table.guests": {"1": {"Zed"}}},
		Warnings:    got.Warnings,
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	for _, bad := range []string{path, path + ".gone", filepath.Dir(path)} {
		_, err = model.ReadSolution(t.Context(), bad, compile.SolutionOptions{})
		if list, _ := errors.AsType[lang.Diagnostics](err); len(list) != 1 || list[0].File != bad {
			t.Errorf("got %v, want one error in %s", err, bad)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err = model.ReadSolution(ctx, path, compile.SolutionOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}
