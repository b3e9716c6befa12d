package check

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"asgc/compile/ir"
	"asgc/lang/ast"
)

var (
	boolType     = ir.Type{Kind: ir.KindBool}
	numberType   = ir.Type{Kind: ir.KindNumber}
	textType     = ir.Type{Kind: ir.KindText}
	dateType     = ir.Type{Kind: ir.KindDate}
	timeType     = ir.Type{Kind: ir.KindTime}
	dateTimeType = ir.Type{Kind: ir.KindDateTime}
)

var builtInTypes = map[string]Type{
	"bool": {Type: boolType}, "int": {Type: numberType, Whole: true}, "number": {Type: numberType},
	"text": {Type: textType}, "date": {Type: dateType}, "time": {Type: timeType}, "datetime": {Type: dateTimeType},
}

// typeSynonyms gives the names that other languages have for the built-in types.
var typeSynonyms = map[string]string{
	"string": "text", "str": "text", "integer": "int", "float": "number", "double": "number", "real": "number",
	"decimal": "number", "boolean": "bool", "timestamp": "datetime",
}

func entityType(e *Entity) ir.Type { return ir.Type{Kind: ir.KindEntity, Entity: e.Into} }

func setOf(t ir.Type) ir.Type {
	t.Set = true
	return t
}

// numeric reports whether values of a type count as numbers, as conditions do.
func numeric(t ir.Type) bool { return t == numberType || t == boolType }

func temporal(t ir.Type) bool { return t == dateType || t == timeType || t == dateTimeType }

// common returns the type that holds values of both types.
func common(a, b ir.Type) (ir.Type, bool) {
	if a != b && a.Set == b.Set && numeric(a.Member()) && numeric(b.Member()) {
		return ir.Type{Kind: ir.KindNumber, Set: a.Set}, true
	}
	return a, a == b
}

// describe names a type for a message, with its article.
func describe(t ir.Type) string {
	if t.Kind == ir.KindEntity {
		if t.Set {
			return "a set of " + t.Entity.Name
		}
		if strings.ContainsAny(t.Entity.Name[:1], "AEIOaeio") {
			return "an " + t.Entity.Name
		}
		return "a " + t.Entity.Name
	}
	name := [...]string{"condition", "number", "text", "date", "time", "datetime"}[t.Kind]
	if t.Set {
		return "a set of " + name + "s"
	}
	return "a " + name
}

// typeOf resolves a written type.
func (c *checker) typeOf(syntax *ast.Type) (Type, bool) {
	if member := syntax.Member; member != nil {
		switch {
		case member.Member != nil:
			c.fail(syntax, "declare an entity for the inner sets, with a set as its field", "a set cannot hold sets")
			return Type{}, false
		case member.Optional:
			c.fail(syntax, `drop the "?"; an empty cell is the empty set`, "a set cannot hold blanks")
			return Type{}, false
		}
		t, ok := c.typeOf(member)
		t.Set, t.List = true, syntax.List
		return t, ok
	}
	name := syntax.Name.Text
	d := c.declared[name]
	if d != nil && d.entity != nil {
		return Type{Type: entityType(d.entity), Optional: syntax.Optional}, true
	}
	if t, ok := builtInTypes[name]; ok {
		t.Optional = syntax.Optional
		return t, true
	}
	if d == nil || !d.unknown() {
		hint := c.hint(name, append(c.entityNames(), slices.Sorted(maps.Keys(builtInTypes))...))
		if synonym := typeSynonyms[strings.ToLower(name)]; synonym != "" {
			hint = fmt.Sprintf("did you mean %q?", synonym)
		}
		c.fail(syntax.Name, hint, "there is no type %q", name)
	}
	return Type{}, false
}

// unknown reports whether the declaration's statement has a syntax error.
func (d *declaration) unknown() bool { return *d == declaration{name: d.name} }

func (c *checker) entityNames() []string {
	var names []string
	for _, entity := range c.Entities {
		names = append(names, entity.Into.Name)
	}
	return names
}

