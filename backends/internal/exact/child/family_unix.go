//go:build unix

package child

import (
	"os"
	"os/exec"
	"os/signal"
	"syscall"
)

// A family is a child and its descendants: the process group that the watchdog
// leads. The group's number cannot be reused until the watchdog is dismissed.
type family struct{ group int }

// apart returns the attributes of a process that the terminal does not signal.
func apart() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

func startFamily(command *exec.Cmd, w *watchdog) (family, error) {
	f := family{group: w.command.Process.Pid}
	command.SysProcAttr = apart()
	command.SysProcAttr.Pgid = f.group
	return f, command.Start()
}

// stop ends every process but the watchdog and others that ignore SIGTERM.
func (f family) stop() { _ = syscall.Kill(-f.group, syscall.SIGTERM) }

// kill ends them all. Nothing may be left for the watchdog to remove.
func (f family) kill() { _ = syscall.Kill(-f.group, syscall.SIGKILL) }

// cleanUpAfter is the watchdog's life.
func cleanUpAfter(wait, remove func()) {
	signal.Ignore(syscall.SIGTERM, syscall.SIGINT, syscall.SIGHUP)
	wait()
	own := family{group: os.Getpid()}
	own.stop()
	remove()
	own.kill()
}
