package check

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"asgc/compile/ir"
	"asgc/lang/ast"
)

// expr checks an expression whose value is used.
func (c *checker) expr(syntax ast.Expr, s *scope) *Expr {
	e := c.walkable(syntax, s)
	if e != nil && e.runs != nil {
		return c.fail(e, "write for first, last in "+c.report.Source(e), "runs can only be counted, or gone through with two names")
	}
	if e != nil && e.walk != ir.WalkEach {
		return c.fail(e, "write for a, b in "+c.report.Source(e), "pairs can only be counted, or gone through with two names")
	}
	return e
}

// walkable is expr, but also allows pairs(…) and consecutive(…).
func (c *checker) walkable(syntax ast.Expr, s *scope) *Expr {
	if c.failures >= maxFailures || !c.spend(syntax, 1) {
		return nil
	}
	if c.depth >= maxDepth {
		return c.tooDeep(syntax)
	}
	c.probe.sees(ast.Unparen(syntax), s)
	c.depth++
	defer func() { c.depth-- }()
	switch n := ast.Unparen(syntax).(type) {
	case *ast.Name:
		return c.name(n, s)
	case *ast.Number:
		return c.number(n)
	case *ast.String:
		return c.finish(&Expr{Span: n.Span, Op: OpText, Type: textType, Text: n.Value})
	case *ast.Bool:
		return c.constant(n, boolType, ir.Truth(n.Value))
	case *ast.Unary:
		return c.unary(n, c.expr(n.Operand, s))
	case *ast.Binary:
		return c.binary(n, c.expr(n.Left, s), c.expr(n.Right, s))
	case *ast.If:
		return c.choice(n, s)
	case *ast.Select:
		return c.selection(n, s)
	case *ast.Index:
		return c.index(n, s)
	case *ast.Call:
		return c.call(n, s)
	case *ast.Set:
		return c.set(n, s)
	}
	panic(fmt.Sprintf("check: unknown expression %T", syntax))
}

// exprs checks a list, and reports whether all of it is sound.
func (c *checker) exprs(list []ast.Expr, s *scope) ([]*Expr, bool) {
	out := make([]*Expr, len(list))
	for i, syntax := range list {
		out[i] = c.expr(syntax, s)
	}
	return out, !slices.Contains(out, nil)
}

// number reads a literal, rounded to six places.
func (c *checker) number(n *ast.Number) *Expr {
	const places, longest = 6, 19
	whole, fraction, _ := strings.Cut(n.Text, ".")
	whole, fraction = strings.TrimLeft(whole, "0"), fraction+"0000000"
	if len(whole) <= longest {
		scaled, _ := new(big.Int).SetString(whole+fraction[:places], 10)
		if fraction[places] >= '5' {
			scaled.Add(scaled, big.NewInt(1))
		}
		value := new(big.Rat).SetFrac(scaled, big.NewInt(ir.Million))
		if value.Num().Cmp(big.NewInt(ir.MaxScaled)) < 0 {
			return c.constant(n, numberType, ir.Value{N: value.Num().Int64(), D: value.Denom().Int64()})
		}
	}
	return c.fail(n, "a number has at most 18 digits", "this number is too large")
}

func (c *checker) choice(n *ast.If, s *scope) *Expr {
	condition := c.want(c.expr(n.Condition, s), boolType, ` after "if"`)
	yes, no := c.expr(n.Then, s), c.expr(n.Else, s)
	if yes == nil || no == nil {
		return nil
	}
	yes, no = adapt(yes, no.Type), adapt(no, adapt(yes, no.Type).Type)
	t, ok := common(yes.Type, no.Type)
	if !ok {
		return c.want(no, yes.Type, ` as after "then"`)
	}
	return c.node(n, ir.OpIf, t, condition, yes, no)
}

func (c *checker) selection(n *ast.Select, s *scope) *Expr {
	owner := c.expr(n.Owner, s)
	c.probe.selects(n.Field, owner)
	switch {
	case owner == nil:
		return c.anyField(n.Field)
	case owner.Type.Kind == ir.KindEntity && owner.Type.Set:
		hint := fmt.Sprintf("go through it, as in {x.%s for x in %s}", n.Field.Text, c.report.Source(owner))
		if owner.Op == ir.OpAssigned {
			hint += fmt.Sprintf(", or if its size is 1, write only(%s).%s", c.report.Source(owner), n.Field.Text)
		}
		return c.fail(n.Field, hint, "%s has no field %q; only its members have fields", describe(owner.Type), n.Field.Text)
	case owner.Type.Kind != ir.KindEntity:
		hint := ""
		if _, isBuiltIn := builtIns[n.Field.Text]; isBuiltIn {
			hint = fmt.Sprintf("write %s(%s)", n.Field.Text, c.report.Source(owner))
		}
		return c.fail(n.Field, hint, "%s has no field %q", describe(owner.Type), n.Field.Text)
	}
	return c.member(n, owner, n.Field)
}

