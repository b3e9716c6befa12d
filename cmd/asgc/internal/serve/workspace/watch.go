package workspace

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"asgc/cmd/asgc/internal/modelfile"
	"asgc/lang/ast"
)

// pollInterval is how often the files are looked at. Polling works alike on every
// system and network drive, and however a program goes about saving.
const pollInterval = 250 * time.Millisecond

// watch follows the files until the workspace is closed.
func (w *Workspace) watch() {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	var lastFiles, lastState string
	for {
		select {
		case <-w.ctx.Done():
			return
		case <-ticker.C:
		}
		files, state := w.stampOfFiles(w.scene.Load()), stampOf(w.file.Path)
		w.changing.Lock()
		if state != lastState {
			w.followState()
		}
		// A file that is still being written is left for the next look.
		if files == lastFiles && files != w.stamp {
			w.followFiles()
		}
		w.changing.Unlock()
		lastFiles, lastState = files, state
	}
}

// followFiles reads the model and its tables again. The caller holds w.changing.
func (w *Workspace) followFiles() {
	next := *w.scene.Load()
	before := next.latest
	if w.rebuild(w.ctx, &next); w.ctx.Err() == nil && !next.latest.same(before) {
		next.score()
		w.publish(&next)
	}
}

// followState takes over the saved state if another program, such as a second
// "asgc serve", has written it. The caller holds w.changing.
func (w *Workspace) followState() {
	state, err := w.file.Read()
	if err != nil || state == nil {
		return // a file that cannot be read is never written either, and that is reported
	}
	next := *w.scene.Load()
	if next.state, next.unsaved = *state, nil; !state.Settings.Equal(next.latest.settings) {
		w.rebuild(w.ctx, &next)
	}
	next.score()
	w.publish(&next)
}

// stampOfFiles returns a text that changes with the model and with any file that is, or could become, one of its tables.
func (w *Workspace) stampOfFiles(s *scene) string {
	paths := []string{w.path}
	if s.working != nil {
		paths = append(paths, s.working.model.Files()...)
	}
	for _, place := range w.places(s.latest) {
		entries, err := os.ReadDir(place)
		if err != nil { // it is one file, or missing
			paths = append(paths, place)
		}
		for _, entry := range entries {
			// Tables are never hidden files, nor the lock files of Excel. One that is missing may come under any extension.
			name := entry.Name()
			if !entry.IsDir() && !strings.HasPrefix(name, ".") && !strings.HasPrefix(name, "~$") && (modelfile.IsData(name) || s.sound() != nil) {
				paths = append(paths, filepath.Join(place, name))
			}
		}
	}
	slices.Sort(paths)
	return stampOf(slices.Compact(paths)...)
}

// places returns the data paths, and the folders below them in which a build, which may be nil, seeks a table.
func (w *Workspace) places(b *build) []string {
	roots := w.options.Data
	if len(roots) == 0 {
		roots = []string{filepath.Dir(w.path)}
	}
	places := slices.Clone(roots)
	if b == nil || b.file == nil {
		return places
	}
	for _, statement := range b.file.Syntax().Statements {
		var from *ast.String
		switch s := statement.(type) {
		case *ast.Entity:
			from = s.From
		case *ast.Matrix:
			from = s.From
		}
		if from == nil {
			continue
		}
		if below := filepath.Dir(filepath.FromSlash(strings.ReplaceAll(from.Value, `\`, "/"))); below != "." && filepath.IsLocal(below) {
			for _, root := range roots {
				places = append(places, filepath.Join(root, below))
			}
		}
	}
	return places
}

// stampOf returns a text that changes whenever one of some files does.
func stampOf(paths ...string) string {
	var stamp strings.Builder
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			fmt.Fprintln(&stamp, path, info.Size(), info.ModTime().UnixNano(), info.Mode())
		}
	}
	return stamp.String()
}
