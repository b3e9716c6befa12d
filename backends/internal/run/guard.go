package run

import (
	"fmt"
	"runtime/debug"
)

// A PanicError is a panic that Guard caught: a fault in asgc, not in the model.
type PanicError struct {
	Cause string
	Stack []byte
}

func (e *PanicError) Error() string { return fmt.Sprintf("%s\n\n%s", e.Cause, e.Stack) }

// Guard calls work, and returns a *PanicError if it panics. Each goroutine that
// a back end starts needs a guard of its own.
func Guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &PanicError{Cause: fmt.Sprint(cause), Stack: debug.Stack()}
		}
	}()
	return work()
}
