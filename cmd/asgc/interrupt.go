package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// errStopped means that time ran out, or Ctrl-C came, before there was anything to show.
var errStopped = errors.New("stopped")

// interruptible returns a context that Ctrl-C or SIGTERM ends, so that a command
// can finish tidily. A later one ends the process at once.
func interruptible(ctx context.Context) context.Context {
	// Some programs, such as timeout, send one signal twice.
	const echo = 500 * time.Millisecond
	ctx, restore := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(echo, restore) })
	return ctx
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