// entityNamed returns the entity, or nil after an error.
func (c *checker) entityNamed(name *ast.Name) *Entity {
	d := c.declared[name.Text]
	if d != nil && (d.entity != nil || d.unknown()) {
		return d.entity
	}
	c.fail(name, c.hint(name.Text, c.entityNames()), "there is no entity %q", name.Text)
	return nil
}

// want returns e if its type can stand where t is needed. The purpose completes
// a message such as "got a text, want a number for a weight".
func (c *checker) want(e *Expr, t ir.Type, purpose string) *Expr {
	if e == nil {
		return nil
	}
	e = adapt(e, t)
	if joint, ok := common(e.Type, t); ok && joint == t {
		return e
	}
	return c.fail(e, c.conversion(e, t), "got %s, want %s%s", describe(e.Type), describe(t), purpose)
}

// adapt gives {} the type of set that its context wants.
func adapt(e *Expr, t ir.Type) *Expr {
	if !e.untyped || !t.Set {
		return e
	}
	typed := *e
	typed.Type, typed.Original = t, nil
	return &typed
}

// conversion suggests how to turn e into a value of type t, or returns "".
func (c *checker) conversion(e *Expr, t ir.Type) string {
	source := c.report.Source(e)
	switch {
	case e.Type == textType && t.Kind == ir.KindEntity && !t.Set:
		return fmt.Sprintf("write %s[%s], or compare with the field id", t.Entity.Name, source)
	case e.Type == setOf(textType) && t.Kind == ir.KindEntity:
		return fmt.Sprintf(`write each as %s["…"], or compare with the field id`, t.Entity.Name)
	case e.Op == OpText && temporal(t), e.Type == dateTimeType && temporal(t):
		return fmt.Sprintf("write %s(%s)", strings.TrimPrefix(describe(t), "a "), source)
	case e.Op == ir.OpConst && e.Type == numberType && t.Kind == ir.KindEntity && !t.Set:
		return fmt.Sprintf("write %s[%s]", t.Entity.Name, source)
	case e.Type.Set && t == numberType:
		return fmt.Sprintf("for its size, write count(%s)", source)
	case e.Type.Set && t == boolType:
		return fmt.Sprintf("to ask whether it has members, write count(%s) > 0", source)
	case e.Op == ir.OpAssigned && e.Type.Member() == t:
		return fmt.Sprintf(`it is a set even if it has one member: use "in", "for x in %s", or if its size is 1, only(%[1]s)`, source)
	case e.Type.Set && e.Type.Member() == t:
		return fmt.Sprintf(`it is a set even if it has one member: use "in", or go through it with "for x in %s"`, source)
	case t.Set && e.Type == t.Member():
		return fmt.Sprintf("for a set of one, write {%s}", source)
	case e.Type == numberType && t == boolType:
		return fmt.Sprintf("compare it, as in %s > 0", source)
	case temporal(e.Type) && t == numberType:
		return "subtract another one to get a number of minutes or days"
	}
	return ""
}

// data returns e unless it is decided. The subject completes "… must be data".
func (c *checker) data(e *Expr, subject string) *Expr {
	if e == nil || !e.Decided {
		return e
	}
	return c.undecidable(e, subject)
}

// fixed is data for a declaration, which has no loop to bind an only(…) in.
func (c *checker) fixed(e *Expr, subject string) *Expr {
	if e != nil && e.lone {
		return c.undecidable(e, subject)
	}
	return c.data(e, subject)
}

func (c *checker) undecidable(e *Expr, subject string) *Expr {
	return c.fail(e, "", "%s must be data, but this depends on the assignment through %s", subject, firstAssigned(e))
}

// firstAssigned names a decided set that the decided expression e uses.
func firstAssigned(e *Expr) string {
	if e.Op == ir.OpAssigned {
		side := e.Assign.Roles[e.Side].Syntax
		return side.Owner.Text + "." + side.Name.Text
	}
	parts := slices.Clone(e.Args)
	for _, clause := range e.Clauses {
		parts = append(parts, clause.Set, clause.If)
	}
	return firstAssigned(parts[slices.IndexFunc(parts, func(part *Expr) bool { return part != nil && (part.Decided || part.lone) })])
}
