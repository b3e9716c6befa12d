package lang

import "asgc/lang/ast"

// How tightly operators bind, loosest first.
const (
	impliesLevel = iota + 1
	orLevel
	andLevel
	notLevel
	compareLevel
	rangeLevel
	sumLevel
	productLevel
	minusLevel
	powerLevel
)

func levelOf(operator string) int {
	switch operator {
	case "implies":
		return impliesLevel
	case "or":
		return orLevel
	case "and":
		return andLevel
	case "..":
		return rangeLevel
	case "+", "-", "|":
		return sumLevel
	case "*", "/", "%", "&":
		return productLevel
	case "^":
		return powerLevel
	}
	return compareLevel
}

// A climber builds a flat list of operands and operators into a tree.
type climber struct {
	*builder
	rest []*infixSyntax
}

func (b *builder) expr(e *exprSyntax) ast.Expr {
	if e == nil {
		return nil
	}
	c := climber{b, e.Rest}
	return c.climb(e.First, 0, impliesLevel)
}

// climb builds the expression that starts at an operand, less the prefixes
// already taken, and holds only operators of the given level or tighter.
func (c *climber) climb(operand *operandSyntax, taken, least int) ast.Expr {
	left := c.prefixed(operand, taken, least)
	previous := 0
	for len(c.rest) > 0 {
		next := c.rest[0]
		operator := next.Operator[0].Value
		level := levelOf(operator)
		if level < least {
			break
		}
		c.rest = c.rest[1:]
		if operator == "not" {
			operator = "not in"
		}
		at := cover(c.token(next.Operator[0]), c.token(next.Operator[len(next.Operator)-1]))
		if level == previous {
			c.refuseChain(at, level)
		}
		previous = level
		if level != impliesLevel && level != powerLevel {
			level++ // the others group to the left
		}
		right := c.climb(next.Operand, 0, level)
		left = &ast.Binary{Span: cover(left, right), Operator: operator, At: at, Left: left, Right: right}
	}
	return left
}

// refuseChain reports a second operator of a level whose operators do not chain.
func (c *climber) refuseChain(at ast.Span, level int) {
	switch level {
	case compareLevel:
		c.fail(at, "comparisons cannot be chained", `join them with "and", as in a < b and b < c`)
	case rangeLevel:
		c.fail(at, "a range has only two ends", "")
	}
}

func (c *climber) prefixed(operand *operandSyntax, taken, least int) ast.Expr {
	if taken == len(operand.Prefixes) {
		return c.postfix(operand)
	}
	prefix, level := c.tokens[operand.Pos.Offset+taken], minusLevel
	if prefix.is("not") {
		level = notLevel
	}
	inner := c.climb(operand, taken+1, max(level, least))
	return &ast.Unary{Span: cover(prefix, inner), Operator: prefix.text, Operand: inner}
}
