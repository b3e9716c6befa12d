package outfile

import (
	"os"
	"path/filepath"
	"testing"
)

func TestAbandoningLeavesNoDraft(t *testing.T) {
	folder, set := t.TempDir(), draftSet{open: map[*os.File]bool{}}
	if _, err := set.create(filepath.Join(folder, "plan.csv")); err != nil {
		t.Fatal(err)
	}
	set.abandon()
	if left, err := os.ReadDir(folder); err != nil || len(left) > 0 {
		t.Errorf("got %v and %v, want an empty folder", left, err)
	}
}
