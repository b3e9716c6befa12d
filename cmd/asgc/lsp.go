package main

import (
	"context"
	"os"

	"github.com/urfave/cli/v3"

	"asgc/cmd/asgc/internal/lsp"
)

func lspCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:        "lsp",
		Usage:       "Serve an editor, over the Language Server Protocol",
		Description: `  asgc lsp     # started by the editor; it talks on standard input and output`,
		// Many clients pass this flag unasked.
		Flags: []cli.Flag{&cli.BoolFlag{Name: "stdio", Hidden: true}},
		Action: func(ctx context.Context, command *cli.Command) error {
			if _, err := arguments(command); err != nil {
				return err
			}
			return lsp.Serve(ctx, os.Stdin, c.out, versionText())
		},
	}
}
