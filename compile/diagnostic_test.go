package compile_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"asgc/compile"
	"asgc/lang"
)

// compileText returns a model, or else its errors. Unless the options say
// otherwise, there are no tables but those in the text.
func compileText(t testing.TB, source string, options compile.Options) (*compile.Model, lang.Diagnostics) {
	t.Helper()
	file, err := lang.Parse("testdata/model.asg", []byte(source))
	var m *compile.Model
	if err == nil {
		m, err = compile.Compile(t.Context(), file, options)
	}
	list, isList := errors.AsType[lang.Diagnostics](err)
	if err != nil && !isList {
		t.Fatal(err)
	}
	return m, list
}

// cases returns the models in the files of expected diagnostics, by file and
// line. A line "---" parts two models, and each gets what stands above a line
// "===". Every model keeps the line numbers of its file.
func cases(t testing.TB) map[string]string {
	t.Helper()
	paths, err := filepath.Glob("testdata/*.asg")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no test data: %v", err)
	}
	all := map[string]string{}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		text := strings.ReplaceAll(string(content), "\r\n", "\n")
		shared, rest, found := strings.Cut(text, "\n===\n")
		lines := 0
		if shared += "\n\n"; !found {
			shared, rest = "", text
		}
		for model := range strings.SplitSeq(rest, "\n---\n") {
			start := shared + strings.Repeat("\n", lines)
			all[fmt.Sprintf("%s:%d", filepath.Base(path), strings.Count(start, "\n")+1)] = start + model
			lines += strings.Count(model, "\n") + 2
		}
	}
	return all
}

// TestDiagnostics compares each model's errors, or else its warnings, with the
// comments that start with "###" on their lines. Such a comment quotes parts of
// a rendered diagnostic, with "…" for what it leaves out. A diagnostic about a
// table may be expected on any line.
func TestDiagnostics(t *testing.T) {
	for name, source := range cases(t) {
		t.Run(name, func(t *testing.T) {
			m, list := compileText(t, source, compile.Options{})
			if m != nil {
				verify(t, m.Checked(), source)
				list = m.Review(t.Context())
			}
			for i, line := range strings.Split(source, "\n") {
				for _, expected := range strings.Split(line, " ### ")[1:] {
					pattern := regexp.MustCompile(strings.ReplaceAll(regexp.QuoteMeta(expected), "…", ".*"))
					at := slices.IndexFunc(list, func(d lang.Diagnostic) bool {
						d.Source = ""
						return (d.Line == i+1 || d.Line == 0) && pattern.MatchString(d.Error())
					})
					if at < 0 {
						t.Errorf("line %d: want %s", i+1, expected)
						continue
					}
					list = slices.Delete(list, at, at+1)
				}
			}
			for _, d := range list {
				t.Errorf("got %v", d)
			}
		})
	}
}
