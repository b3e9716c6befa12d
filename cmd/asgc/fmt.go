package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v3"

	"asgc/cmd/asgc/internal/modelfile"
	"asgc/cmd/asgc/internal/outfile"
	"asgc/lang"
)

// A formatter lays out models, and remembers whether all went well.
type formatter struct {
	console *console
	check   bool
	failed  bool
}

func fmtCommand(c *console) *cli.Command {
	f := &formatter{console: c}
	return &cli.Command{
		Name:      "fmt",
		Usage:     "Lay models out in the standard way",
		ArgsUsage: "PATH...",
		Description: `  asgc fmt judges.asg          # rewrite a model
  asgc fmt --check .           # list the models in a folder that would change
  asgc fmt - < judges.asg      # from standard input to standard output`,
		Flags: []cli.Flag{
			&cli.BoolFlag{Name: "check", Usage: "change nothing, and exit with 1 if a model would change", Destination: &f.check, HideDefault: true},
		},
		Action: func(_ context.Context, command *cli.Command) error {
			if !command.Args().Present() {
				return usageError(command, "missing PATH: a model, a folder, or - for standard input")
			}
			for _, path := range command.Args().Slice() {
				f.path(path)
			}
			if f.failed {
				return exitError(exitBadInput)
			}
			return nil
		},
	}
}

// report prints an error. The other models are still formatted.
func (f *formatter) report(err error) {
	if f.console.exit(err) != 0 {
		f.failed = true
	}
}

func (f *formatter) path(path string) {
	if path == "-" {
		f.report(f.standardInput())
	} else if info, err := os.Stat(path); err == nil && info.IsDir() {
		f.report(f.folder(path))
	} else {
		f.report(f.file(path))
	}
}

// folder formats the models in and below a folder, apart from hidden ones.
func (f *formatter) folder(root string) error {
	found := false
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(root, name)
		switch hidden := name != "." && strings.HasPrefix(filepath.Base(name), "."); {
		case err != nil:
			f.report(modelfile.Unreadable(path, err))
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir() && extension(name) == ".asg":
			found = true
			f.report(f.file(path))
		}
		return nil
	})
	if err == nil && !found {
		return fmt.Errorf("there is no .asg file in %s", root)
	}
	return err
}

// file replaces a model whose layout differs, and prints its name.
func (f *formatter) file(path string) error {
	source, err := modelfile.Read(path)
	if err != nil {
		return err
	}
	formatted, err := lang.Format(path, source)
	if err != nil || bytes.Equal(formatted, source) {
		return err
	}
	if f.check {
		return f.differs(path)
	}
	if err := outfile.Check(path, nil); err != nil {
		return err
	}
	if err := outfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(formatted)
		return err
	}); err != nil {
		return err
	}
	_, err = fmt.Fprintln(f.console.out, path)
	return err
}

func (f *formatter) standardInput() error {
	const name = "<stdin>"
	source, err := io.ReadAll(io.LimitReader(os.Stdin, modelfile.Enough))
	if err != nil {
		return modelfile.Unreadable(name, err)
	}
	formatted, err := lang.Format(name, source)
	switch {
	case err == nil && !f.check:
		_, err = f.console.out.Write(formatted)
	case err == nil && !bytes.Equal(formatted, source):
		err = f.differs(name)
	}
	return err
}

func (f *formatter) differs(name string) error {
	f.failed = true
	_, err := fmt.Fprintln(f.console.out, name)
	return err
}
