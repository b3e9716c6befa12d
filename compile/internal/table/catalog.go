package table

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"asgc/lang"
)

var (
	workbookExtensions = []string{".xlsx", ".xlsm"}
	tableExtensions    = []string{".csv", ".tsv", ".json", ".xlsx", ".xlsm"}
	foreignExtensions  = []string{".ods", ".numbers", ".xlsb"}
	// A file with one of these is tried only if nothing else has the table's
	// name: it may be notes, or the original of an export.
	lastResortExtensions = append([]string{".txt", ".tab", ".xls"}, foreignExtensions...)
)

// A Catalog finds tables by name in folders and files. It is safe for concurrent use.
type Catalog struct {
	// Confined refuses a name that leads out of the folders. It is set before the first Find.
	Confined bool

	reader *Reader
	places []place

	mutex  sync.Mutex
	sought map[string][]string // by the name of each table that was sought: the paths of the places that have it
}

// A place is one data path: a folder's files, or a single file.
type place struct {
	path    string
	folder  bool
	entries []entry
}

type entry struct {
	path, name string // name is for messages
	stem       string
	extension  string                   // in lower case
	listed     bool                     // it was found in a folder, rather than named
	inside     func() ([]string, error) // tablesInside, run once
}

// Found is a table and where it came from.
type Found struct {
	Table    *Table
	Path     string
	Warnings []lang.Diagnostic // those of the table itself are not among them
	// Choices are the parts of the file that could be meant instead, where no
	// name tells. They are set even if Find gives an error for there being several.
	Choices []*Table
}

// A MissingError says that no table has the name that was asked for.
type MissingError struct {
	lang.Diagnostic
	Unread string // a hint about a file that might have held it, or ""
}

// NewCatalog lists the given paths. It reports those that cannot be read.
func NewCatalog(reader *Reader, paths []string) (*Catalog, []error) {
	c := &Catalog{reader: reader, sought: map[string][]string{}}
	var problems []error
	var seen []os.FileInfo
	for _, path := range paths {
		info, err := os.Stat(path)
		if err == nil && slices.ContainsFunc(seen, func(other os.FileInfo) bool { return os.SameFile(info, other) }) {
			continue
		}
		p := place{path: path, entries: []entry{c.newEntry(path, false, len(paths) > 1)}}
		if err == nil {
			if seen, p.folder = append(seen, info), info.IsDir(); p.folder {
				p.entries, err = c.listFolder(path, len(paths) > 1)
			}
		}
		if err != nil {
			problems = append(problems, unreadable(path, err))
			continue
		}
		c.places = append(c.places, p)
	}
	return c, problems
}

func (c *Catalog) newEntry(path string, listed, showFolder bool) entry {
	base, extension := filepath.Base(path), filepath.Ext(path)
	e := entry{path: path, name: base, stem: strings.TrimSuffix(base, extension), extension: strings.ToLower(extension), listed: listed}
	// Windows hides extensions, so people type them and get a second one.
	if again := filepath.Ext(e.stem); isDataExtension(again) {
		e.stem = strings.TrimSuffix(e.stem, again)
	}
	if showFolder {
		e.name = path
	}
	e.inside = sync.OnceValues(func() ([]string, error) { return c.tablesInside(e) })
	return e
}

func isDataExtension(extension string) bool {
	extension = strings.ToLower(extension)
	return slices.Contains(tableExtensions, extension) || slices.Contains(lastResortExtensions, extension)
}

// listFolder leaves out hidden files, and the lock files of Excel ("~$") and LibreOffice (".~lock.").
func (c *Catalog) listFolder(folder string, showFolder bool) ([]entry, error) {
	files, err := os.ReadDir(folder)
	var entries []entry
	for _, file := range files {
		name := file.Name()
		if strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || !isDataExtension(filepath.Ext(name)) {
			continue
		}
		path := filepath.Join(folder, name)
		if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
			entries = append(entries, c.newEntry(path, true, showFolder))
		}
	}
	return entries, err
}

// A candidate is a file, or a part of one, that has the name of a table.
type candidate struct {
	entry
	part *Part
}

func (c candidate) String() string {
	if c.part != nil {
		return c.part.Source
	}
	return c.name
}

// Find reads the table with a name, which may also be that of a file. Two
// matches in one place are an error; of two places, the later one counts.
func (c *Catalog) Find(name string) (Found, error) {
	var chosen []candidate
	var paths []string
	for _, p := range c.places {
		matches, err := c.search(p, name)
		if err != nil {
			return Found{}, err
		}
		if len(matches) > 1 {
			return Found{}, fault("", "remove or rename one, or name the file to use with --data or `from`",
				"both %s and %s could be the table %s", matches[0], matches[1], Quote(name))
		}
		if chosen = append(chosen, matches...); len(matches) > 0 {
			paths = append(paths, p.path)
		}
	}
	c.mutex.Lock()
	c.sought[name] = paths
	c.mutex.Unlock()
	if len(chosen) == 0 {
		return Found{}, c.missing(name)
	}
	last := chosen[len(chosen)-1]
	found, err := c.read(last, name)
	for _, earlier := range chosen[:len(chosen)-1] {
		if earlier.part == nil && last.part == nil && filepath.Clean(earlier.path) == filepath.Clean(last.path) {
			continue
		}
		warning := fault(last.String(), "", "this table replaces %s, from an earlier data path", earlier)
		warning.Warning = true
		found.Warnings = append(found.Warnings, warning)
	}
	return found, err
}

