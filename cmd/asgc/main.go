package main

import (
	"context"
	"os"
	"runtime/debug"
	"time"

	_ "asgc/cmd/asgc/internal/heap"

	"github.com/urfave/cli/v3"
)

// started is when the process began, as near as it can tell. Time limits count from here.
var started = time.Now()

func main() {
	// A crash that cannot be recovered would otherwise exit with 2, which for
	// asgc means that the model is proved infeasible.
	debug.SetTraceback("crash")
	watchSignals()
	c := newConsole()
	run := func() error { return rootCommand(c).Run(context.Background(), os.Args) }
	os.Exit(c.exit(guard(func() error { return profiled(run) })))
}

func rootCommand(c *console) *cli.Command {
	return withHelp(c, &cli.Command{
		Name:  "asgc",
		Usage: "Solve assignment problems: who goes where, under your rules",
		Description: `  asgc init judges demo          # copy an example, with its data
  asgc solve demo/judges.asg     # solve it
  asgc serve demo/judges.asg     # or work on it in the browser
  asgc solve --help              # the flags of a command`,
		Commands: []*cli.Command{
			solveCommand(c),
			serveCommand(c),
			checkCommand(c),
			compareCommand(c),
			explainCommand(c),
			exportCommand(c),
			initCommand(c),
			fmtCommand(c),
			lspCommand(c),
			setupCommand(c),
			completionCommand(c),
			versionCommand(c),
		},
	})
}
