package table

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/encoding"

	"asgc/lang"
)

// A Reader reads the files of one run, each at most once, within shared
// limits. It is safe for concurrent use.
type Reader struct {
	ctx    context.Context
	budget *budget
	page   encoding.Encoding

	mutex sync.Mutex
	files map[string]func() (*File, error)
}

// NewReader returns a Reader. Text that is not Unicode is in the code page
// page or, if that is nil, in one that is guessed.
func NewReader(ctx context.Context, limits Limits, page encoding.Encoding) *Reader {
	return &Reader{ctx: ctx, budget: &budget{Limits: limits}, page: page, files: map[string]func() (*File, error){}}
}

// A File is an opened data file.
type File struct {
	Name     string          // for messages
	JSON     json.RawMessage // the whole of a JSON file
	Warnings []lang.Diagnostic

	// Whole reads a CSV or JSON file as one table. It is nil for a workbook.
	Whole func() (*Table, error)
	// Parts are a workbook's sheets, or the arrays and objects in a JSON object.
	Parts []Part
}

// A Part is one named table in a file.
type Part struct {
	Name   string
	Source string // as in Table
	Hidden bool
	// Records says that the part is a JSON array of objects.
	Records bool
	Read    func() (*Table, error)
}

// Inline reads CSV text that stands in the file source from the given line on.
func (r *Reader) Inline(source, text string, line int) (*Table, error) {
	return readCSV(r.ctx, r.budget, source, text, line, 0)
}

// Open opens a file, which messages will call name. Its content tells its format.
func (r *Reader) Open(path, name string) (*File, error) {
	r.mutex.Lock()
	open, known := r.files[path]
	if !known {
		open = sync.OnceValues(func() (*File, error) { return r.open(path, name) })
		r.files[path] = open
	}
	r.mutex.Unlock()
	return open()
}

func (r *Reader) open(path, name string) (*File, error) {
	return await(r.ctx, func() (*File, error) {
		data, err := r.readBytes(path, name)
		if err != nil {
			return nil, err
		}
		return r.parse(name, strings.ToLower(filepath.Ext(path)), data)
	})
}

// await returns the result of work, or abandons it when ctx ends. It is for
// what cannot be interrupted: a pipe, a network drive or a library.
func await[Result any](ctx context.Context, work func() (*Result, error)) (*Result, error) {
	var result *Result
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case err := <-done:
		return result, err
	}
}

// peek returns the names of the tables in a workbook or JSON file. The file may
// have nothing to do with the model, so it is neither kept nor counted against the limits.
func (r *Reader) peek(e entry) ([]string, error) {
	file, err := os.Open(e.path)
	if err != nil {
		return nil, unreadable(e.name, err)
	}
	defer func() { _ = file.Close() }()
	var names []string
	if info, err := file.Stat(); err == nil && e.extension != ".json" {
		book, err := openWorkbook(e.name, file, info.Size())
		for i := 0; err == nil && i < len(book.sheets); i++ {
			names = append(names, book.sheets[i].Name)
		}
		return names, err
	}
	start := make([]byte, 64)
	n, _ := file.Read(start)
	if first := bytes.IndexAny(start[:n], "[{"); first >= 0 && start[first] == '[' {
		return nil, nil // An array has no names.
	}
	whole, err := NewReader(r.ctx, r.budget.Limits, r.page).open(e.path, e.name)
	// A saved answer has keys such as "levels" and "goals", which are not data.
	if err != nil || len(whole.Named("assignments")) > 0 && len(whole.Named("goals")) > 0 {
		return nil, err
	}
	return whole.names(), nil
}

func (r *Reader) readBytes(path, name string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(name, err)
	}
	defer func() { _ = file.Close() }()
	tooLarge := overLimit(name, "the file is larger than the limit of %s", size(r.budget.FileBytes))
	var expected int64
	if info, err := file.Stat(); err == nil {
		expected = info.Size()
	}
	if expected > r.budget.FileBytes {
		return nil, tooLarge
	}
	if err := r.budget.spendBytes(name, expected); err != nil {
		return nil, err
	}
	data := bytes.NewBuffer(make([]byte, 0, expected+bytes.MinRead))
	n, err := data.ReadFrom(io.LimitReader(file, r.budget.FileBytes+1))
	switch {
	case err != nil:
		return nil, unreadable(name, err)
	case n > r.budget.FileBytes:
		return nil, tooLarge
	}
	return data.Bytes(), nil
}

func unreadable(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fault(name, "", "cannot be read: %v", err)
}

