package check

import (
	"fmt"

	"asgc/compile/ir"
	"asgc/lang/ast"
)

// A generator is a sound "body for clauses", on its way to becoming an aggregate.
type generator struct {
	*checker
	at      ast.Node
	name    string // of the function
	body    *Expr
	clauses []Clause
}

// generator returns nil after an error.
func (c *checker) generator(at ast.Node, body ast.Expr, list []*ast.Clause, s *scope) *generator {
	clauses, inner, ok := c.clauses(list, s)
	g := &generator{checker: c, at: at, body: c.expr(body, inner), clauses: clauses}
	if !ok || g.body == nil {
		return nil
	}
	return g
}

func (g *generator) over(op ir.Op, t ir.Type, body *Expr) *Expr {
	return g.finish(&Expr{Span: g.at.Where(), Op: op, Type: t, Args: []*Expr{body}, Clauses: g.clauses})
}

func (g *generator) count() *Expr {
	source := g.report.Source(g.body)
	switch {
	case g.body.Type == boolType:
		return g.fail(g.body, fmt.Sprintf(`move it after "if", as in count(x for x in … if %s)`, source),
			"count would count this condition whether it holds or not")
	case g.body.Type.Set:
		return g.fail(g.body, fmt.Sprintf("to add up their sizes, write sum(count(%s) for …)", source), "count cannot count sets")
	}
	// Lowering turns the test into 1 unless the data has blanks.
	return g.over(ir.OpSum, numberType, g.node(g.body, ir.OpKnown, boolType, g.body))
}

func (g *generator) sum() *Expr {
	return g.over(ir.OpSum, numberType, g.want(g.body, numberType, " to add up"))
}

// measure makes the aggregates that also work on dates and times.
func measure(op ir.Op) func(*generator) *Expr {
	return func(g *generator) *Expr {
		if temporal(g.body.Type) {
			return g.over(op, g.body.Type, g.body)
		}
		return g.over(op, numberType, g.want(g.body, numberType, " for "+g.name))
	}
}

func (g *generator) spread() *Expr {
	return g.node(g.at, ir.OpSub, numberType, measure(ir.OpMax)(g), measure(ir.OpMin)(g))
}

func (g *generator) distinct() *Expr {
	if g.body.Type.Set {
		return g.fail(g.body, "add a clause that goes through its members", "got %s, want a single value for distinct", describe(g.body.Type))
	}
	return g.node(g.at, ir.OpSize, numberType, g.over(ir.OpCollect, setOf(g.body.Type), g.body))
}

func quantifier(op ir.Op) func(*generator) *Expr {
	return func(g *generator) *Expr { return g.over(op, boolType, g.want(g.body, boolType, " for "+g.name)) }
}
