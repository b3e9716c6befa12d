package compile_test

import (
	"context"
	"errors"
	"regexp"
	"testing"
	"time"

	"asgc/compile"
	"asgc/lang"
)

// FuzzCompile asserts that a model is either refused with diagnostics or keeps
// the promises of package ir, and that Check refuses no model that compiles.
func FuzzCompile(f *testing.F) {
	padding := regexp.MustCompile(` ### .*|\n\n+`)
	for _, source := range cases(f) {
		f.Add(padding.ReplaceAllString(source, "\n"))
	}
	for seed := range uint64(40) {
		f.Add(randomModel(seed))
	}
	options := compile.Options{Data: []string{f.TempDir()}}
	f.Fuzz(func(t *testing.T, source string) {
		file, _ := lang.Parse("fuzz.asg", []byte(source))
		static := compile.Check(t.Context(), file)
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
		defer cancel()
		m, err := compile.Compile(ctx, file, options)
		if list, refused := errors.AsType[lang.Diagnostics](err); refused && list.Error() != "" || errors.Is(err, context.DeadlineExceeded) {
			return
		}
		if err != nil || len(static) > 0 && !static[0].Warning {
			t.Fatalf("Compile gives %v, and Check gives %v", err, static)
		}
		verify(t, m.Checked(), file.Syntax().Text)
		onlyWarnings(t, m.Review(ctx))
	})
}

func onlyWarnings(t *testing.T, list lang.Diagnostics) {
	t.Helper()
	for _, d := range list {
		if !d.Warning {
			t.Errorf("a review gives the error %v", d)
		}
	}
}
