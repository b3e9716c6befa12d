package outfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func text(content string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return errors.Join(err, result)
	}
}

func expectFolder(t *testing.T, path, content string, entries int) {
	t.Helper()
	got, err := os.ReadFile(path)
	must(t, err)
	all, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	if string(got) != content || len(all) != entries {
		t.Errorf("got %.20q among %v, want %q among %d files", got, all, content, entries)
	}
}

func TestAFailedWriteKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plan.csv")
	must(t, Write(path, text("old", nil)))
	failure := errors.New("disk full")
	if err := Write(path, text(strings.Repeat("new", 1<<16), failure)); !errors.Is(err, failure) {
		t.Errorf("got %v, want %v", err, failure)
	}
	expectFolder(t, path, "old", 1)
}

func TestWriteKeepsLinksAndPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("real.csv", []byte("old"), 0o600))
	must(t, os.Symlink("real.csv", "link.csv"))
	must(t, Write("link.csv", text("new", nil)))
	expectFolder(t, "real.csv", "new", 2)
	info, err := os.Stat("real.csv")
	must(t, err)
	if info.Mode().Perm() != 0o600 {
		t.Errorf("got mode %v, want 0600", info.Mode())
	}
}

func TestCheck(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("people.csv", []byte("id"), 0o644))
	must(t, os.WriteFile("old.csv", nil, 0o644))
	must(t, os.Symlink("people.csv", "soft.csv"))
	must(t, os.Link("people.csv", "hard.csv"))
	must(t, os.Mkdir("folder.csv", 0o755))
	for path, want := range map[string]string{
		"new.csv":          "",
		"old.csv":          "",
		"./people.csv":     "would overwrite the input people.csv",
		"soft.csv":         "would overwrite the input people.csv",
		"hard.csv":         "would overwrite the input people.csv",
		"folder.csv":       "it is a folder",
		"missing/plan.csv": "there is no folder missing",
		"old.csv/plan.csv": "not a directory",
	} {
		err := Check(path, []string{"absent.asg", "people.csv"})
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
	expectFolder(t, "people.csv", "id", 5)
}
