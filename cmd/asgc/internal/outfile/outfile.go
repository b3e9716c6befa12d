package outfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Check returns an error if Write could not replace path, or if path is one of
// the inputs under any name. It leaves nothing behind.
func Check(path string, inputs []string) error {
	return describe(path, check(path, inputs))
}

func check(path string, inputs []string) error {
	if existing, err := os.Stat(path); err == nil {
		if err := checkExisting(path, existing, inputs); err != nil {
			return err
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	draft, err := drafts.create(resolve(path))
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("there is no folder %s", filepath.Dir(resolve(path)))
	} else if err != nil {
		return err
	}
	return drafts.discard(draft)
}

func checkExisting(path string, existing fs.FileInfo, inputs []string) error {
	switch {
	case existing.IsDir():
		return errors.New("it is a folder")
	case !existing.Mode().IsRegular():
		return errors.New("it is not a regular file")
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(existing, info) {
			return fmt.Errorf("that would overwrite the input %s; choose another name", input)
		}
	}
	// Renaming would replace a read-only file too, which its owner does not want.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

// Write replaces path with what fill writes. If anything fails, path is left as
// it was. An existing file keeps its permissions, and a symbolic link stays one.
func Write(path string, fill func(io.Writer) error) error {
	return describe(path, write(resolve(path), fill))
}

func write(path string, fill func(io.Writer) error) error {
	draft, err := drafts.create(path)
	if err != nil {
		return err
	}
	defer func() { _ = drafts.discard(draft) }() // It fails harmlessly once the draft has been closed and renamed.
	if existing, err := os.Stat(path); err == nil {
		_ = draft.Chmod(existing.Mode().Perm()) // some file systems have no permissions
	}
	buffer := bufio.NewWriterSize(draft, 1<<16)
	if err := fill(buffer); err != nil {
		return err
	}
	if err := errors.Join(buffer.Flush(), draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}

func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// describe words an error with the user's path in place of the draft's.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	} else if inner, ok := errors.AsType[*os.LinkError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
