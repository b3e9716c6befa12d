package lang

import (
	"slices"
	"strings"

	"asgc/lang/ast"
)

// Format returns a model in its canonical layout, in UTF-8. The words and
// comments stay as they are and in their order, and so do tables written with
// "rows". If the model has syntax errors, those are the error.
//
// Of the source's layout three things survive: the kind of line end, empty
// lines between statements and fields, and whether a rule or a pair of braces
// was spread over several lines.
func Format(name string, source []byte) ([]byte, error) {
	file, err := Parse(name, source)
	if err != nil {
		return nil, err
	}
	before := newLayout(file.tree)
	formatted := []byte(before.print())
	// Writing over a model must never damage it, whatever is wrong with the layout.
	if again, err := Parse(name, formatted); err != nil || !before.sameWords(newLayout(again.tree)) {
		return nil, Diagnostics{{File: name, Message: "the layout would change what this model says, so it is left as it is"}}
	}
	return formatted, nil
}

// A joint is what stands between a token and the one before it.
type joint uint8

const (
	space      joint = iota
	tight            // nothing
	wrap             // a space, or a new line if its group does not fit on one
	fill             // a space, or a new line if what follows does not fit
	entry            // before a field or side: wrap, keeping an empty line
	closing          // before the brace that ends fields or sides: wrap, to the margin
	separation       // before a statement: a new line, keeping an empty line
)

// A piece is a token with its place in the layout.
type piece struct {
	token
	joint    joint
	comma    bool       // a comma goes before the joint, unless that starts a line
	comments []ast.Span // those between this token and the one before
	opens    []group    // outermost first
}

// A group is a run of pieces that is written on one line if it fits. If not,
// each of its own wrap joints starts a line.
type group struct {
	last   int  // the index of its last piece
	indent int  // of its later lines, from the column where it starts
	spread bool // it takes several lines even if it would fit on one
}

// A layout is a model's tokens and where lines may break between them. It ends
// in an empty piece, which holds the last comments.
type layout struct {
	text    string
	pieces  []piece
	chained map[ast.Node]bool // the expressions that continue their parent's group
}

func newLayout(tree *ast.File) *layout {
	tokens, comments := scan(tree.Text)
	l := &layout{text: tree.Text, chained: map[ast.Node]bool{}}
	entries := entryStarts(tree)
	for i, t := range tokens {
		// Optional commas are dropped here. The layout puts back those that it wants.
		if t.is(",") && (tokens[i+1].is(")", "}") || entries[tokens[i+1].Start]) {
			continue
		}
		l.pieces = append(l.pieces, piece{token: t})
	}
	end := ast.Span{Start: len(tree.Text), End: len(tree.Text)}
	l.pieces = append(l.pieces, piece{token: token{Span: end}, joint: separation})
	for _, comment := range comments {
		next := &l.pieces[l.index(comment.Start)]
		next.comments = append(next.comments, comment)
	}
	l.space()
	for _, statement := range tree.Statements {
		l.statement(statement)
		ast.Inspect(statement, l.expression)
	}
	return l
}

// entryStarts returns the offsets at which fields and sides start.
func entryStarts(tree *ast.File) map[int]bool {
	starts := map[int]bool{}
	for _, statement := range tree.Statements {
		for _, entry := range entriesOf(statement) {
			starts[entry.Start] = true
		}
	}
	return starts
}

func entriesOf(statement ast.Statement) []ast.Span {
	var entries []ast.Span
	switch s := statement.(type) {
	case *ast.Entity:
		for _, field := range s.Fields {
			entries = append(entries, field.Span)
		}
	case *ast.Assign:
		entries = []ast.Span{s.Sides[0].Span, s.Sides[1].Span}
	}
	return entries
}

// index returns the first piece that starts at the offset or after it.
func (l *layout) index(offset int) int {
	i, _ := slices.BinarySearchFunc(l.pieces, offset, func(p piece, offset int) int { return p.Start - offset })
	return i
}

func (l *layout) first(node ast.Node) int { return l.index(node.Where().Start) }
func (l *layout) last(node ast.Node) int  { return l.index(node.Where().End) - 1 }

// comment returns a comment's text without the spaces at its end.
func (l *layout) comment(span ast.Span) string { return strings.TrimSpace(l.text[span.Start:span.End]) }

// sameWords reports whether two layouts have the same tokens and comments.
func (l *layout) sameWords(other *layout) bool {
	sameComment := func(a, b ast.Span) bool { return l.comment(a) == other.comment(b) }
	return slices.EqualFunc(l.pieces, other.pieces, func(a, b piece) bool {
		return a.text == b.text && slices.EqualFunc(a.comments, b.comments, sameComment)
	})
}
