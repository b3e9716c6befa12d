package table

import (
	"path/filepath"
	"slices"
	"strings"
)

// contains reports whether a folder is one of the catalog's, or lies below one.
func (c *Catalog) contains(folder string) bool {
	folder = located(folder)
	return slices.ContainsFunc(c.places, func(p place) bool {
		below, err := filepath.Rel(located(p.path), folder)
		return p.folder && err == nil && filepath.IsLocal(below)
	})
}

// outside returns the error for a name that leads out of the catalog's folders
// from one of them, or nil if it stays inside from another.
func (c *Catalog) outside(from place, name string) error {
	folder := filepath.Dir(filepath.FromSlash(strings.ReplaceAll(name, `\`, "/")))
	if !filepath.IsAbs(folder) && slices.ContainsFunc(c.places, func(p place) bool { return p.folder && c.contains(filepath.Join(p.path, folder)) }) {
		return nil
	}
	return fault("", "move the table there, or name both folders with --data",
		"the table %s lies outside the folder %s", Quote(name), Quote(from.path))
}

// located returns a folder's absolute path, with the links followed as far as it exists.
func located(folder string) string {
	if absolute, err := filepath.Abs(folder); err == nil {
		folder = absolute
	}
	if target, err := filepath.EvalSymlinks(folder); err == nil {
		return target
	}
	if parent := filepath.Dir(folder); parent != folder {
		return filepath.Join(located(parent), filepath.Base(folder))
	}
	return folder
}
