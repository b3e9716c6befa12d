package child

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"time"
)

const watchdogName = "watchdog"

func init() { Subcommand(watchdogName, watch) }

// A watchdog is the process that cleans up after one child if this one cannot.
type watchdog struct {
	command  *exec.Cmd
	lifeline io.WriteCloser // its standard input; nothing is ever written
}

// startWatchdog starts a watchdog for a folder, which may be "" and need not exist yet.
func startWatchdog(folder string) (*watchdog, error) {
	self, err := Self(watchdogName, folder)
	if err != nil {
		return nil, err
	}
	command := exec.Command(self.Path, self.Args...)
	command.SysProcAttr = apart()
	lifeline, err := command.StdinPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot start a watchdog: %w", err)
	}
	return &watchdog{command: command, lifeline: lifeline}, nil
}

// dismiss ends the watchdog without letting it act.
func (w *watchdog) dismiss() {
	_ = w.command.Process.Kill()
	_ = w.command.Wait()
}

// watch is the watchdog's main function. Its one argument is the folder.
func watch(args []string) int {
	if len(args) != 1 {
		return 2
	}
	cleanUpAfter(
		func() { _, _ = io.Copy(io.Discard, os.Stdin) },
		func() { removeFolder(args[0]) },
	)
	return 0
}

// removeFolder tries for two seconds, as a dying process may still add or hold a file.
func removeFolder(folder string) {
	for range 100 {
		if os.RemoveAll(folder) == nil {
			return
		}
		time.Sleep(20 * time.Millisecond)
	}
}
