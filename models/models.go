// Package models holds the example models that "asgc init" copies. Each is a
// folder with NAME.asg, made-up tables, and a README on how to adapt it.
package models

import (
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

//go:embed */*.asg */*.csv */README.md
var files embed.FS

// An Example is a model with its data.
type Example struct {
	Name    string // the model's file is Name + ".asg"
	Summary string // one sentence: the comment that opens the model
	Files   fs.FS  // the model, its tables and its README, with no folders
}

// Examples returns the examples in order of name.
func Examples() []Example {
	var examples []Example
	for _, file := range embedded(fs.Glob(files, "*/*.asg")) {
		name := path.Dir(file)
		opening, _, _ := strings.Cut(string(embedded(files.ReadFile(file))), "\n")
		examples = append(examples, Example{
			Name:    name,
			Summary: strings.TrimSpace(strings.TrimPrefix(opening, "#")),
			Files:   embedded(fs.Sub(files, name)),
		})
	}
	return examples
}

// Copy copies all of the example's files into a folder, or none if any is in the way. It returns their names.
func (e Example) Copy(folder string) ([]string, error) {
	files := embedded(fs.Glob(e.Files, "*"))
	for _, file := range files {
		if _, err := os.Lstat(filepath.Join(folder, file)); err == nil {
			return nil, fmt.Errorf("%s exists already, so nothing was copied; name another folder", filepath.Join(folder, file))
		}
	}
	if err := os.CopyFS(folder, e.Files); err != nil {
		return nil, fmt.Errorf("cannot copy the example: %w", err)
	}
	return files, nil
}

// embedded unwraps a read of the embedded files, which cannot fail.
func embedded[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
