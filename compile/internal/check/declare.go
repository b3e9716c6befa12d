package check

import (
	"maps"
	"slices"

	"asgc/compile/ir"
	"asgc/lang/ast"
)

// begin reports whether a declaration that is checked on demand is still to be
// checked, and marks it as started. Meeting one that is started is a cycle.
func (c *checker) begin(state *progress, use ast.Node, name string) bool {
	switch *state {
	case started:
		c.fail(use, "", "%s is defined in terms of itself", name)
	case waiting:
		*state = started
		return true
	}
	return false
}

// apart runs a check outside the lets that are being expanded.
func (c *checker) apart(check func()) {
	calls := c.calls
	c.calls = nil
	check()
	c.calls = calls
}

// defineParam reports whether the parameter can be used.
func (c *checker) defineParam(p *Param, use ast.Node) bool {
	if c.begin(&p.state, use, p.Syntax.Name.Text) {
		c.apart(func() { p.Broken = !c.typeParam(p) })
		p.state = finished
	}
	return p.state == finished && !p.Broken
}

func (c *checker) typeParam(p *Param) bool {
	syntax := p.Syntax
	switch {
	case syntax.Type != nil && syntax.Type.List:
		c.fail(syntax.Type, `write "set of", or keep the list in a field`, "a parameter cannot be a list")
	case syntax.Type != nil:
		var ok bool
		if p.Type, ok = c.typeOf(syntax.Type); !ok || syntax.Default == nil {
			return ok
		}
		p.Default = c.defaultOf(syntax.Default, p.Type)
	case syntax.Default != nil:
		if p.Default = c.fixed(c.expr(syntax.Default, nil), "a default"); p.Default != nil {
			p.Type.Type = p.Default.Type
		}
	default:
		c.fail(syntax.Name, "write param "+syntax.Name.Text+": int, or give it a value with =",
			"the parameter %q needs a type or a default", syntax.Name.Text)
	}
	return p.Default != nil
}

func (c *checker) defaultOf(syntax ast.Expr, t Type) *Expr {
	return c.fixed(c.want(c.expr(syntax, nil), t.Type, " as the default"), "a default")
}

// joinable are the kinds of value that may be spread over several columns, as a first and a last name are.
var joinable = []ir.Kind{ir.KindText, ir.KindDateTime, ir.KindEntity}

// declareFields gives an entity that reads a table its fields, and any entity its id.
func (c *checker) declareFields(e *Entity) {
	for _, syntax := range e.Syntax.Fields {
		if !c.claim(e, syntax.Name) {
			continue
		}
		t, ok := c.typeOf(syntax.Type)
		if ok && syntax.Name.Text == "id" && t != (Type{Type: textType}) {
			c.fail(syntax.Type, "to use the column as a number too, declare another field from it", `the field "id" must have the type text`)
			ok = false
		}
		if ok && len(syntax.More) > 0 && !t.Set && !slices.Contains(joinable, t.Kind) {
			c.fail(syntax.More[0], "declare a field for each column", "only a text, a datetime, an entity or a set can be read from several columns")
			ok = false
		}
		if ok {
			e.add(&Field{Name: syntax.Name.Text, Type: t, Syntax: syntax})
		}
		e.Broken = e.Broken || !ok && syntax.Name.Text == "id"
	}
	if _, declared := e.members["id"]; !declared {
		e.add(&Field{Name: "id", Type: Type{Type: textType}})
	}
	for _, clause := range e.Syntax.Clauses {
		for _, name := range clause.Names {
			e.Broken = !c.claim(e, name) || e.Broken
		}
	}
	switch syntax := e.Syntax; {
	case syntax.From != nil && syntax.Clauses != nil:
		c.fail(syntax.From, `drop "from"`, `an entity with "for" reads no table`)
	case (syntax.KeepLast || syntax.Except != nil) && syntax.Clauses != nil:
		c.fail(syntax.Name, `leave rows out with "if"`, `an entity with "for" reads no table, so it takes neither "except" nor "keep last"`)
	case syntax.From != nil && syntax.Rows != nil:
		c.fail(syntax.From, "keep one of the two", `an entity with "rows" reads no other table`)
	}
}

func (e *Entity) add(field *Field) {
	field.Owner = e
	e.Fields = append(e.Fields, field)
	e.members[field.Name] = member{field: field}
}

// claim reserves the name of a field, and reports whether it was free.
func (c *checker) claim(e *Entity, name *ast.Name) bool {
	if _, taken := e.members[name.Text]; taken {
		c.fail(name, "choose another name", "%s already has a field %q", e.Into.Name, name.Text)
		return false
	}
	e.members[name.Text] = member{}
	return true
}

// generate checks the clauses of a generated entity, which give its fields
// their types. It does nothing for other entities.
func (c *checker) generate(e *Entity, use ast.Node) {
	if e.Syntax.Clauses == nil || e.Broken || !c.begin(&e.state, use, e.Into.Name) {
		return
	}
	c.apart(func() {
		clauses, _, ok := c.clauses(e.Syntax.Clauses, nil)
		const subject = "a generated entity"
		for _, clause := range clauses {
			ok = c.fixed(clause.Set, subject) != nil && (clause.If == nil || c.fixed(clause.If, subject) != nil) && ok
			for _, v := range clause.Vars {
				e.add(&Field{Name: v.Name, Type: Type{Type: v.Type}, Var: v})
			}
		}
		e.Clauses, e.Broken = clauses, !ok
	})
	e.state = finished
}

// defineFields checks an entity's defaults and its order.
func (c *checker) defineFields(e *Entity) {
	for _, field := range e.Fields {
		if field.Syntax != nil && field.Syntax.Default != nil {
			field.Default = c.defaultOf(field.Syntax.Default, field.Type)
			e.Broken = e.Broken || field.Default == nil
		}
	}
	name := e.Syntax.OrderedBy
	if name == nil {
		return
	}
	switch key, found := e.members[name.Text]; {
	case !found:
		c.noField(e, name)
	case key.assign != nil || key.field != nil && key.field.Type.Set:
		c.fail(name, "order by a field with one value, such as a date", "%s cannot be ordered by a set", e.Into.Name)
	case key.field != nil:
		return
	}
	e.Broken = true
}

func (c *checker) noField(e *Entity, name *ast.Name) *Expr {
	if c.partial {
		return nil // the faulty statement may be an assign that adds the field
	}
	hint := c.hint(name.Text, slices.Sorted(maps.Keys(e.members)))
	switch {
	case hint == "" && name.Text == "name":
		hint = `a column "name" gives the field "id"`
	case hint == "" && e.Syntax.Clauses == nil:
		hint = "a column must be declared in the entity's braces"
	}
	return c.fail(name, hint, "%s has no field %q", e.Into.Name, name.Text)
}

func (c *checker) declareMatrix(m *Matrix) {
	syntax := m.Syntax
	m.Rows, m.Columns = c.entityNamed(syntax.Row), c.entityNamed(syntax.Column)
	t, ok := c.typeOf(syntax.Type)
	m.Type, m.Broken = t, true
	switch {
	case !ok || m.Rows == nil || m.Columns == nil:
	case t.Set:
		c.fail(syntax.Type, "", "a matrix cannot hold sets")
	case syntax.Symmetric && m.Rows != m.Columns:
		c.fail(syntax.Column, `drop "symmetric"`, "a symmetric matrix needs the same entity twice, not %s and %s", syntax.Row.Text, syntax.Column.Text)
	case syntax.From != nil && syntax.Rows != nil:
		c.fail(syntax.From, "keep one of the two", `a matrix with "rows" reads no other table`)
	default:
		m.Broken = false
	}
}
