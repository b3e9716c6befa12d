package workspace

import "sync"

// News is what a page needs to know to stay up to date.
type News struct {
	Revision int       `json:"revision"` // it rises with each change to what Page returns
	Progress *Progress `json:"progress"` // nil unless a search is running
}

// A feed holds the latest news. It is safe for concurrent use.
type feed struct {
	mutex   sync.Mutex
	news    News
	changed chan struct{}
}

func (f *feed) update(change func(*News)) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	change(&f.news)
	if f.changed != nil {
		close(f.changed)
		f.changed = nil
	}
}

// News returns the latest news, and a channel that is closed once there is more.
func (w *Workspace) News() (News, <-chan struct{}) {
	f := &w.feed
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.changed == nil {
		f.changed = make(chan struct{})
	}
	return f.news, f.changed
}
