package main

import (
	"context"
	"fmt"

	"github.com/urfave/cli/v3"

	"asgc/backends"
)

func installable() []string { return []string{"highs"} }

func setupCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:        "setup",
		Usage:       "Install HiGHS, for the mip back end, with npm",
		ArgsUsage:   "highs",
		Description: `  asgc setup highs`,
		Action: func(ctx context.Context, command *cli.Command) error {
			args, err := arguments(command)
			if err != nil {
				return err
			}
			if err := checkChoice(args[0], installable()); err != nil {
				return fmt.Errorf("cannot set up %q: %w", args[0], err)
			}
			folder, err := backends.InstallHiGHS(interruptible(ctx), c.err)
			if err != nil {
				return err
			}
			_, err = fmt.Fprintln(c.out, "HiGHS is installed in", folder)
			return err
		},
	}
}
