package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/html"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile"
)

const (
	defaultSeed = 1  // as on the command line
	mostRuns    = 50 // of each back end in a comparison; more would bury the plot
	// mostPoints bounds the live plot, which is sent whole ten times a second.
	mostPoints = 400
)

// A Mode is a kind of search.
type Mode string

// The modes. Each keeps to the pins.
const (
	Solve   Mode = "solve"   // afresh
	Improve Mode = "improve" // from the present plan
	Fill    Mode = "fill"    // around every name that has a place
	Repair  Mode = "repair"  // with the fewest changes
	Relax   Mode = "relax"   // for the smallest exception to the rules that gives a plan
	Compare Mode = "compare" // with several back ends
)

// modeWords has for each mode what it does, as an order and while it is under way.
var modeWords = map[Mode][2]string{
	Solve:   {"solve", "Solving"},
	Improve: {"improve the plan", "Improving"},
	Fill:    {"fill in the rest", "Filling in"},
	Repair:  {"repair with the fewest changes", "Repairing"},
	Relax:   {"find the smallest exception", "Looking for the smallest exception"},
	Compare: {"compare back ends", "Comparing"},
}

// An Order asks for a search. Backends and Runs are for Compare.
type Order struct {
	Mode     Mode     `json:"mode"`
	Backends []string `json:"backends"`
	Runs     int      `json:"runs"`
}

// Progress is the state of a search that is running.
type Progress struct {
	Doing  string     `json:"doing"`
	Detail string     `json:"detail"`
	Plot   *html.Plot `json:"plot,omitempty"`
}

// A run is a search under way.
type run struct {
	Order
	from    *scene
	stop    context.CancelFunc
	began   time.Time
	history []backends.Point
}

// Start begins a search. Its result replaces the plan, unless it is a comparison or a relaxation.
func (w *Workspace) Start(revision int, order Order) error {
	w.changing.Lock()
	defer w.changing.Unlock()
	if err := w.admit(revision); err != nil {
		return err
	}
	s := w.scene.Load()
	if err := cmp.Or(s.sound(), checkSearch(s.state.Search), order.check()); err != nil {
		return err
	}
	ctx, stop := context.WithCancel(w.ctx)
	r := &run{Order: order, from: s, stop: stop, began: time.Now()}
	w.run.Store(r)
	w.feed.update(func(n *News) { n.Progress = &Progress{Doing: modeWords[r.Mode][1], Detail: "starting"} })
	w.workers.Go(func() {
		defer stop()
		w.finish(r, r.search(ctx, r.options(w)))
	})
	return nil
}

func (o Order) check() error {
	switch _, known := modeWords[o.Mode]; {
	case !known:
		return fmt.Errorf("there is no kind of search %q", o.Mode)
	case o.Mode == Compare && len(o.Backends) == 0:
		return errors.New("choose the back ends to compare")
	case o.Mode == Compare && (o.Runs < 1 || o.Runs > mostRuns):
		return fmt.Errorf("got %d runs, want 1 to %d", o.Runs, mostRuns)
	}
	return nil
}

// Stop ends the search that is running, if there is one. Its best plan so far is kept.
func (w *Workspace) Stop() {
	if r := w.run.Load(); r != nil {
		r.stop()
	}
}

func (r *run) options(w *Workspace) backends.Options {
	s := r.from
	model, search := s.working.model, s.state.Search
	options := backends.Options{
		Backend: search.Backend, TimeLimit: time.Duration(search.Seconds * float64(time.Second)), Seed: defaultSeed, Threads: w.options.Threads,
		Pins: &compile.Solution{Assignments: model.Assignments(s.pinned), Forbidden: model.Assignments(s.forbidden)},
		Progress: func(p backends.Progress) {
			progress := r.progress(p)
			w.feed.update(func(n *News) { n.Progress = progress })
		},
	}
	if search.Seed != nil {
		options.Seed = uint64(*search.Seed)
	}
	switch plan := model.Assignments(s.assigned); r.Mode {
	case Improve:
		options.Start = plan
	case Fill:
		options.Pins.Assignments = plan
	case Repair:
		options.Keep = &compile.Solution{Assignments: plan}
	}
	return options
}

// progress words a report of the back end, and adds it to the plot.
func (r *run) progress(p backends.Progress) *Progress {
	m := r.from.working.model.Checked()
	out := &Progress{Doing: modeWords[r.Mode][1], Detail: fmt.Sprintf("%.1f s, %s, ", time.Since(r.began).Seconds(), p.Backend)}
	switch {
	case !p.Found:
		out.Detail += "no valid plan yet"
		return out
	case len(m.Levels) == 0:
		out.Detail += "every rule holds"
		return out
	}
	if out.Detail += "objective " + view.Number(p.Objective); p.Gap != nil && *p.Gap < 1 {
		out.Detail += ", gap " + view.Percent(*p.Gap)
	}
	if last := len(r.history) - 1; last >= 0 && p.Seconds < r.history[last].Seconds {
		r.history = nil // a comparison has gone on to its next run
	}
	if last := len(r.history) - 1; last < 0 || r.history[last].Objective != p.Objective {
		if len(r.history) == mostPoints {
			r.history = slices.Delete(r.history, mostPoints/2, mostPoints/2+1)
		}
		r.history = append(r.history, backends.Point{Seconds: p.Seconds, Objective: p.Objective, Backend: p.Backend})
	}
	out.Plot = html.PlotSoFar(&view.Solution{Model: m, Result: &backends.Result{History: r.history, Seconds: p.Seconds, Bound: p.Bound}})
	return out
}

// finish takes a search's outcome into the next scene.
func (w *Workspace) finish(r *run, o *outcome) {
	w.changing.Lock()
	defer w.changing.Unlock()
	w.followState()
	_ = w.change(func(next *scene) error { // it cannot fail
		if next.outcome = o; o.plan != nil && o.Offer == "" {
			next.adopt(modeWords[r.Mode][0], o)
		}
		return nil
	})
	w.run.Store(nil)
	w.feed.update(func(n *News) { n.Progress = nil })
}
