package check

import (
	"fmt"
	"maps"
	"slices"

	"asgc/compile/ir"
	"asgc/lang/ast"
)

// A scope is a chain of bound names, innermost first. A nil scope is empty.
// In a side, the chain ends in a link without a name whose owner's data fields
// are in scope.
type scope struct {
	outer    *scope
	name     string
	declared ast.Span
	value    *Expr // nil if it is faulty or unknown
	owner    *ir.Var
	count    int // of the names in the chain
}

func (s *scope) find(name string) *scope {
	for ; s != nil; s = s.outer {
		if s.name == name {
			return s
		}
	}
	return nil
}

func (c *checker) bind(s *scope, name *ast.Name, value *Expr) (inner *scope, ok bool) {
	inner = &scope{outer: s, name: name.Text, declared: name.Span, value: value, count: 1}
	c.probe.sees(name, inner)
	if s != nil {
		inner.owner, inner.count = s.owner, s.count+1
	}
	switch {
	case inner.count > maxNames+1: // the name before this one was refused
		return s, false
	case inner.count > maxNames:
		c.fail(name, "", "more names are bound at once than the limit of %d", maxNames)
		return inner, false
	case s.find(name.Text) != nil:
		c.fail(name, "choose another name", "%q is already bound", name.Text)
		inner.value = nil
		return inner, false
	}
	return inner, true
}

// name resolves a name that is used as a value.
func (c *checker) name(name *ast.Name, s *scope) *Expr {
	if bound := s.find(name.Text); bound != nil {
		return moved(bound.value, name)
	}
	if s != nil && s.owner != nil {
		if m, found := c.entities[s.owner.Type.Entity].members[name.Text]; found && (m.assign == nil || c.declared[name.Text] == nil) {
			return c.member(name, c.variable(name, s.owner), name)
		}
	}
	d := c.declared[name.Text]
	switch {
	case d == nil:
		return c.unknownName(name, s)
	case d.param != nil:
		d.param.Used = true
		if c.defineParam(d.param, name) {
			return c.finish(&Expr{Span: name.Span, Op: OpParam, Type: d.param.Type.Type, Param: d.param})
		}
	case d.entity != nil:
		return c.finish(&Expr{Span: name.Span, Op: OpEntities, Type: setOf(entityType(d.entity)), Entity: d.entity})
	case d.matrix != nil:
		return c.fail(name, fmt.Sprintf("write %s[a, b]", name.Text), "the matrix %s needs a pair", name.Text)
	case d.let != nil && d.let.syntax.Parameters != nil:
		return c.fail(name, "write "+signature(d.let.syntax), "the function %s needs its arguments", name.Text)
	case d.let != nil:
		return moved(c.letValue(d.let, name), name)
	}
	return nil
}

// moved returns e as seen from the name that stands for it, so that a wrong
// type is reported where the name is used. Lowering goes by what e holds.
func moved(e *Expr, use ast.Node) *Expr {
	if e == nil {
		return nil
	}
	alias := *e
	alias.Span = use.Where()
	if alias.Original == nil && e.Op != ir.OpVar {
		alias.Original = e
	}
	return &alias
}

func (c *checker) unknownName(name *ast.Name, s *scope) *Expr {
	if _, isBuiltIn := builtIns[name.Text]; isBuiltIn {
		return c.fail(name, fmt.Sprintf("write %s(…)", name.Text), "the function %s needs its arguments", name.Text)
	}
	if s != nil && s.count > maxNames {
		return nil
	}
	var candidates []string
	hint := ""
	for link := s; link != nil; link = link.outer {
		if link.name == "" {
			candidates = append(candidates, slices.Sorted(maps.Keys(c.entities[link.owner.Type.Entity].members))...)
			continue
		}
		candidates = append(candidates, link.name)
		if v := link.value; hint == "" && v != nil && v.Type.Kind == ir.KindEntity && !v.Type.Set {
			if _, found := c.entities[v.Type.Entity].members[name.Text]; found {
				hint = fmt.Sprintf("did you mean %s.%s?", link.name, name.Text)
			}
		}
	}
	if hint == "" {
		hint = c.hint(name.Text, slices.Concat(candidates, c.names, []string{"true", "false"}))
	}
	return c.fail(name, hint, "there is no name %q", name.Text)
}

// clauses binds the names of each clause in turn. It returns the clauses that
// are sound, the scope inside them, and whether all are sound.
func (c *checker) clauses(list []*ast.Clause, s *scope) (clauses []Clause, inner *scope, ok bool) {
	ok = true
	for _, syntax := range list {
		clause := Clause{Set: c.source(syntax, s)}
		sound := clause.Set != nil
		for _, name := range syntax.Names {
			var value *Expr
			if clause.Set != nil {
				v := c.newVar(name.Text, clause.Set.Type.Member())
				clause.Vars, clause.Walk, value = append(clause.Vars, v), clause.Set.walk, c.variable(name, v)
			}
			var fresh bool
			s, fresh = c.bind(s, name, value)
			sound = sound && fresh
		}
		if syntax.If != nil {
			clause.If = c.want(c.expr(syntax.If, s), boolType, ` after "if"`)
			sound = sound && clause.If != nil
		}
		if sound {
			unfolded := c.unfolded(clause)
			clauses, sound = append(clauses, unfolded...), unfolded != nil
		}
		ok = ok && sound
	}
	return clauses, s, ok
}

// unfolded writes a clause with the walks that package ir has. It returns nil after an error.
func (c *checker) unfolded(clause Clause) []Clause {
	switch {
	case clause.Set.runs != nil:
		return c.runClauses(clause)
	case clause.Walk != ir.WalkEach && isList(clause.Set) && !clause.Set.Decided:
		return c.listClauses(clause)
	}
	return []Clause{clause}
}

// source checks what a clause goes through.
func (c *checker) source(clause *ast.Clause, s *scope) *Expr {
	set := c.walkable(clause.Set, s)
	switch {
	case set == nil:
		return nil
	case !set.Type.Set:
		hint := fmt.Sprintf("for a set of one, write {%s}", c.report.Source(set))
		if set.Type == numberType {
			hint = fmt.Sprintf("for the numbers up to it, write 1..%s", c.report.Source(set))
		}
		return c.fail(set, hint, `got %s, want a set after "in"`, describe(set.Type))
	case set.walk == ir.WalkEach && len(clause.Names) == 2:
		return c.fail(set, fmt.Sprintf("write pairs(%s), or a clause for each name", c.report.Source(set)),
			"two names need pairs(…), consecutive(…) or runs(…)")
	case set.walk != ir.WalkEach && len(clause.Names) == 1:
		return c.fail(clause.Names[0], "write two, as in for a, b in …", "a pair needs two names")
	}
	return set
}
