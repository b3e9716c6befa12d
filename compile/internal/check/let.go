package check

import (
	"strings"

	"asgc/lang/ast"
)

// A let is a named value or function. A function has no types of its own: its
// body is checked anew for each call, with the arguments in place of the names.
type let struct {
	syntax *ast.Let
	state  progress
	value  *Expr // if it has no parameters
	failed bool  // its value has an error
}

func signature(syntax *ast.Let) string {
	var names []string
	for _, parameter := range syntax.Parameters {
		names = append(names, parameter.Text)
	}
	return syntax.Name.Text + "(" + strings.Join(names, ", ") + ")"
}

func (c *checker) letValue(l *let, use ast.Node) *Expr {
	if c.showing && l.value == nil && !l.failed {
		return c.expand(l, use, nil) // no rule uses it, so it may do what a figure may
	}
	if c.begin(&l.state, use, l.syntax.Name.Text) {
		c.apart(func() { l.value = c.walkable(l.syntax.Body, nil) })
		l.state, l.failed = finished, l.value == nil
	}
	return l.value
}

func (c *checker) callLet(l *let, call *ast.Call, s *scope) *Expr {
	if call.Clauses != nil {
		return c.fail(call, "to pass a set, put it in braces: {x for …}", "%s does not take a generator", call.Function.Text)
	}
	var args []*Expr
	sound := true
	for _, syntax := range call.Arguments {
		arg := c.walkable(syntax, s)
		args, sound = append(args, arg), sound && arg != nil
	}
	if want := len(l.syntax.Parameters); len(args) != want {
		return c.fail(call, "it is "+signature(l.syntax), "got %s for %s, want %d", arguments(len(args)), call.Function.Text, want)
	}
	c.calls = append(c.calls, call)
	result := c.expand(l, call.Function, args)
	c.calls = c.calls[:len(c.calls)-1]
	if !sound {
		return nil
	}
	return moved(result, call)
}

func (c *checker) expand(l *let, use ast.Node, args []*Expr) *Expr {
	if l.state == started {
		c.report.Error(use, "a let cannot be recursive", "%s is defined in terms of itself", l.syntax.Name.Text)
		return nil
	}
	l.state = started
	defer func() { l.state = finished }()
	var s *scope
	sound := true
	for i, name := range l.syntax.Parameters {
		var fresh bool
		s, fresh = c.bind(s, name, args[i])
		sound = sound && fresh
	}
	if result := c.walkable(l.syntax.Body, s); sound {
		return result
	}
	return nil
}

// checkAlone finds the errors in a let that nothing uses, as far as they do not
// depend on its arguments.
func (c *checker) checkAlone(l *let) {
	switch {
	case l.state == finished:
	case l.syntax.Parameters == nil:
		c.letValue(l, l.syntax.Name)
	default:
		c.expand(l, l.syntax.Name, make([]*Expr, len(l.syntax.Parameters)))
	}
}
