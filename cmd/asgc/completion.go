package main

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"
)

// completionScripts each pass the words before the cursor, and the one under it,
// to "asgc completion words", and offer file names if that prints nothing. The
// flag library's own scripts complete neither flags' values nor, in fish, files.
var completionScripts = map[string]string{
	"bash": `_asgc() {
	local IFS=$'\n'
	COMPREPLY=($("$1" completion words "${COMP_WORDS[@]:1:COMP_CWORD-1}" "$2" 2>/dev/null))
}
complete -o default -F _asgc asgc
`,
	"zsh": `#compdef asgc
_asgc() {
	local -a found
	found=(${(f)"$(${words[1]} completion words "${(@)words[2,CURRENT]}" 2>/dev/null)"})
	compset -P '--*='
	if (( $#found )); then compadd -- ${found#--*=}; else _files; fi
}
if [[ $funcstack[1] == _asgc ]]; then _asgc "$@"; else compdef _asgc asgc; fi
`,
	"fish": `function __asgc_words
	set -l before (commandline -opc)
	set -l current (commandline -ct)
	$before[1] completion words $before[2..] "$current" 2>/dev/null | string match -r '.+'
end
complete -c asgc -f -n '__asgc_words >/dev/null' -a '(__asgc_words)'
`,
}

// argumentChoices lists the values of a command's first argument, where it is no file.
var argumentChoices = map[string]func() []string{
	"completion": shells,
	"init":       exampleNames,
	"setup":      installable,
}

func shells() []string { return slices.Sorted(maps.Keys(completionScripts)) }

func completionCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "Print a completion script for bash, zsh or fish",
		ArgsUsage: "SHELL",
		Description: `  source <(asgc completion bash)     # in ~/.bashrc
  source <(asgc completion zsh)      # in ~/.zshrc, after compinit
  asgc completion fish > ~/.config/fish/completions/asgc.fish`,
		Commands: []*cli.Command{{
			Name:            "words",
			Hidden:          true,
			HideHelp:        true,
			SkipFlagParsing: true,
			Action: func(_ context.Context, command *cli.Command) error {
				for _, word := range complete(command.Root(), command.Args().Slice()) {
					fmt.Fprintln(c.out, word)
				}
				return nil
			},
		}},
		Action: func(_ context.Context, command *cli.Command) error {
			args, err := arguments(command)
			if err != nil {
				return err
			}
			if err := checkChoice(args[0], shells()); err != nil {
				return fmt.Errorf("there is no script for %q: %w", args[0], err)
			}
			_, err = io.WriteString(c.out, completionScripts[args[0]])
			return err
		},
	}
}

// complete returns what may stand in place of the last of the words.
func complete(root *cli.Command, words []string) []string {
	if len(words) == 0 {
		return nil
	}
	current := words[len(words)-1]
	// Bash makes the sign in --flag=value a word of its own.
	before := slices.DeleteFunc(slices.Clone(words[:len(words)-1]), func(word string) bool { return word == "=" })
	return slices.DeleteFunc(candidates(root, before, current), func(word string) bool { return !strings.HasPrefix(word, current) })
}

func candidates(root *cli.Command, before []string, current string) []string {
	if len(before) == 0 || len(before) == 1 && before[0] == "help" {
		return commandNames(root)
	}
	command := root.Command(before[0])
	if command == nil {
		return nil
	}
	if name, _, joined := strings.Cut(current, "="); joined {
		values := flagChoices(command, name)
		for i := range values {
			values[i] = name + "=" + values[i]
		}
		return values
	}
	if strings.HasPrefix(current, "-") {
		return flagNames(command)
	}
	if choices := argumentChoices[command.Name]; choices != nil && len(before) == 1 {
		return choices()
	}
	return flagChoices(command, before[len(before)-1])
}

func flagChoices(command *cli.Command, word string) []string {
	for _, flag := range command.Flags {
		if generic, ok := flag.(*cli.GenericFlag); ok && "--"+generic.Name == word {
			if value, ok := generic.Value.(*flagValue); ok {
				return slices.Clone(value.choices)
			}
		}
	}
	return nil
}
