package lang

import (
	"strings"

	"asgc/lang/ast"
)

// step is one level of indentation, in columns.
const step = 2

// space sets the joints that follow from the two tokens alone.
func (l *layout) space() {
	for i := 1; i < len(l.pieces)-1; i++ {
		before, p := l.pieces[i-1], &l.pieces[i]
		if before.kind == numberToken && p.is(".") {
			continue // without the space they would be scanned as a decimal
		}
		if before.is("(", "[", "{", ".", "..", "^") || p.is(")", "[", "]", "}", ",", ":", "?", ".", "..", "^") {
			p.joint = tight
		}
	}
}

// group makes a group of the pieces from first to last. Outer groups must be made first.
func (l *layout) group(first, last, indent int) *group {
	opens := &l.pieces[first].opens
	*opens = append(*opens, group{last: last, indent: indent})
	return &(*opens)[len(*opens)-1]
}

func (l *layout) multiline(node ast.Node) bool {
	return strings.ContainsAny(l.text[node.Where().Start:node.Where().End], "\r\n")
}

func (l *layout) statement(statement ast.Statement) {
	first := l.first(statement)
	l.pieces[first].joint = separation
	whole := l.group(first, l.last(statement), step)
	switch s := statement.(type) {
	case *ast.Param:
		if s.Default != nil {
			l.pieces[l.first(s.Default)].joint = wrap
		}
	case *ast.Let:
		if s.Parameters != nil {
			l.pieces[l.last(s.Name)+1].joint = tight
		}
		l.pieces[l.first(s.Body)].joint = wrap
	case *ast.Entity:
		if s.Clauses != nil {
			l.clauses(s.Clauses)
		} else {
			whole.spread = l.braces(s.Body, entriesOf(s))
		}
	case *ast.Assign:
		whole.spread = l.braces(s.Body, entriesOf(s))
	case *ast.Rule:
		whole.spread = l.multiline(s)
		l.rule(s)
	}
}

// braces lays out fields or sides, and reports whether they take a line each.
func (l *layout) braces(body ast.Span, entries []ast.Span) bool {
	end := &l.pieces[l.last(body)]
	if len(entries) == 0 && len(end.comments) == 0 {
		return false
	}
	for i, span := range entries {
		p := &l.pieces[l.first(span)]
		p.joint, p.comma = entry, i > 0
		l.group(l.first(span), l.last(span), 0)
	}
	end.joint = closing
	return l.multiline(body)
}

func (l *layout) rule(rule *ast.Rule) {
	body := l.first(rule.Body)
	l.pieces[body].joint = wrap
	l.group(l.first(rule), body-1, 2*step)
	l.clauses(rule.Clauses)
}

// clauses allows a break before "for", and aligns the clauses after it.
func (l *layout) clauses(clauses []*ast.Clause) {
	if len(clauses) == 0 {
		return
	}
	first := l.first(clauses[0])
	l.pieces[first-1].joint = wrap
	l.group(first, l.last(clauses[len(clauses)-1]), 0)
	for _, clause := range clauses[1:] {
		l.pieces[l.first(clause)].joint = wrap
	}
}

// expression lays out one node of a statement. It has the shape that ast.Inspect wants.
func (l *layout) expression(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.Unary:
		if n.Operator == "-" {
			l.pieces[l.first(n)+1].joint = tight
		}
	case *ast.Binary:
		l.binary(n)
	case *ast.If:
		l.choice(n)
	case *ast.Call:
		l.pieces[l.last(n.Function)+1].joint = tight
		l.list(n, n.Arguments, n.Clauses)
	case *ast.Set:
		l.list(n, n.Members, n.Clauses)
	case *ast.Index:
		l.list(n, n.Keys, nil)
	case *ast.Clause:
		l.group(l.first(n), l.last(n), step)
		if n.If != nil {
			l.pieces[l.first(n.If)-1].joint = wrap
		}
	}
	return true
}

// binary makes one group of a chain of operators that bind equally, with a
// break allowed before each.
func (l *layout) binary(n *ast.Binary) {
	if n.Operator == ".." || n.Operator == "^" {
		return
	}
	if !l.chained[n] {
		// A chain that opens a looser one is indented, to show where it ends.
		indent := 0
		if next := l.pieces[l.last(n)+1]; next.joint == wrap && !next.is("for", "if", "then", "else") {
			indent = step
		}
		l.group(l.first(n), l.last(n), indent)
	}
	l.pieces[l.first(n.At)].joint = wrap
	for _, operand := range []ast.Expr{n.Left, n.Right} {
		if inner, ok := operand.(*ast.Binary); ok && levelOf(inner.Operator) == levelOf(n.Operator) {
			l.chained[inner] = true
		}
	}
}

// choice allows a break before each "else" of a chain, and then before "then".
func (l *layout) choice(n *ast.If) {
	if !l.chained[n] {
		l.group(l.first(n), l.last(n), 0)
	}
	l.group(l.first(n), l.last(n.Then), step)
	l.pieces[l.first(n.Then)-1].joint = wrap
	l.pieces[l.first(n.Else)-1].joint = wrap
	if inner, ok := n.Else.(*ast.If); ok {
		l.chained[inner] = true
	}
}

// list aligns what stands in brackets after the opening one.
func (l *layout) list(whole ast.Node, members []ast.Expr, clauses []*ast.Clause) {
	if len(members) == 0 {
		return
	}
	l.group(l.first(members[0]), l.last(whole), 0)
	for _, member := range members[1:] {
		l.pieces[l.first(member)].joint = fill
	}
	l.clauses(clauses)
}
