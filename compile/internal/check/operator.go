package check

import (
	"asgc/compile/ir"
	"asgc/lang/ast"
)

const minutesInDay = 24 * 60

func (c *checker) unary(n *ast.Unary, operand *Expr) *Expr {
	if n.Operator == "not" {
		return c.not(n, c.want(operand, boolType, ` after "not"`))
	}
	return c.node(n, ir.OpNeg, numberType, c.want(operand, numberType, ` after "-"`))
}

func (c *checker) not(at ast.Node, e *Expr) *Expr { return c.node(at, ir.OpNot, boolType, e) }

func (c *checker) binary(n *ast.Binary, left, right *Expr) *Expr {
	purpose := ` for "` + n.Operator + `"`
	switch n.Operator {
	case "and":
		return c.node(n, ir.OpAnd, boolType, c.want(left, boolType, purpose), c.want(right, boolType, purpose))
	case "or":
		return c.node(n, ir.OpOr, boolType, c.want(left, boolType, purpose), c.want(right, boolType, purpose))
	case "implies":
		return c.node(n, ir.OpOr, boolType, c.not(n.Left, c.want(left, boolType, purpose)), c.want(right, boolType, purpose))
	case "*":
		return c.node(n, ir.OpMul, numberType, c.want(left, numberType, purpose), c.want(right, numberType, purpose))
	case "/":
		return c.node(n, ir.OpDiv, numberType, c.want(left, numberType, purpose), c.divisor(c.want(right, numberType, purpose)))
	case "%":
		return c.node(n, ir.OpMod, numberType, c.want(left, numberType, purpose), c.divisor(c.want(right, numberType, purpose)))
	case "^":
		return c.node(n, ir.OpPow, numberType, c.want(left, numberType, purpose), c.data(c.want(right, numberType, purpose), "an exponent"))
	}
	if left == nil || right == nil {
		return nil
	}
	switch n.Operator {
	case "in":
		return c.membership(n, left, right)
	case "not in":
		return c.not(n, c.membership(n, left, right))
	case "..":
		return c.span(n, left, right)
	case "|", "&":
		return c.setOperation(n, left, right)
	case "+", "-":
		return c.addition(n, left, right, purpose)
	}
	return c.comparison(n, left, right)
}

func (c *checker) divisor(e *Expr) *Expr {
	if e != nil && e.Decided && !c.showing {
		return c.fail(e, "write mean(…) for an average, or multiply the other side of the comparison",
			"a divisor must be data, but this depends on the assignment through %s", firstAssigned(e))
	}
	return e
}

func (c *checker) addition(n *ast.Binary, left, right *Expr, purpose string) *Expr {
	adds := n.Operator == "+"
	op := ir.OpSub
	if adds {
		op = ir.OpAdd
	}
	switch a, b := left.Type, right.Type; {
	case a.Set && b.Set && adds:
		return c.fail(n.At, `write "|" for their union`, "sets cannot be added")
	case a.Set && !adds && (b.Set || b == a.Member() && !numeric(b)):
		return c.setOperation(n, left, right)
	case temporal(a) && numeric(b):
		return c.node(n, op, a, left, right)
	case numeric(a) && temporal(b) && adds:
		return c.node(n, op, b, left, right)
	case temporal(a) && a == b && !adds:
		return c.node(n, op, numberType, left, right)
	case a == dateType && b == timeType && adds:
		return c.moment(n, left, right)
	case temporal(a) && temporal(b) && adds:
		return c.fail(n, "add a number of minutes or days", "%s cannot be added to %s", describe(b), describe(a))
	case temporal(a) && !adds:
		return c.mismatch(n, left, right, "cannot take the difference of %s and %s")
	case temporal(a):
		return c.want(right, numberType, purpose)
	}
	return c.node(n, op, numberType, c.want(left, numberType, purpose), c.want(right, numberType, purpose))
}

// moment joins a date and a time.
func (c *checker) moment(at ast.Node, date, time *Expr) *Expr {
	midnight := c.node(at, ir.OpMul, dateTimeType, date, c.constant(at, numberType, ir.Int(minutesInDay)))
	return c.node(at, ir.OpAdd, dateTimeType, midnight, time)
}

