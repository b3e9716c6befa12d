// Package layout aligns text in columns for a terminal or a printed page. It
// measures text in the cells that a terminal gives it, so that wide and
// combining characters line up.
package layout
