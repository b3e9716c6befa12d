package child

import "errors"

// LookupCause returns the innermost cause of an error of exec.LookPath, for a
// message that already names the program.
func LookupCause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}
