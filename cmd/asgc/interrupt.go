package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"asgc/cmd/asgc/internal/outfile"
)

// errStopped means that time ran out, or Ctrl-C came, before there was anything to show.
var errStopped = errors.New("stopped")

// tidyStop holds what ends the running command tidily, if it can be.
var tidyStop atomic.Pointer[context.CancelFunc]

// interruptible returns a context that Ctrl-C, SIGTERM or the closing of the
// terminal ends, so that a command can finish tidily.
func interruptible(ctx context.Context) context.Context {
	ctx, cancel := context.WithCancel(ctx)
	tidyStop.Store(&cancel)
	return ctx
}

// watchSignals lets the first signal end an interruptible command. A later one, or
// the first in any other command, ends the process at once but leaves no draft behind.
func watchSignals() {
	// Some programs, such as timeout, send one signal twice.
	const echo = 500 * time.Millisecond
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // nohup wants the run to go on
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		last := <-signals
		if stop := tidyStop.Load(); stop != nil {
			// The signal may have ended the reader of a pipe too, and a warning written there must not cost the answer.
			signal.Ignore(syscall.SIGPIPE)
			(*stop)()
			// A closing terminal hangs up more than once, and none of that is a person insisting.
			first := time.Now()
			for last = range signals {
				if last != syscall.SIGHUP && time.Since(first) >= echo {
					break
				}
			}
		}
		outfile.Abandon()
		dieOf(last)
	}()
}

// dieOf ends the process as a signal would have, so that a shell sees the cause.
func dieOf(cause os.Signal) {
	const (
		delivery    = time.Second // far longer than a signal takes to arrive
		interrupted = 130         // the status that shells give after Ctrl-C
	)
	signal.Reset(cause)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(cause) == nil {
		time.Sleep(delivery)
	}
	os.Exit(interrupted)
}

// untilStopped runs work, but returns errStopped as soon as ctx ends, even if
// work is blocked in a read. The process must then end without using work's results.
func untilStopped(ctx context.Context, doing string, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- guard(work) }()
	select {
	case err := <-done:
		if ctx.Err() == nil || !errors.Is(err, ctx.Err()) {
			return err
		}
	case <-ctx.Done():
	}
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return fmt.Errorf("%w by the time limit while %s", errStopped, doing)
	}
	return fmt.Errorf("%w while %s", errStopped, doing)
}
