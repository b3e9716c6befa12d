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
	b, clauses := g.builder(g.at), g.clauses
	if w := b.windowsOf(clauses, body); w != nil {
		switch op {
		case ir.OpSum:
			clauses, body = w.summed(body)
		case ir.OpAll:
			clauses, body = w.required(body)
		case ir.OpAny:
			clauses, body = w.required(b.not(body))
			body = b.not(body)
		}
	}
	return b.loop(op, t, body, clauses...)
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

// variance is the mean of the squares less the square of the mean.
func (g *generator) variance() *Expr {
	b, x := g.builder(g.at), g.want(g.body, numberType, " for "+g.name)
	if x == nil {
		return nil
	}
	clauses := b.where(g.clauses, b.test(ir.OpKnown, x))
	if len(clauses) == 1 && clauses[0].Walk == ir.WalkEach && !x.Decided && !x.lone && !clauses[0].Set.lone {
		// A decided mean is rounded, and squaring multiplies that error by its size.
		// Measuring from the middle of all that the set could hold keeps it small.
		middle := b.copy(b.loop(ir.OpMean, numberType, x, b.relaxed(clauses)...), nil)
		if middle != nil && !middle.Decided {
			x = b.arithmetic(ir.OpSub, x, b.arithmetic(ir.OpRound, middle))
		}
	}
	square := func(e *Expr) *Expr { return b.arithmetic(ir.OpPow, e, b.whole(2)) }
	squares, mean := b.loop(ir.OpMean, numberType, square(x), clauses...), b.copy(b.loop(ir.OpMean, numberType, x, clauses...), nil)
	return b.arithmetic(ir.OpGreatest, b.whole(0), b.arithmetic(ir.OpSub, squares, square(mean)))
}

func (g *generator) stdev() *Expr {
	variance := g.variance()
	if variance != nil && variance.Decided && !g.showing {
		return g.fail(g.at, `use variance(…) in rules and goals, and stdev(…) in "show"`,
			"stdev needs data, but this depends on the assignment through %s", firstAssigned(variance))
	}
	return g.node(g.at, ir.OpSqrt, numberType, variance)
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
