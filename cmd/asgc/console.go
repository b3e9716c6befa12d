package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strconv"

	"golang.org/x/term"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/layout"
	"asgc/cmd/asgc/internal/progress"
	"asgc/lang"
)

// pageWidth is the width of text that goes to a file or a pipe.
const pageWidth = 100

// A console is the process's standard output, for results, and standard error,
// for progress and warnings.
type console struct {
	out, err           io.Writer
	outStyle, errStyle layout.Style
	line               *progress.Line // nil unless standard error is a terminal
	warned             []string
}

func newConsole() *console {
	c := &console{out: os.Stdout, err: os.Stderr, outStyle: styleOf(os.Stdout), errStyle: styleOf(os.Stderr)}
	if isTerminal(os.Stderr) {
		c.line = progress.NewLine(os.Stderr, func() int { return widthOf(os.Stderr) })
	}
	return c
}

func isTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func styleOf(file *os.File) layout.Style {
	// Of the consoles on Windows, only these take escape sequences unasked.
	escapes := runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "" || os.Getenv("TERM") != ""
	return layout.Style{Width: widthOf(file), Color: escapes && isTerminal(file) && os.Getenv("NO_COLOR") == ""}
}

func widthOf(file *os.File) int {
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width
	}
	if width, err := strconv.ParseUint(os.Getenv("COLUMNS"), 10, 16); err == nil && width > 0 {
		return int(width)
	}
	return pageWidth
}

// print sends what write writes to standard output.
func (c *console) print(write func(io.Writer) error) error {
	c.clearProgress()
	buffer := bufio.NewWriterSize(c.out, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// warn prints the messages that it has not printed before.
func (c *console) warn(messages ...string) {
	for _, message := range messages {
		if slices.Contains(c.warned, message) {
			continue
		}
		c.warned = append(c.warned, message)
		c.clearProgress()
		fmt.Fprintln(c.err, c.errStyle.Doubtful("warning:"), message)
	}
}

// diagnose prints warnings about a model or its data.
func (c *console) diagnose(warnings lang.Diagnostics) {
	if len(warnings) > 0 {
		c.clearProgress()
		fmt.Fprintf(c.err, "%v\n\n", warnings)
	}
}

// showProgress returns the callback for a run, or nil if nobody is watching.
func (c *console) showProgress() func(backends.Progress) {
	if c.line == nil {
		return nil
	}
	return c.line.Show
}

func (c *console) clearProgress() {
	if c.line != nil {
		c.line.Clear()
	}
}
