package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// These packages link to the C library where cgo is on, so that a plain
// "go install" would no longer give a static binary.
func TestNothingNeedsTheCLibrary(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	imported := strings.Fields(string(out))
	for _, name := range []string{"net", "os/user", "runtime/cgo"} {
		if slices.Contains(imported, name) {
			t.Errorf("the command imports %s", name)
		}
	}
}
