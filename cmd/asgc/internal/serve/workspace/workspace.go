package workspace

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"asgc/cmd/asgc/internal/serve/saved"
	"asgc/compile"
)

// Options are the model flags of the command line.
type Options struct {
	compile.Options
	Strict  bool // a warning counts as an error
	Threads int  // of a search; 0 for all cores
}

// ErrStale refuses a request that was made of a page that is out of date.
var ErrStale = errors.New("the plan or its data changed meanwhile, so nothing was done; try again")

var errBusy = errors.New("a search is running; stop it first")

// A Workspace is an open model. It is safe for concurrent use.
type Workspace struct {
	path    string
	options Options
	ctx     context.Context // it ends on Close
	cancel  context.CancelFunc
	workers sync.WaitGroup

	scene atomic.Pointer[scene]
	run   atomic.Pointer[run] // nil unless a search is running
	feed  feed

	changing sync.Mutex // held while the next scene is made; guards the rest
	file     *saved.File
	stamp    string // of the files, from just before they were last read
}

// Open reads a model, its tables and its saved state, and watches them until
// Close. Errors in the model or its data are no error here: the page shows them.
func Open(ctx context.Context, path string, options Options) (*Workspace, error) {
	w := &Workspace{path: path, options: options, file: saved.FileOf(path)}
	first, err := w.firstScene(ctx)
	if err != nil {
		return nil, err
	}
	w.ctx, w.cancel = context.WithCancel(context.WithoutCancel(ctx))
	w.publish(first)
	w.workers.Go(w.watch)
	return w, nil
}

func (w *Workspace) firstScene(ctx context.Context) (*scene, error) {
	source := readSource(w.path)
	if source.err != nil {
		return nil, source.err
	}
	flags := saved.Settings{Set: w.options.Set, Weights: w.options.Weights, Off: map[string]bool{}}
	for _, name := range w.options.Off {
		flags.Off[name] = true
	}
	flags = composed(flags)
	if err := w.checkFlags(ctx, source, flags); err != nil {
		return nil, err
	}
	s := &scene{}
	if state, err := w.file.Read(); err != nil {
		return nil, err
	} else if state != nil {
		s.state = *state
	}
	if settings := s.state.Settings.Plus(flags); !settings.Equal(s.state.Settings) {
		s.state = s.state.With("take the settings of the command line", s.state.Plan, settings)
		s.unsaved = w.file.Write(s.state)
	}
	w.rebuild(ctx, s)
	s.score()
	return s, ctx.Err()
}

// Close stops any search, keeps its best plan, and waits for all work to end.
// It returns an error if the latest edits could not be saved.
func (w *Workspace) Close() error {
	w.changing.Lock() // no work starts after this
	w.cancel()
	w.changing.Unlock()
	w.workers.Wait()
	return w.scene.Load().unsaved
}

// change makes the next scene from a copy of the present one, and saves its
// state. If edit fails, nothing changes. The caller holds w.changing.
func (w *Workspace) change(edit func(next *scene) error) error {
	next := *w.scene.Load()
	if err := edit(&next); err != nil {
		return err
	}
	if !next.state.Settings.Equal(next.latest.settings) {
		w.rebuild(w.ctx, &next)
	}
	next.unsaved = w.file.Write(next.state)
	next.score()
	w.publish(&next)
	return nil
}

// edit is change for a request that the page made at a revision.
func (w *Workspace) edit(revision int, edit func(next *scene) error) error {
	w.changing.Lock()
	defer w.changing.Unlock()
	if err := w.admit(revision); err != nil {
		return err
	}
	return w.change(edit)
}

// admit returns why a request that the page made at a revision cannot be met now, or nil.
func (w *Workspace) admit(revision int) error {
	w.followState()
	switch {
	case w.ctx.Err() != nil:
		return errors.New("asgc is stopping")
	case w.run.Load() != nil:
		return errBusy
	case revision != w.scene.Load().revision:
		return ErrStale
	}
	return nil
}

// rebuild reads the model and its tables again, with a scene's settings.
func (w *Workspace) rebuild(ctx context.Context, s *scene) {
	began := time.Now()
	w.stamp = w.stampOfFiles(s)
	b := w.build(ctx, readSource(w.path), s.state.Settings)
	if w.stampOfFiles(s) != w.stamp {
		b.inputs += began.String() // a file was saved meanwhile, so no later build may pass for this one
	}
	s.take(b)
}

// publish makes a scene the present one, and tells the pages.
func (w *Workspace) publish(s *scene) {
	s.revision++
	w.scene.Store(s)
	w.feed.update(func(n *News) { n.Revision = s.revision })
	if s.working != nil && w.ctx.Err() == nil {
		w.workers.Go(w.preparePrices)
	}
}
