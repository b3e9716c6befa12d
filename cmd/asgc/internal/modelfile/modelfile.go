// Package modelfile reads a model's file, and words what goes wrong on the way.
package modelfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"asgc/compile"
	"asgc/lang"
)

// WithTypeErrors adds to a file's syntax errors those of the statements that did parse.
func WithTypeErrors(ctx context.Context, file *lang.File, err error) error {
	syntax, placed := errors.AsType[lang.Diagnostics](err)
	if !placed || file == nil || len(syntax) >= lang.MaxDiagnostics {
		return err
	}
	all := slices.DeleteFunc(slices.Concat(syntax, compile.Check(ctx, file)), func(d lang.Diagnostic) bool { return d.Warning })
	slices.SortStableFunc(all, func(a, b lang.Diagnostic) int { return a.Start - b.Start })
	return all.Err()
}

// AsErrors returns warnings as the errors that --strict makes of them, or nil if there are none.
func AsErrors(warnings lang.Diagnostics) error {
	if len(warnings) == 0 {
		return nil
	}
	faults := slices.Clone(warnings[:min(len(warnings), lang.MaxDiagnostics)])
	for i := range faults {
		faults[i].Warning = false
	}
	return append(faults, lang.Diagnostic{File: "--strict", Message: "warnings count as errors"})
}

// Enough is more bytes than lang.Parse takes, so that is the one to state the limit.
const Enough = 128 << 20

// Read returns the text of a model file.
func Read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Unreadable(path, err)
	}
	defer file.Close() //nolint:errcheck // It was only read.
	source, err := io.ReadAll(io.LimitReader(file, Enough))
	if err != nil {
		return nil, Unreadable(path, err)
	}
	return source, nil
}

// Unreadable words the failure to read a model, and suggests one that may have been meant.
func Unreadable(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	if info, statErr := os.Stat(path); statErr == nil && info.IsDir() {
		message := path + " is a folder, not a model"
		if inside := modelsIn(path); len(inside) > 0 {
			return fmt.Errorf("%s; did you mean %q?", message, inside[0])
		}
		return errors.New(message)
	}
	if hint := lang.Hint(path, modelsIn(filepath.Dir(path))); hint != "" {
		return fmt.Errorf("cannot read %s: %w; %s", path, err, hint)
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}

func modelsIn(folder string) []string {
	entries, _ := os.ReadDir(folder) // without them there is just no hint
	var paths []string
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".asg" {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	return paths
}

// IsData reports whether a path is named like a table or a solution.
func IsData(path string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".json", ".xlsx", ".xlsm"}, strings.ToLower(filepath.Ext(path)))
}
