package saved

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"unicode/utf8"

	"asgc/cmd/asgc/internal/outfile"
)

const (
	// version is that of the file's format. A file with a higher one is refused.
	version = 1
	// mostBytes is far more than the largest plan takes, and keeps a stray file from filling the memory.
	mostBytes = 512 << 20
)

// A File is where a model's state is kept: beside it, and hidden, so that it is never taken for a table.
type File struct {
	Path  string
	known []byte // what it held when it was last read or written; nil if it was not there
}

// contents is the format of the file.
type contents struct {
	Version int `json:"version"`
	State
}

// FileOf returns the file of the model at a path.
func FileOf(model string) *File {
	return &File{Path: filepath.Join(filepath.Dir(model), "."+filepath.Base(model)+".json")}
}

// Read returns the state in the file, or nil if there is no file or it is as it was last read or written.
func (f *File) Read() (*State, error) {
	data, err := f.bytes()
	if err != nil || data == nil || f.known != nil && bytes.Equal(data, f.known) {
		return nil, err
	}
	state, err := decode(data)
	if err != nil {
		return nil, fmt.Errorf("cannot read the saved plan %s: %w; move the file away to start afresh", f.Path, err)
	}
	f.known = data
	return state, nil
}

func decode(data []byte) (*State, error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	if !utf8.Valid(data) { // package json would change the ids without a word
		return nil, errors.New("it is not in UTF-8")
	}
	var head struct{ Version int }
	err := json.Unmarshal(data, &head)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, fmt.Errorf("line %d: %w", 1+bytes.Count(data[:syntax.Offset], []byte("\n")), err)
	}
	switch {
	case err != nil || head.Version < 1:
		return nil, errors.New(`it has no "version" that is a whole number`)
	case head.Version > version:
		return nil, fmt.Errorf("a newer asgc wrote it, in format %d, and this one reads format %d", head.Version, version)
	}
	// A key that is not understood would be lost at the next write.
	var c contents
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return &c.State, decoder.Decode(&c)
}

// bytes returns what the file holds, or nil if it is not there.
func (f *File) bytes() ([]byte, error) {
	file, err := os.Open(f.Path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, fmt.Errorf("cannot read the saved plan: %w", err)
	}
	defer file.Close() //nolint:errcheck // It was only read.
	data, err := io.ReadAll(io.LimitReader(file, mostBytes))
	if err != nil {
		return nil, fmt.Errorf("cannot read the saved plan: %w", err)
	}
	return data, nil
}

// Write replaces the file, whole or not at all. It refuses if the file has changed since it was last read or written.
func (f *File) Write(state State) error {
	if now, err := f.bytes(); err != nil {
		return err
	} else if now != nil && (f.known == nil || !bytes.Equal(now, f.known)) {
		return fmt.Errorf("another program has changed %s, so it is left as it is", f.Path)
	}
	data, err := json.Marshal(contents{version, state})
	if err != nil {
		return err
	}
	data = append(data, '\n')
	if err := outfile.Write(f.Path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}); err != nil {
		return err
	}
	f.known = data
	return nil
}
