package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"asgc/backends"
	"asgc/cmd/asgc/internal/outfile"
)

type exportFlags struct {
	model   modelFlags
	options backends.ExportOptions
	out     string
}

func exportCommand(c *console) *cli.Command {
	f := &exportFlags{}
	formats := backends.ExportFormats()
	return &cli.Command{
		Name:      "export",
		Usage:     "Write the model as LP, MPS, CNF or WCNF, for another solver",
		ArgsUsage: "MODEL",
		Description: `  asgc export jobs.asg --out jobs.mps
  asgc export rounds.asg --format wcnf > rounds.wcnf`,
		Flags: append(f.model.flags(),
			choiceFlag("format", "write this `FORMAT`: "+oneOf(formats)+" (default: by the extension of --out, else lp)", &f.options.Format, formats...),
			textFlag("out", "write to `FILE` in place of standard output", &f.out),
			&cli.BoolFlag{Name: "keep-symmetry", Usage: "keep assignments that are mirror images of others", Destination: &f.options.KeepSymmetry},
		),
		Action: func(ctx context.Context, command *cli.Command) error {
			args, err := arguments(command)
			if err != nil {
				return err
			}
			if err := f.settleFormat(formats); err != nil {
				return usageError(command, err.Error())
			}
			return f.run(interruptible(ctx), c, args[0])
		},
	}
}

// settleFormat takes the format from the output's name, unless it was given.
func (f *exportFlags) settleFormat(formats []string) error {
	implied := strings.TrimPrefix(extension(f.out), ".")
	switch given := f.options.Format; {
	case slices.Contains(formats, implied) && given != "" && given != implied:
		return fmt.Errorf("--format is %s, but --out ends in .%s", given, implied)
	case given != "":
	case f.out == "":
		f.options.Format = formats[0]
	case slices.Contains(formats, implied):
		f.options.Format = implied
	default:
		return fmt.Errorf("the name %s does not tell the format; give --format as %s", f.out, oneOf(formats))
	}
	return nil
}

func (f *exportFlags) run(ctx context.Context, c *console, path string) error {
	model, err := f.model.load(ctx, path)
	if err != nil {
		return err
	}
	c.diagnose(model.Warnings())
	write := func(w io.Writer) error { return backends.Export(ctx, w, model.Model, f.options) }
	if f.out == "" {
		err = c.print(write)
	} else if err = outfile.Check(f.out, model.inputs()); err == nil {
		err = outfile.Write(f.out, write)
	}
	if errors.Is(err, context.Canceled) {
		return fmt.Errorf("%w while exporting", errStopped)
	}
	return err
}