// mismatch reports two operands that do not go together, with a way to convert either.
func (c *checker) mismatch(at ast.Node, left, right *Expr, format string) *Expr {
	hint := c.conversion(right, left.Type)
	if other := c.conversion(left, right.Type); hint == "" || other != "" && (left.Type.Set || left.Type == dateTimeType && right.Op != OpText) {
		hint = other
	}
	return c.fail(at, hint, format, describe(left.Type), describe(right.Type))
}

func (c *checker) comparison(n *ast.Binary, left, right *Expr) *Expr {
	left, right = adapt(left, right.Type), adapt(right, adapt(left, right.Type).Type)
	t, ok := common(left.Type, right.Type)
	c.warnOfEmptyText(n, left, right)
	c.warnOfEmptyText(n, right, left)
	switch {
	case !ok:
		return c.mismatch(n, left, right, "cannot compare %s with %s")
	case n.Operator == "==":
		return c.node(n, ir.OpEq, boolType, left, right)
	case n.Operator == "!=":
		return c.not(n, c.node(n, ir.OpEq, boolType, left, right))
	case t.Set:
		return c.fail(n.At, "compare their sizes with count(…); for a subset, write count(a - b) == 0", "sets have no order")
	case t == textType:
		return c.fail(n.At, `use "==" or "in", or declare the field as a number, date or time`, "texts have no order")
	}
	if n.Operator[0] == '>' {
		left, right = right, left
	}
	if len(n.Operator) == 1 {
		return c.node(n, ir.OpLt, boolType, left, right)
	}
	return c.node(n, ir.OpLe, boolType, left, right)
}

// warnOfEmptyText catches the spreadsheet's way to test for an empty cell.
func (c *checker) warnOfEmptyText(at ast.Node, value, literal *Expr) {
	if literal.Op == OpText && literal.Text == "" && value.Op == ir.OpField && value.Field.Type.Optional && value.Field.Default == nil {
		c.report.Warn(at, "test it with known("+c.report.Source(value)+")", `an empty cell is blank, and a blank never equals ""`)
	}
}

func (c *checker) membership(n *ast.Binary, member, set *Expr) *Expr {
	switch {
	case !set.Type.Set:
		return c.fail(set, `to compare two values, write "=="`, `got %s, want a set after "in"`, describe(set.Type))
	case member.Type.Set:
		return c.fail(member, "for a subset, write count(a - b) == 0; for a shared member, count(a & b) > 0",
			`got %s, want a single value before "in"`, describe(member.Type))
	}
	set = adapt(set, setOf(member.Type))
	if _, ok := common(member.Type, set.Type.Member()); !ok {
		hint := c.conversion(member, set.Type.Member())
		if hint == "" && set.Type.Kind == ir.KindText {
			hint = c.conversion(set, setOf(member.Type))
		}
		return c.fail(n, hint, "%s is never in %s", describe(member.Type), describe(set.Type))
	}
	return c.node(n, ir.OpIn, boolType, member, set)
}

// span checks a range, which holds whole numbers or dates.
func (c *checker) span(n *ast.Binary, first, last *Expr) *Expr {
	t := numberType
	switch first.Type {
	case dateType:
		t = dateType
	case timeType, dateTimeType:
		return c.fail(n, "compare instead, as in a <= x and x <= b", "a range holds whole numbers or dates, not times")
	}
	end := func(e *Expr) *Expr { return c.data(c.want(e, t, " as the end of a range"), "the end of a range") }
	return c.node(n, ir.OpRange, setOf(t), end(first), end(last))
}

var setOperations = map[string]ir.Op{"|": ir.OpSetOf, "&": ir.OpIntersect, "-": ir.OpDifference}

func (c *checker) setOperation(n *ast.Binary, left, right *Expr) *Expr {
	left, right = adapt(left, right.Type), adapt(right, adapt(left, right.Type).Type)
	t, ok := common(left.Type, right.Type)
	purpose := ` for "` + n.Operator + `"`
	switch {
	case ok && t.Set:
		return c.node(n, setOperations[n.Operator], t, left, right)
	case left.Type.Set:
		return c.want(right, left.Type, purpose)
	case right.Type.Set:
		return c.want(left, right.Type, purpose)
	}
	hint := ""
	if numeric(left.Type) {
		hint = `conditions are joined with "and" and "or"`
	}
	return c.fail(n.At, hint, "got %s and %s, want two sets%s", describe(left.Type), describe(right.Type), purpose)
}
