package main

import (
	"debug/elf"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// usingCgo returns the packages among some and their dependencies that link to the C library where cgo is on.
func usingCgo(t *testing.T, packages ...string) []string {
	t.Helper()
	list := exec.CommandContext(t.Context(), "go", append([]string{"list", "-deps", "-f", "{{if .CgoFiles}}{{.ImportPath}}{{end}}"}, packages...)...)
	list.Env = append(os.Environ(), "CGO_ENABLED=1", "GOOS=linux")
	out, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	return slices.Sorted(slices.Values(strings.Fields(string(out))))
}

// The web server needs package net, which works as well without cgo. Nothing else may come to use the C library.
func TestOnlyTheServerCanUseTheCLibrary(t *testing.T) {
	if got := usingCgo(t, "asgc/backends", "asgc/compile", "asgc/lang", "asgc/models", "./internal/lsp", "./internal/serve/workspace"); len(got) > 0 {
		t.Errorf("the packages other than the server import %v", got)
	}
	if got := usingCgo(t, "."); !slices.Equal(got, []string{"net", "runtime/cgo"}) {
		t.Errorf("the command imports %v, want only net and what that needs", got)
	}
}

func TestMakeGivesAStaticBinary(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux has static binaries")
	}
	if absent, err := missing("missing:make"); err != nil {
		t.Fatal(err)
	} else if absent {
		t.Skip("make is not installed")
	}
	folder := t.TempDir()
	install := exec.CommandContext(t.Context(), "make", "-C", projectRoot, "install")
	install.Env = append(os.Environ(), "GOBIN="+folder, "CGO_ENABLED=1")
	if out, err := install.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	binary, err := elf.Open(filepath.Join(folder, "asgc"))
	if err != nil {
		t.Fatal(err)
	}
	defer binary.Close() //nolint:errcheck // It was only read.
	if slices.ContainsFunc(binary.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP || p.Type == elf.PT_DYNAMIC }) {
		t.Error("the binary is linked dynamically")
	}
}
