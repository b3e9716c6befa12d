package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/urfave/cli/v3"

	"asgc/cmd/asgc/internal/modelfile"
	"asgc/cmd/asgc/internal/serve"
	"asgc/cmd/asgc/internal/serve/workspace"
)

type serveFlags struct {
	model  modelFlags
	port   int
	noOpen bool
}

func serveCommand(c *console) *cli.Command {
	f := &serveFlags{}
	return &cli.Command{
		Name:      "serve",
		Usage:     "Solve and adjust a plan in the browser",
		ArgsUsage: "[MODEL]",
		Description: `  asgc serve                   # choose an example
  asgc serve wedding.asg
  asgc serve judges.asg --data round2.xlsx --port 8080 --no-open`,
		Flags: append(f.model.flags(),
			newFlag("port", "listen on this `PORT` of 127.0.0.1 (default: any that is free)", f.setPort),
			&cli.BoolFlag{Name: "no-open", Usage: "only print the address, and open no browser", Destination: &f.noOpen},
		),
		Action: func(ctx context.Context, command *cli.Command) error {
			args, err := arguments(command)
			if err != nil {
				return err
			}
			if o := f.model.options; args[0] == "" && len(o.Data)+len(o.Set)+len(o.Weights)+len(o.Off) > 0 {
				return usageError(command, "--data, --set, --weight and --off need a MODEL")
			}
			if modelfile.IsData(args[0]) {
				return notAModel(args[0])
			}
			return f.run(interruptible(ctx), c, args[0])
		},
	}
}

func (f *serveFlags) setPort(text string) error {
	port, err := strconv.ParseUint(text, 10, 16)
	if f.port = int(port); err != nil {
		return errors.New("want a whole number from 0 to 65535")
	}
	return nil
}

func (f *serveFlags) run(ctx context.Context, c *console, path string) error {
	server, err := serve.Listen(ctx, serve.Options{
		Options: workspace.Options{Options: f.model.options, Strict: f.model.strict, Threads: spareProcessor()},
		Model:   path, Folder: ".", Port: f.port,
	})
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return fmt.Errorf("%w while reading the model and its data", errStopped)
	} else if err != nil {
		return err
	}
	fmt.Fprintln(c.out, server.URL())
	fmt.Fprintln(c.err, "The page is at that address until you press Ctrl-C. It saves your edits as you make them.")
	if !f.noOpen {
		serve.OpenBrowser(server.Ticket(), func(err error) {
			c.warn(fmt.Sprintf("cannot open a browser (%v), so open the address yourself", err))
		})
	}
	return server.Serve(ctx)
}
