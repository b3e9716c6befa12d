//go:build unix

package serve

import (
	"os/exec"
	"syscall"
)

// detach keeps the Ctrl-C that ends the server from closing a browser that the command starts.
func detach(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setsid: true} }
