package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"asgc/cmd/asgc/internal/output/layout"
	"asgc/lang"
	"asgc/models"
)

func initCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "init",
		Usage:     "List the examples, or copy one with its data, to edit",
		ArgsUsage: "[EXAMPLE] [DIR]",
		Description: `  asgc init                    # list them
  asgc init wedding            # copy one into the folder "wedding"
  asgc init judges our-contest`,
		Action: func(_ context.Context, command *cli.Command) error {
			args, err := arguments(command)
			if err != nil {
				return err
			}
			if args[0] == "" {
				return listExamples(c)
			}
			return copyExample(c, args[0], cmp.Or(args[1], args[0]))
		},
	}
}

func exampleNames() []string {
	var names []string
	for _, example := range models.Examples() {
		names = append(names, example.Name)
	}
	return names
}

func listExamples(c *console) error {
	table := &layout.Table{Columns: []layout.Column{{Heading: "Example"}, {Heading: "what it does"}}}
	for _, example := range models.Examples() {
		table.Rows = append(table.Rows, []layout.Cell{layout.Text(example.Name), layout.Words(example.Summary)})
	}
	var text strings.Builder
	table.Write(&text, c.outStyle)
	text.WriteString("\nCopy one with: asgc init EXAMPLE [DIR]\n")
	_, err := io.WriteString(c.out, text.String())
	return err
}

// copyExample copies an example, and says what to do next.
func copyExample(c *console, name, folder string) error {
	index := slices.Index(exampleNames(), name)
	if index < 0 {
		hint := cmp.Or(lang.Hint(name, exampleNames()), `"asgc init" lists them`)
		return errors.New(withHint(fmt.Sprintf("there is no example %q", name), hint))
	}
	files, err := models.Examples()[index].Copy(folder)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(c.out, "Copied %s to %s.\nREADME.md says how to adapt it. Solve it with:\n\n  asgc solve %s\n",
		strings.Join(files, ", "), folder, shellWord(filepath.Join(folder, name+".asg")))
	return err
}

// shellWord quotes a path that has spaces, so that it can be pasted into a shell.
func shellWord(path string) string {
	if strings.Contains(path, " ") {
		return `"` + path + `"`
	}
	return path
}
