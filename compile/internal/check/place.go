package check

import (
	"asgc/compile/ir"
	"asgc/lang/ast"
)

func isList(e *Expr) bool { return e.Op == ir.OpField && e.Field.Type.List }

func (c *checker) position(call *ast.Call, args []*Expr) *Expr {
	member, list := args[0], args[1]
	switch {
	case isList(member) && !list.Type.Set:
		return c.fail(call, "swap the two", "got position(list, x), want position(x, list)")
	case !isList(list):
		return c.fail(list, `only a field that is declared as "list of" keeps its order`, "got %s, want a list for position", describe(list.Type))
	}
	return c.builder(call).position(c.want(member, list.Type.Member(), " to find in the list"), list)
}

func (b builder) position(member, list *Expr) *Expr {
	return b.finish(&Expr{Span: b.at.Where(), Op: ir.OpPosition, Type: numberType, Args: []*Expr{member, list.Args[0]}, Field: list.Field})
}

// listClauses goes through the pairs, or the neighbours, of a list in the list's order.
func (c *checker) listClauses(clause Clause) []Clause {
	b, list := c.builder(clause.Set), clause.Set
	first := b.position(b.use(clause.Vars[0]), list)
	second := b.position(b.use(clause.Vars[1]), list)
	follows := b.test(ir.OpLt, first, second)
	if clause.Walk == ir.WalkConsecutive {
		follows = b.test(ir.OpEq, b.arithmetic(ir.OpAdd, first, b.whole(1)), second)
	}
	if clause.If != nil {
		follows = b.and(follows, clause.If)
	}
	if follows == nil {
		return nil
	}
	return []Clause{each(clause.Vars[0], list), b.filtered(each(clause.Vars[1], list), follows)}
}

func (c *checker) lottery(call *ast.Call, args []*Expr) *Expr {
	b, entrant := c.builder(call), args[0]
	if entrant.Type.Kind != ir.KindEntity || entrant.Type.Set {
		return c.fail(entrant, "write lottery(x, draw) for x in an entity", "got %s, want an entity for lottery", describe(entrant.Type))
	}
	draw := b.strict(c.want(args[1], numberType, " for the draw"))
	return b.ifKnown(entrant, b.arithmetic(ir.OpLottery, entrant, draw))
}