// anyField checks a field of something whose type is unknown: some entity must have it.
func (c *checker) anyField(name *ast.Name) *Expr {
	if c.partial || c.report.Failed() {
		return nil
	}
	var all []string
	for _, entity := range c.Entities {
		if _, found := entity.members[name.Text]; found {
			return nil
		}
		all = append(all, slices.Sorted(maps.Keys(entity.members))...)
	}
	return c.fail(name, c.hint(name.Text, all), "no entity has a field %q", name.Text)
}

// member returns a field or a decided set of the entity that owner gives.
func (c *checker) member(at ast.Node, owner *Expr, name *ast.Name) *Expr {
	entity := c.entities[owner.Type.Entity]
	m, found := entity.members[name.Text]
	if found && m == (member{}) {
		c.generate(entity, name)
		m = entity.members[name.Text]
	}
	switch {
	case !found:
		return c.noField(entity, name)
	case m.assign != nil:
		return c.assigned(at, owner, m.assign, m.side)
	case m.field != nil:
		return c.finish(&Expr{Span: at.Where(), Op: ir.OpField, Type: m.field.Type.Type, Args: []*Expr{owner}, Field: m.field})
	}
	return nil
}

func (c *checker) index(n *ast.Index, s *scope) *Expr {
	keys, sound := c.exprs(n.Keys, s)
	if name, ok := n.Target.(*ast.Name); ok && s.find(name.Text) == nil {
		if d := c.declared[name.Text]; d != nil && d.matrix != nil {
			return c.lookup(n, d.matrix, keys)
		}
	}
	target := c.expr(n.Target, s)
	switch {
	case target == nil || !sound:
		return nil
	case target.Op != OpEntities:
		return c.fail(n, "", "only a matrix or the name of an entity takes […], not %s", describe(target.Type))
	case len(keys) != 1:
		return c.fail(n, `the id of a generated entity joins its values with "-"`, "got %d ids, want one", len(keys))
	case keys[0].Type != textType && keys[0].Type != numberType:
		return c.want(keys[0], textType, " as an id")
	}
	return c.finish(&Expr{Span: n.Span, Op: ir.OpByID, Type: target.Type.Member(), Args: []*Expr{c.data(keys[0], "an id")}, Entity: target.Entity})
}

func (c *checker) lookup(n *ast.Index, m *Matrix, keys []*Expr) *Expr {
	name := m.Syntax.Name.Text
	declared := fmt.Sprintf("%s[%s, %s]", name, m.Syntax.Row.Text, m.Syntax.Column.Text)
	switch {
	case len(keys) != 2:
		return c.fail(n, "it is "+declared, "the matrix %s needs a pair", name)
	case m.Broken || keys[0] == nil || keys[1] == nil:
		return nil
	case m.Rows != m.Columns && keys[0].Type == entityType(m.Columns) && keys[1].Type == entityType(m.Rows):
		return c.fail(n, "swap the two", "got %s[%s, %s], want %s", name, m.Syntax.Column.Text, m.Syntax.Row.Text, declared)
	}
	row, column := c.want(keys[0], entityType(m.Rows), " in "+declared), c.want(keys[1], entityType(m.Columns), " in "+declared)
	return c.finish(&Expr{Span: n.Span, Op: ir.OpLookup, Type: m.Type.Type, Args: []*Expr{row, column}, Matrix: m})
}

const nestedSetHint = `join sets with "|", or add a clause that goes through the inner one`

func (c *checker) set(n *ast.Set, s *scope) *Expr {
	if n.Clauses != nil {
		g := c.generator(n, n.Members[0], n.Clauses, s)
		if g == nil {
			return nil
		}
		if g.body.Type.Set {
			return c.fail(g.body, nestedSetHint, "a set cannot hold sets")
		}
		return g.over(ir.OpCollect, setOf(g.body.Type), g.body)
	}
	members, sound := c.exprs(n.Members, s)
	if !sound {
		return nil
	}
	if len(members) == 0 {
		return c.finish(&Expr{Span: n.Span, Op: ir.OpConstSet, Type: setOf(numberType), untyped: true})
	}
	t := members[0].Type.Member()
	for _, member := range members {
		joint, ok := common(t, member.Type.Member())
		switch {
		case member.Type.Set && member.Op != ir.OpRange:
			return c.fail(member, nestedSetHint, "a set cannot hold sets")
		case !ok:
			return c.want(member, t, " like the set's first member")
		}
		t = joint
	}
	return c.node(n, ir.OpSetOf, setOf(t), members...)
}
