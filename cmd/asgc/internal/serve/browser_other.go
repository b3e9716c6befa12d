//go:build !unix

package serve

import "os/exec"

// detach does nothing, since the system starts the browser apart from the command.
func detach(*exec.Cmd) {}