func (r *Reader) parse(name, extension string, data []byte) (*File, error) {
	switch {
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, fault(name, "save it as .xlsx, without a password", "the workbook is in the old .xls format, or has a password")
	case slices.Contains(foreignExtensions, extension):
		return nil, fault(name, "save it as .xlsx or as CSV", "%s files cannot be read", extension)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")) || slices.Contains(workbookExtensions, extension):
		return r.parseWorkbook(name, data)
	}
	text, warnings, err := decode(name, data, r.page)
	if err != nil {
		return nil, err
	}
	file := &File{Name: name, Warnings: warnings}
	isCSV := extension == ".csv" || extension == ".tsv"
	if extension == ".json" || !isCSV && strings.HasPrefix(strings.TrimLeft(unfenced(text), "\ufeff \t\r\n"), "{") {
		return file, r.parseJSON(file, unfenced(text))
	}
	var delimiter byte
	if extension == ".tsv" && strings.Contains(text, "\t") {
		delimiter = '\t'
	}
	file.Whole = sync.OnceValues(func() (*Table, error) { return readCSV(r.ctx, r.budget, name, text, 1, delimiter) })
	return file, nil
}

func (r *Reader) parseWorkbook(name string, data []byte) (*File, error) {
	book, err := openWorkbook(name, bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	book.unpack = sync.OnceValues(func() (*unpacked, error) {
		return await(r.ctx, func() (*unpacked, error) { return book.unpackAll(r.ctx, r.budget, data) })
	})
	file := &File{Name: name}
	for _, sheet := range book.sheets {
		source := fmt.Sprintf("%s, sheet %s", name, Quote(sheet.Name))
		file.Parts = append(file.Parts, Part{
			Name: sheet.Name, Source: source, Hidden: sheet.State != "" && sheet.State != "visible",
			Read: sync.OnceValues(func() (*Table, error) { return book.read(r.ctx, r.budget, sheet, source) }),
		})
	}
	return file, nil
}

// mostParts bounds the keys of a JSON object that are taken for names of tables.
const mostParts = 10_000

func (r *Reader) parseJSON(file *File, text string) (err error) {
	if int64(len(text)) > r.budget.JSONBytes {
		return fault(file.Name, "use CSV for large tables", "the file is larger than the limit of %s for JSON", size(r.budget.JSONBytes))
	}
	if file.JSON, err = checkJSON(file.Name, text); err != nil {
		return err
	}
	reader := func(source string, value json.RawMessage) func() (*Table, error) {
		return sync.OnceValues(func() (*Table, error) { return readJSON(r.ctx, r.budget, source, value) })
	}
	file.Whole = reader(file.Name, file.JSON)
	if IsObject(file.JSON) {
		Members(file.JSON, func(member Member) bool {
			if IsObject(member.Value) || IsArray(member.Value) {
				source := fmt.Sprintf("%s, key %s", file.Name, Quote(member.Key))
				file.Parts = append(file.Parts, Part{
					Name: member.Key, Source: source, Read: reader(source, member.Value),
					Records: IsArray(member.Value) && IsObject(bytes.TrimSpace(member.Value[1:])),
				})
			}
			return len(file.Parts) < mostParts && r.ctx.Err() == nil
		})
	}
	return r.ctx.Err()
}

func (f *File) names() []string {
	var names []string
	for _, part := range f.Parts {
		names = append(names, part.Name)
	}
	return names
}

// Named returns the parts whose names match, regardless of case, spaces, hyphens and underscores.
func (f *File) Named(name string) []Part {
	key := Key(name)
	return slices.DeleteFunc(slices.Clone(f.Parts), func(p Part) bool { return Key(p.Name) != key })
}

// Only reads a file that should hold a single table. In a workbook that is the
// one visible sheet that is not empty, and remedy is the hint if there are more.
func (f *File) Only(remedy string) (*Table, error) {
	if f.Whole != nil {
		return f.Whole()
	}
	var found *Table
	var foundName string
	for _, part := range f.Parts {
		if part.Hidden {
			continue
		}
		switch t, err := part.Read(); {
		case err != nil:
			return nil, err
		case t.Len() > 0 && found != nil:
			return nil, fault(f.Name, remedy, "both the sheets %s and %s hold a table", Quote(foundName), Quote(part.Name))
		case t.Len() > 0:
			found, foundName = t, part.Name
		}
	}
	if found == nil {
		return nil, fault(f.Name, "", "the workbook is empty")
	}
	return found, nil
}

// choices returns the parts that could be the table that the whole file is named
// after: the visible sheets that are not empty, or the records that a JSON object wraps.
func (f *File) choices() []*Table {
	var tables []*Table
	for _, part := range f.Parts {
		if part.Hidden || f.JSON != nil && !part.Records {
			continue
		}
		t, err := part.Read()
		if err != nil {
			return nil // Only reports it.
		}
		if t.Len() > 0 {
			tables = append(tables, t)
		}
	}
	return tables
}
