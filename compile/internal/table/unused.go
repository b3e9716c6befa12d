package table

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"asgc/lang"
)

// Unused warns of each data path in which no table has been found, and of what
// seems meant to replace a table from another path but is not named quite like it.
func (c *Catalog) Unused() []lang.Diagnostic {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	names := slices.Sorted(maps.Keys(c.sought))
	var warnings []lang.Diagnostic
	for _, p := range c.places {
		if !slices.ContainsFunc(names, func(name string) bool { return slices.Contains(c.sought[name], p.path) }) {
			warnings = append(warnings, fault(p.path, renameHint(names), "nothing is read from this data path"))
			continue
		}
		for _, own := range p.tableNames() {
			if slices.ContainsFunc(names, func(name string) bool { return Key(strings.TrimSuffix(name, filepath.Ext(name))) == Key(own) }) {
				continue
			}
			for _, name := range names {
				if paths := c.sought[name]; len(paths) > 0 && !slices.Contains(paths, p.path) && lang.Hint(name, []string{own}) != "" {
					warnings = append(warnings, fault(p.path, "if it is the table "+Quote(name)+", give it that name", "%s is not read", Quote(own)))
				}
			}
		}
	}
	for i := range warnings {
		warnings[i].Warning = true
	}
	return warnings
}

func renameHint(names []string) string {
	if len(names) == 0 {
		return "the model reads no table from a file"
	}
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = Quote(name)
	}
	return "give the file or its sheet the name of the table that it holds; the model looks for " + strings.Join(quoted, ", ")
}

// tableNames returns the names of a place's files, and of the sheets and keys in them.
func (p place) tableNames() []string {
	var names []string
	for _, e := range p.entries {
		inside, _ := e.inside() // A file that cannot be opened has only its own name.
		if names = append(names, inside...); e.listed || len(inside) == 0 {
			names = append(names, e.stem)
		}
	}
	return names
}

// Locate returns the file, sheet or key that has one of some names, or "". It reads no table.
func (c *Catalog) Locate(names ...string) (source string) {
	for _, p := range c.places {
		for _, name := range names {
			// A file that cannot be opened is reported when a table is sought in it.
			if matches, _ := c.search(p, name); len(matches) > 0 {
				source = cmp.Or(source, matches[0].String())
			}
		}
	}
	return source
}
