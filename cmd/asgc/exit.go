package main

import (
	"errors"
	"fmt"
	"runtime/debug"

	"asgc/backends"
	"asgc/lang"
)

// An exitError ends the process with a status, after everything has been said.
type exitError int

// The exit statuses other than success.
const (
	exitBadInput   = 1
	exitInfeasible = 2
	exitNoneFound  = 3
	exitFailure    = 4
)

func (e exitError) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// exitFor returns nil for a status that holds a valid assignment.
func exitFor(status backends.Status) error {
	switch status {
	case backends.Infeasible:
		return exitError(exitInfeasible)
	case backends.Unknown:
		return exitError(exitNoneFound)
	}
	return nil
}

// exit reports a command's error and returns the process's exit status.
func (c *console) exit(err error) int {
	c.clearProgress()
	if err == nil {
		return 0
	}
	if status, silent := errors.AsType[exitError](err); silent {
		return int(status)
	}
	if _, placed := errors.AsType[lang.Diagnostics](err); placed {
		fmt.Fprintln(c.err, err)
	} else {
		fmt.Fprintln(c.err, c.errStyle.Bad("asgc:"), err)
	}
	switch {
	case errors.Is(err, backends.ErrInternal):
		fmt.Fprintln(c.err, "This is a fault in asgc, not in your model. Another --backend may get round it.")
		return exitFailure
	case errors.Is(err, backends.ErrSolver):
		return exitFailure
	case errors.Is(err, errStopped):
		return exitNoneFound
	}
	return exitBadInput
}

// guard turns a panic into an internal error.
func guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v\n\n%s", backends.ErrInternal, cause, debug.Stack())
		}
	}()
	return work()
}
