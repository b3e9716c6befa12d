package child

import (
	"fmt"
	"os"
	"runtime"
)

// subcommandFlag is the first argument of a hidden subcommand. It looks like a
// flag so that a program without the subcommand rejects it and does not run.
const subcommandFlag = "--asgc-internal"

// Subcommand makes main a hidden subcommand of the running executable: if the
// executable was started by Self with this name, Subcommand calls main and
// exits with its result. Call it from an init function, so that it works in
// any program that links the package, tests included.
func Subcommand(name string, main func(args []string) int) {
	if len(os.Args) >= 3 && os.Args[1] == subcommandFlag && os.Args[2] == name {
		os.Exit(main(os.Args[3:]))
	}
}

// Self returns the command that runs a hidden subcommand.
func Self(name string, args ...string) (Command, error) {
	path, err := executable()
	if err != nil {
		return Command{}, fmt.Errorf("cannot find the running program: %w", err)
	}
	return Command{Name: name, Path: path, Args: append([]string{subcommandFlag, name}, args...)}, nil
}

// executable prefers Linux's link, which holds when the file has been replaced.
func executable() (string, error) {
	const link = "/proc/self/exe"
	if runtime.GOOS == "linux" {
		if _, err := os.Stat(link); err == nil {
			return link, nil
		}
	}
	return os.Executable()
}
