// Package report collects the errors and warnings of one compilation, and puts
// them in order.
package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"asgc/compile/ir"
	"asgc/lang"
	"asgc/lang/ast"
)

// mostKept bounds the diagnostics of each kind that a List holds. It is far
// above what is shown, since they do not arrive in order.
const mostKept = 1000

// A List holds diagnostics, and keeps only the first at any one place in the model.
type List struct {
	File     *lang.File
	errors   lang.Diagnostics
	warnings lang.Diagnostics
	seen     map[place]bool
}

type place struct {
	ast.Span
	warning bool
}

// New returns an empty list for a model.
func New(file *lang.File) *List { return &List{File: file, seen: map[place]bool{}} }

// Error records an error at a place in the model. The hint may be empty.
func (l *List) Error(at ast.Node, hint, format string, values ...any) {
	if l.isNew(place{at.Where(), false}, l.errors) {
		l.Add(l.File.At(at, fmt.Sprintf(format, values...), hint))
	}
}

// Warn is Error for a warning.
func (l *List) Warn(at ast.Node, hint, format string, values ...any) {
	if l.isNew(place{at.Where(), true}, l.warnings) {
		d := l.File.At(at, fmt.Sprintf(format, values...), hint)
		d.Warning = true
		l.Add(d)
	}
}

func (l *List) isNew(at place, kept lang.Diagnostics) bool {
	if l.seen[at] || len(kept) >= mostKept {
		return false
	}
	l.seen[at] = true
	return true
}

// Add records a finished diagnostic, such as one about a table.
func (l *List) Add(d lang.Diagnostic) {
	if d.Warning {
		l.warnings = append(l.warnings, d)
	} else {
		l.errors = append(l.errors, d)
	}
}

// Failed reports whether there is an error.
func (l *List) Failed() bool { return len(l.errors) > 0 }

// Errors returns those in the model by position, then the others as they came.
func (l *List) Errors() lang.Diagnostics { return ordered(l.errors) }

// Warnings returns the warnings in the order of Errors.
func (l *List) Warnings() lang.Diagnostics { return ordered(l.warnings) }

func ordered(list lang.Diagnostics) lang.Diagnostics {
	list = slices.Clone(list)
	slices.SortStableFunc(list, func(a, b lang.Diagnostic) int {
		if a.Line == 0 || b.Line == 0 {
			return cmp.Compare(b.Line, a.Line)
		}
		return cmp.Compare(a.Start, b.Start)
	})
	return list
}

// Line returns the line on which a node starts.
func (l *List) Line(at ast.Node) int { return l.File.At(at, "", "").Line }

// Source returns a node as it was written, or an ellipsis if that is too long for a message.
func (l *List) Source(at ast.Node) string {
	const longest = 60
	if text := l.File.Syntax().Source(at); len(text) <= longest && !strings.ContainsAny(text, "\r\n") {
		return text
	}
	return "…"
}

// Pos turns a place in the syntax tree into one in the checked model.
func Pos(at ast.Node) ir.Pos {
	span := at.Where()
	return ir.Pos{Start: int32(span.Start), End: int32(span.End)}
}

// Span is the inverse of Pos.
func Span(at ir.Pos) ast.Span { return ast.Span{Start: int(at.Start), End: int(at.End)} }
