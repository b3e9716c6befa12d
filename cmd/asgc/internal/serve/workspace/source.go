package workspace

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"asgc/cmd/asgc/internal/modelfile"
	"asgc/cmd/asgc/internal/outfile"
	"asgc/cmd/asgc/internal/serve/saved"
)

// MostModelBytes is the size of the largest model that the page edits. Beyond it, typing in a browser lags.
const MostModelBytes = 1 << 20

const byteOrderMark = "\ufeff"

// A source is the content of the model's file.
type source struct {
	data   []byte
	digest string
	err    error // why it could not be read
}

func readSource(path string) source {
	data, err := modelfile.Read(path)
	if err != nil {
		return source{err: err}
	}
	return sourceOf(data)
}

func sourceOf(data []byte) source { return source{data: data, digest: digestOf(data)} }

func digestOf(data []byte) string {
	digest := sha256.Sum256(data)
	return hex.EncodeToString(digest[:])
}

// editable returns why the page cannot edit the source without harming it, or nil.
func (s source) editable() error {
	switch {
	case s.err != nil:
		return s.err
	case len(s.data) > MostModelBytes:
		return fmt.Errorf("the model is larger than %d MB, so edit it in an editor", MostModelBytes>>20)
	case !utf8.Valid(s.data) || bytes.IndexByte(s.data, 0) >= 0:
		return errors.New("the model is not in UTF-8, so edit it in an editor, or save it there as UTF-8")
	}
	return nil
}

// text returns the source as a browser's text area holds it.
func (s source) text() string {
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(string(s.data), byteOrderMark))
}

// replaced returns a source with another text, and with this one's byte order mark and line ends.
func (s source) replaced(text string) source {
	if bytes.Contains(s.data, []byte("\r\n")) {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	} else if bytes.Contains(s.data, []byte("\r")) && !bytes.Contains(s.data, []byte("\n")) {
		text = strings.ReplaceAll(text, "\n", "\r")
	}
	if bytes.HasPrefix(s.data, []byte(byteOrderMark)) {
		text = byteOrderMark + text
	}
	return sourceOf([]byte(text))
}

// An Editor is the model as the page edits it.
type Editor struct {
	Text     string       `json:"text"` // of the file
	Digest   string       `json:"digest"`
	ReadOnly string       `json:"readOnly,omitempty"` // why it cannot be edited
	Draft    *saved.Draft `json:"draft,omitempty"`
}

// Editor returns the model's text, and any edit of it that is not saved.
func (w *Workspace) Editor() Editor {
	s := w.scene.Load()
	source := s.latest.source
	if err := source.editable(); err != nil {
		return Editor{Digest: source.digest, ReadOnly: err.Error(), Draft: s.state.Draft}
	}
	return Editor{Text: source.text(), Digest: source.digest, Draft: s.state.Draft}
}

func checkDraft(draft saved.Draft) error { return sourceOf([]byte(draft.Text)).editable() }

// KeepDraft remembers an edit of the model without touching its file, or with nil forgets it.
func (w *Workspace) KeepDraft(draft *saved.Draft) error {
	if draft != nil {
		if err := checkDraft(*draft); err != nil {
			return err
		}
	}
	w.changing.Lock()
	defer w.changing.Unlock()
	w.followState()
	return w.change(func(next *scene) error {
		next.state.Draft = draft
		return nil
	})
}

// CheckDraft returns the errors and warnings that a text would have as the model.
func (w *Workspace) CheckDraft(ctx context.Context, draft saved.Draft) ([]Diagnostic, error) {
	if err := checkDraft(draft); err != nil {
		return nil, err
	}
	return w.build(ctx, sourceOf([]byte(draft.Text)), w.scene.Load().state.Settings).shownDiagnostics(), nil
}

// ErrChangedOnDisk refuses to save an edit of a file that is no longer the one that was edited.
var ErrChangedOnDisk = errors.New("the model's file has changed since this edit began, so it was not replaced")

// SaveModel writes an edit to the model's file, if that still is the one that was edited.
func (w *Workspace) SaveModel(draft saved.Draft) error {
	if err := checkDraft(draft); err != nil {
		return err
	}
	w.changing.Lock()
	defer w.changing.Unlock()
	w.followState()
	failure := w.writeModel(draft)
	return errors.Join(failure, w.change(func(next *scene) error {
		if next.state.Draft = nil; failure != nil {
			next.state.Draft = &draft
		}
		w.rebuild(w.ctx, next)
		return nil
	}))
}

func (w *Workspace) writeModel(draft saved.Draft) error {
	if err := outfile.Check(w.path, nil); err != nil {
		return err
	}
	now := readSource(w.path)
	if now.digest != draft.Base {
		return ErrChangedOnDisk
	} else if err := now.editable(); err != nil {
		return err
	}
	return outfile.Write(w.path, func(out io.Writer) error {
		_, err := out.Write(now.replaced(draft.Text).data)
		return err
	})
}
