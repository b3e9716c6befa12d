package check

import (
	"fmt"
	"slices"

	"asgc/compile/ir"
	"asgc/lang/ast"
)

// A function checks a call whose arguments are sound and right in number.
type function = func(c *checker, call *ast.Call, args []*Expr) *Expr

func (c *checker) count(call *ast.Call, args []*Expr) *Expr {
	switch set := args[0]; {
	case set.Type == boolType:
		return c.fail(set, "write count(x for x in … if "+c.report.Source(set)+")", "count takes a set, not a condition")
	case !set.Type.Set:
		return c.fail(set, "", "got %s, want a set to count", describe(set.Type))
	case set.walk != ir.WalkEach:
		pair := []*ir.Var{c.newVar("first", set.Type.Member()), c.newVar("second", set.Type.Member())}
		g := generator{checker: c, at: call, clauses: c.unfolded(Clause{Vars: pair, Walk: set.walk, Set: set})}
		if g.clauses == nil {
			return nil
		}
		return g.over(ir.OpSum, numberType, c.constant(call, numberType, ir.Int(1)))
	}
	return c.node(call, ir.OpSize, numberType, args[0])
}

func walk(how ir.Walk) function {
	return func(c *checker, call *ast.Call, args []*Expr) *Expr {
		if !args[0].Type.Set {
			return c.fail(args[0], "", "got %s, want a set for %s", describe(args[0].Type), call.Function.Text)
		}
		set := moved(args[0], call)
		set.walk = how
		return set
	}
}

func (c *checker) together(call *ast.Call, args []*Expr) *Expr {
	return c.node(call, ir.OpLt, boolType, c.constant(call, numberType, ir.Int(0)), c.meetings(call, args))
}

func extreme(op ir.Op) function {
	return func(c *checker, call *ast.Call, args []*Expr) *Expr {
		t := numberType
		if temporal(args[0].Type) {
			t = args[0].Type
		}
		for i, arg := range args {
			args[i] = c.want(arg, t, " for "+call.Function.Text)
		}
		return c.node(call, op, t, args...)
	}
}

func arithmetic(op ir.Op) function {
	return func(c *checker, call *ast.Call, args []*Expr) *Expr {
		for i, arg := range args {
			args[i] = c.want(arg, numberType, " for "+call.Function.Text)
		}
		return c.node(call, op, numberType, args...)
	}
}

// onData restricts a function to arguments that are data.
func onData(f function) function {
	return func(c *checker, call *ast.Call, args []*Expr) *Expr {
		for i, arg := range args {
			args[i] = c.data(arg, "an argument of "+call.Function.Text)
		}
		if slices.Contains(args, nil) {
			return nil
		}
		return f(c, call, args)
	}
}

// sqrt takes what is decided only in a figure, which no back end sees.
func (c *checker) sqrt(call *ast.Call, args []*Expr) *Expr {
	if c.showing {
		return arithmetic(ir.OpSqrt)(c, call, args)
	}
	return onData(arithmetic(ir.OpSqrt))(c, call, args)
}

// part makes date() and time(), which read a text or take part of a datetime.
func part(op ir.Op, t ir.Type) function {
	return func(c *checker, call *ast.Call, args []*Expr) *Expr {
		switch args[0].Type {
		case t:
			return moved(args[0], call)
		case textType:
			return c.parse(call, t, args[0])
		case dateTimeType:
			return c.node(call, op, t, args[0])
		}
		return c.fail(args[0], "", "got %s, want a text or a datetime for %s", describe(args[0].Type), call.Function.Text)
	}
}

func (c *checker) dateTime(call *ast.Call, args []*Expr) *Expr {
	const purpose = " for datetime"
	switch {
	case len(args) == 2:
		return c.moment(call, c.want(args[0], dateType, purpose), c.want(args[1], timeType, purpose))
	case args[0].Type == dateType:
		return c.moment(call, args[0], c.constant(call, timeType, ir.Int(0)))
	case args[0].Type == dateTimeType:
		return moved(args[0], call)
	}
	return c.parse(call, dateTimeType, c.want(args[0], textType, purpose))
}

// parse makes the date or time that a text spells.
func (c *checker) parse(call *ast.Call, t ir.Type, text *Expr) *Expr {
	e := c.node(call, OpParse, t, text)
	if e != nil && text.Op == OpText {
		c.Moments = append(c.Moments, e)
	}
	return e
}

func calendar(op ir.Op) function {
	return func(c *checker, call *ast.Call, args []*Expr) *Expr {
		date := args[0]
		if date.Type == dateTimeType {
			date = c.node(date, ir.OpDateOf, dateType, date)
		}
		return c.node(call, op, numberType, c.want(date, dateType, " for "+call.Function.Text))
	}
}

func (c *checker) known(call *ast.Call, args []*Expr) *Expr {
	if args[0].Type.Set {
		return c.fail(args[0], fmt.Sprintf("write count(%s) > 0", c.report.Source(args[0])), "a set is never blank")
	}
	return c.node(call, ir.OpKnown, boolType, args[0])
}
