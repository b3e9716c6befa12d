package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/urfave/cli/v3"

	"asgc/cmd/asgc/internal/modelfile"
	"asgc/lang"
)

// helpTemplate serves every command. A command's Description holds its examples.
const helpTemplate = `{{.Usage}}.

Usage:
  {{.FullName}}{{if .VisibleCommands}} COMMAND{{end}}{{with .ArgsUsage}} {{.}}{{end}}{{if and (gt (len .VisibleFlags) 1) (not .VisibleCommands)}} [flags]{{end}}
{{with .VisibleCommands}}
Commands:{{range .}}
  {{.Name}}{{"\t"}}{{.Usage}}{{end}}
{{end}}
Flags:{{range .VisibleFlags}}
  {{.}}{{end}}
{{with .Description}}
Examples:
{{.}}
{{end}}`

// withHelp gives a tree of commands their help and their usage errors, and
// leaves exiting to main.
func withHelp(c *console, root *cli.Command) *cli.Command {
	root.Writer, root.ErrWriter = c.out, c.err
	root.Version = versionText()
	root.CustomRootCommandHelpTemplate = helpTemplate
	root.ExitErrHandler = func(context.Context, *cli.Command, error) {}
	root.Action = func(_ context.Context, root *cli.Command) error {
		if !root.Args().Present() {
			return cli.ShowRootCommandHelp(root)
		}
		name := root.Args().First()
		hint := lang.Hint(name, commandNames(root))
		if strings.HasSuffix(name, ".asg") {
			hint = fmt.Sprintf(`did you mean "asgc solve %s"?`, name)
		}
		return usageError(root, withHint(fmt.Sprintf("there is no command %q", name), hint))
	}
	root.OnUsageError = flagError
	for _, command := range root.Commands {
		command.CustomHelpTemplate = helpTemplate
		command.OnUsageError = flagError
		// A model may be named "help".
		command.HideHelpCommand = true
	}
	return root
}

func commandNames(root *cli.Command) []string {
	var names []string
	for _, command := range root.VisibleCommands() {
		names = append(names, command.Name)
	}
	return names
}

func flagNames(command *cli.Command) []string {
	var names []string
	for _, flag := range command.VisibleFlags() {
		names = append(names, "--"+flag.Names()[0])
	}
	return names
}

// flagError rewords the flag parser's errors, which name flags with one dash
// and give no hint.
func flagError(_ context.Context, command *cli.Command, err error, _ bool) error {
	if name, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -"); unknown {
		return usageError(command, withHint("there is no flag --"+name, lang.Hint("--"+name, flagNames(command))))
	}
	return usageError(command, strings.Replace(err.Error(), " for flag -", " for --", 1))
}

func usageError(command *cli.Command, message string) error {
	return fmt.Errorf("%s\nRun \"%s --help\" for usage", message, command.FullName())
}

func withHint(message, hint string) string {
	if hint == "" {
		return message
	}
	return message + "; " + hint
}

// arguments returns a command's arguments, with "" for each optional one that is
// absent. Its ArgsUsage, such as "MODEL [SOLUTION]", says how many there are.
func arguments(command *cli.Command) ([]string, error) {
	wanted, given := strings.Fields(command.ArgsUsage), command.Args().Slice()
	if len(given) > len(wanted) {
		extra, hint := given[len(wanted)], ""
		if modelfile.IsData(extra) && strings.HasPrefix(command.ArgsUsage, "MODEL") {
			hint = "a file goes after a flag, such as --out or --data"
		}
		return nil, usageError(command, withHint(fmt.Sprintf("unexpected argument %q", extra), hint))
	}
	if len(given) < len(wanted) && !strings.HasPrefix(wanted[len(given)], "[") {
		return nil, usageError(command, "missing "+wanted[len(given)])
	}
	for i, argument := range given {
		if argument == "" {
			return nil, usageError(command, strings.Trim(wanted[i], "[]")+" is empty")
		}
	}
	return append(given, make([]string, len(wanted)-len(given))...), nil
}