func (c *Catalog) search(p place, name string) ([]candidate, error) {
	if p.folder && strings.ContainsAny(name, `/\`) {
		return c.searchBelow(p, name)
	}
	var matches, lastResorts []candidate
	for _, e := range p.entries {
		byName := Key(e.stem) == Key(name)
		switch {
		case Key(filepath.Base(e.path)) == Key(name):
			return []candidate{{entry: e}}, nil
		case byName && slices.Contains(lastResortExtensions, e.extension):
			lastResorts = append(lastResorts, candidate{entry: e})
		case byName:
			matches = append(matches, candidate{entry: e})
		default:
			parts, err := c.parts(e, name)
			if err != nil {
				return nil, err
			}
			matches = append(matches, parts...)
		}
	}
	if len(matches) == 0 {
		return lastResorts, nil
	}
	return matches, nil
}

// searchBelow looks for a name that leads into another folder.
func (c *Catalog) searchBelow(p place, name string) ([]candidate, error) {
	folder, base := filepath.Split(filepath.FromSlash(strings.ReplaceAll(name, `\`, "/")))
	if !filepath.IsAbs(folder) {
		folder = filepath.Join(p.path, folder)
	}
	if c.Confined {
		if folder = filepath.Clean(folder); !c.contains(folder) {
			return nil, c.outside(p, name)
		}
	}
	// A folder that is not there holds no table, which Find reports.
	entries, _ := c.listFolder(folder, true)
	return c.search(place{path: folder, folder: true, entries: entries}, base)
}

// parts returns the sheets or keys in a file that have a name.
func (c *Catalog) parts(e entry, name string) ([]candidate, error) {
	if isDataExtension(filepath.Ext(name)) {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	names, err := e.inside()
	if err != nil && e.listed {
		return nil, nil // It may be no data at all; missing mentions it.
	}
	if !slices.ContainsFunc(names, func(other string) bool { return Key(other) == Key(name) }) {
		return nil, err
	}
	file, err := c.reader.Open(e.path, e.name)
	if err != nil {
		return nil, err
	}
	var matches []candidate
	for _, part := range file.Named(name) {
		matches = append(matches, candidate{e, &part})
	}
	return matches, nil
}

// tablesInside returns the names of the sheets or keys in a file.
func (c *Catalog) tablesInside(e entry) ([]string, error) {
	switch {
	case !e.listed:
		file, err := c.reader.Open(e.path, e.name)
		if err != nil {
			return nil, err
		}
		return file.names(), nil
	case e.extension == ".json" || slices.Contains(workbookExtensions, e.extension):
		return c.reader.peek(e)
	}
	return nil, nil
}

func (c *Catalog) read(from candidate, name string) (Found, error) {
	found := Found{Path: from.path}
	file, err := c.reader.Open(from.path, from.name)
	if err != nil {
		return found, err
	}
	parts := file.Named(name)
	if len(parts) == 0 {
		parts = file.Named(from.stem)
	}
	switch {
	case from.part != nil:
		found.Table, err = from.part.Read()
	case len(parts) > 1:
		err = fault("", "remove or rename one", "both %s and %s could be the table %s", parts[0].Source, parts[1].Source, Quote(name))
	case len(parts) == 1:
		found.Table, err = parts[0].Read()
	default:
		found.Table, err = file.Only("name the one to read " + Quote(from.stem))
		found.Choices = file.choices()
	}
	found.Warnings = slices.Clip(file.Warnings)
	return found, err
}

func (c *Catalog) missing(name string) error {
	var names, paths []string
	var unread string
	for _, p := range c.places {
		paths, names = append(paths, Quote(p.path)), append(names, p.tableNames()...)
		for _, e := range p.entries {
			if _, err := e.inside(); err != nil {
				unread = cmp.Or(unread, fmt.Sprintf("it may be in a file that was passed over: %v", err))
			}
		}
	}
	where := ""
	if len(paths) > 0 {
		where = " in " + strings.Join(paths, " or ")
	}
	advice := "add a CSV file, a sheet or a JSON array of that name, or say where the data is with --data"
	hint := lang.Hint(name, names)
	if hint != "" {
		hint += " Name it with `from \"…\"`"
	}
	return MissingError{fault("", cmp.Or(hint, unread, advice), "there is no table %s%s", Quote(name), where), unread}
}
