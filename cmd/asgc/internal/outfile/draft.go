package outfile

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"sync"
)

// A draftSet holds the files that are being written. It is safe for concurrent use.
type draftSet struct {
	mutex sync.Mutex
	open  map[*os.File]bool
}

var drafts = draftSet{open: map[*os.File]bool{}}

// create makes a hidden file beside path, so that renaming it is atomic.
// Unlike os.CreateTemp, it leaves the permissions to the user's umask.
func (s *draftSet) create(path string) (*os.File, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	name := filepath.Join(filepath.Dir(path), ".asgc-"+rand.Text()+".tmp")
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		s.open[draft] = true
	}
	return draft, err
}

func (s *draftSet) discard(draft *os.File) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	delete(s.open, draft)
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

// Abandon removes the files that are half written, for a process that is about
// to end. Any Check or Write that is under way, or comes later, never returns.
func Abandon() { drafts.abandon() }

func (s *draftSet) abandon() {
	s.mutex.Lock()
	for draft := range s.open {
		// Nothing more can be done about a failure.
		_ = draft.Close()
		_ = os.Remove(draft.Name())
	}
}
