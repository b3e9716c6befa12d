package compile_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"asgc/compile"
	"asgc/compile/eval"
	"asgc/compile/ir"
	"asgc/lang"
)

const tunable = `
param first = 1
param second = 2
param third: int = 3
param days: set of int = {1}
minimize "digits": 100 * first + 10 * second + third
minimize "days" priority 1 weight k for k in 1..2: count(days)
require "never": false
`

func TestOptions(t *testing.T) {
	folder := t.TempDir()
	params := filepath.Join(folder, "params.csv")
	if err := os.WriteFile(params, []byte("name,value\nfirst,7\nsecond,8\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	options := compile.Options{
		Data: []string{folder}, Set: map[string]string{"first": "0.5", "days": "3; 4; 5"},
		Weights: map[string]string{"days": "-2"}, Off: []string{"never"},
	}
	model, list := compileText(t, tunable, options)
	if model == nil {
		t.Fatal(list)
	}
	report := eval.Score(model.Checked(), nil)
	if want := []ir.Value{ir.Int(50 + 80 + 3), ir.Int(-12)}; !slices.Equal(report.Values, want) {
		t.Errorf("got %v, want %v", report.Values, want)
	}
	if got := model.Files(); !slices.Equal(got, []string{params}) {
		t.Errorf("got the files %v", got)
	}
	if m := mustCompile(t, tunable, compile.Options{Off: []string{"days"}}); len(m.Levels) != 1 {
		t.Errorf("got %v, want no level for the goal that is off", m.Levels)
	}
}

func TestBadOptions(t *testing.T) {
	for want, options := range map[string]compile.Options{
		`--set: the model has no parameter "frist"; did you mean "first"?`: {Set: map[string]string{"frist": "1"}},
		`--set "third": got "2.5", want a whole number`:                    {Set: map[string]string{"third": "2.5"}},
		`--weight: the model has no goal "digit"; did you mean "digits"?`:  {Weights: map[string]string{"digit": "1"}},
		`--weight: "never" is a hard rule, which has no weight`:            {Weights: map[string]string{"never": "1"}},
		`--weight "days": got "high", want a number`:                       {Weights: map[string]string{"days": "high"}},
		`no rule or goal "x"; it has "digits", "days", "never"`:            {Off: []string{"x"}},
	} {
		if _, list := compileText(t, tunable, options); len(list) != 1 || !strings.Contains(list.Error(), want) {
			t.Errorf("got %v, want %s", list, want)
		}
	}
}

func TestErrorsAreOrderedAndCapped(t *testing.T) {
	var source strings.Builder
	for i := range 15 {
		fmt.Fprintf(&source, "require \"r%d\": missing\nparam p%[1]d: nothing\n", i)
	}
	_, list := compileText(t, source.String(), compile.Options{})
	if len(list) != lang.MaxDiagnostics+1 {
		t.Fatalf("got %d diagnostics", len(list))
	}
	for i, d := range list[:lang.MaxDiagnostics] {
		if d.Line != i+1 {
			t.Errorf("diagnostic %d is on line %d", i, d.Line)
		}
	}
}

func TestCheckNeedsNeitherDataNorAWholeFile(t *testing.T) {
	file, err := lang.Parse("model.asg", []byte(`entity A from "absent" { x: int }
		let broken = (
		require "a" for a in A: a.x > broken and a.x > "text"
		require "b": date("2026-13-01") < date("2026-12-01")`))
	list := compile.Check(t.Context(), file)
	if err == nil || len(list) != 2 || list[0].Message != "cannot compare a number with a text" || list[1].Line != 4 {
		t.Errorf("got %v", list)
	}
	if _, err := compile.Compile(t.Context(), file, compile.Options{}); err == nil {
		t.Error("a file with a syntax error compiles")
	}
}

func TestCompileStopsWithItsContext(t *testing.T) {
	file, err := lang.Parse("model.asg", []byte(tunable))
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := compile.Compile(ctx, file, compile.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestLongChainsMeetALimit(t *testing.T) {
	chain := func(count int, format string) string {
		var source strings.Builder
		for i := range count {
			fmt.Fprintf(&source, format, i, i+1)
		}
		return source.String()
	}
	for want, source := range map[string]string{
		"deeper than the limit of 3000": chain(1900, "let a%d = a%d + 1\n") + `let a1900 = 1  minimize "m": a0`,
		"limit of 1000000 terms":        chain(40, "let a%d(x) = drop(a%d(x), a%[2]d(x))\n") + `let a40(x) = 1  let drop(x, y) = 1  minimize "m": a0(1)`,
		"limit of 2000 declarations":    chain(2001, "let a%d = %d\n"),
		"than the limit of 100":         `minimize "m" for ` + chain(500, "a%d in {%d}, ") + "z in {1}: z",
		"pass the limit of 400 MB":      chain(40, "entity A%d for x in A%d, y in A%[2]d\n") + "entity A40 for x in {1}",
	} {
		if _, list := compileText(t, source, compile.Options{}); len(list) == 0 || !strings.Contains(list.Error(), want) {
			t.Errorf("got %.300v, want %s", list, want)
		}
	}
}

func BenchmarkCompile(b *testing.B) {
	const large = `entity J for k in 1..25000  entity M for k in 1..5000  assign J to M { J.ms: at most 1, M.js: {3, 5} }
		minimize "m" for m in M, j in m.js if j.k > 1: m.k / (j.k - 1)`
	for name, source := range map[string]string{"small": club + `minimize "m" for g in G: sum(p.score for p in g.ps)`, "large": large} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if m, list := compileText(b, source, compile.Options{}); m == nil {
					b.Fatal(list)
				}
			}
		})
	}
}

func TestConfinedTablesStayInTheirFolders(t *testing.T) {
	root := t.TempDir()
	inside, outside := filepath.Join(root, "inside"), filepath.Join(root, "outside")
	for _, folder := range []string{filepath.Join(inside, "below"), outside} {
		if err := errors.Join(os.MkdirAll(folder, 0o700), os.WriteFile(filepath.Join(folder, "people.csv"), []byte("name\nAnn\n"), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	names := map[string]bool{"below/people": true, "../inside/below/people": true, "../outside/people": false, "below/../../outside/people": false}
	names[filepath.ToSlash(outside)+"/people"] = false
	if os.Symlink(outside, filepath.Join(inside, "link")) == nil { // Windows may not allow it
		names["link/people"] = false
	}
	for name, allowed := range names {
		source := fmt.Sprintf("entity Person from %q {}\n", name)
		mustCompile(t, source, compile.Options{Data: []string{inside}})
		mustCompile(t, source, compile.Options{Data: []string{inside, outside}, Confined: true})
		model, list := compileText(t, source, compile.Options{Data: []string{inside}, Confined: true})
		if (model != nil) != allowed || !allowed && !strings.Contains(list.Error(), "lies outside the folder") {
			t.Errorf("%s: got %v, want it allowed: %v", name, list, allowed)
		}
	}
}
