package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/pprof"
)

// profileVariable names a file to write a CPU profile of the command to.
const profileVariable = "ASGC_CPU_PROFILE"

// profiled runs a command, under the profiler if the environment asks for that.
func profiled(command func() error) error {
	path := os.Getenv(profileVariable)
	if path == "" {
		return command()
	}
	file, err := os.Create(path)
	if err != nil {
		return fmt.Errorf("%s: %w", profileVariable, err)
	}
	if err = pprof.StartCPUProfile(file); err == nil {
		err = command()
		pprof.StopCPUProfile()
	}
	if unwritten := file.Close(); unwritten != nil {
		return errors.Join(err, unwritten)
	}
	return err
}
