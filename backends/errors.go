package backends

import (
	"errors"
	"fmt"

	"asgc/backends/internal/run"
)

// The kinds of failure, for errors.Is. Any other error means a bad option or a
// bad solution.
var (
	// ErrInternal is a fault in asgc: a panic, an answer that the evaluator
	// does not confirm, or two back ends that contradict each other.
	ErrInternal = errors.New("internal error")
	// ErrSolver is an outside solver that is missing, dies or prints nonsense.
	ErrSolver = errors.New("solver failure")
	// ErrTooLarge is a back end's refusal of a model for its size.
	ErrTooLarge = errors.New("model too large")
)

func internalError(format string, arguments ...any) error {
	return fmt.Errorf("%w: %w", ErrInternal, fmt.Errorf(format, arguments...))
}

// A kindError gives an error one of the kinds above without changing its text.
type kindError struct{ cause, kind error }

func (e kindError) Error() string   { return e.cause.Error() }
func (e kindError) Unwrap() []error { return []error{e.cause, e.kind} }

// classify gives a back end's error its kind.
func classify(err error) error {
	if err == nil {
		return nil
	}
	if _, is := errors.AsType[*run.PanicError](err); is {
		return internalError("%w", err)
	}
	if _, is := errors.AsType[*run.TooLargeError](err); is {
		return kindError{err, ErrTooLarge}
	}
	return kindError{err, ErrSolver}
}
