package symmetry

import (
	"fmt"
	"slices"
	"strings"

	"asgc/compile/ir"
)

// evenHanded reports whether a loop means the same when the two names of one of
// its clauses change places. Only then is it blind to which member of a pair
// comes first.
func (u *usage) evenHanded(loop *ir.Expr, index int) bool {
	clause := loop.Clauses[index]
	spell := func(first, second string) string {
		s := speller{u, map[*ir.Var]string{clause.Vars[0]: first, clause.Vars[1]: second}}
		return s.loop(clause.If, loop.Clauses[index+1:], loop.Args, 0)
	}
	return spell("a", "b") == spell("b", "a")
}

// A speller writes expressions so that equal text means equal value, and so that
// the order of commuting operands and the choice of bound names do not show.
type speller struct {
	*usage
	names map[*ir.Var]string
}

func (s speller) loop(filter *ir.Expr, clauses []ir.Clause, args []*ir.Expr, depth int) string {
	var parts []string
	if filter != nil {
		parts = append(parts, "if "+s.spell(filter, depth, false))
	}
	if len(clauses) == 0 {
		for _, arg := range args {
			parts = append(parts, s.spell(arg, depth, false))
		}
		return strings.Join(parts, ";")
	}
	clause := clauses[0]
	parts = append(parts, fmt.Sprint("for", clause.Walk, s.spell(clause.Set, depth, false)))
	for i, v := range clause.Vars {
		s.names[v] = fmt.Sprint("bound", depth+i)
	}
	return strings.Join(append(parts, s.loop(clause.If, clauses[1:], args, depth+2)), ";")
}

// spell writes e. If blind is set, its reader sees neither the sign of a number
// nor the order of a set.
func (s speller) spell(e *ir.Expr, depth int, blind bool) string {
	switch {
	case e.Op == ir.OpVar && s.names[e.Var] != "":
		return s.names[e.Var]
	case len(e.Clauses) > 0:
		return fmt.Sprintf("%d{%s}", e.Op, s.loop(nil, e.Clauses, e.Args, depth))
	}
	var args []string
	for _, arg := range operands(e) {
		args = append(args, s.spell(arg, depth, blindTo(e, arg)))
	}
	if s.commutes(e, blind) {
		slices.Sort(args)
	}
	return fmt.Sprintf("%d %p %v %v %p %p %p %p %d(%s)",
		e.Op, e.Type.Entity, e.Value, e.Members, e.Var, e.Field, e.Matrix, e.Assign, e.Side, strings.Join(args, ","))
}

// operands returns e's Args, with chains such as a + b + c as one list.
func operands(e *ir.Expr) []*ir.Expr {
	if e.Op != ir.OpAdd && e.Op != ir.OpMul && e.Op != ir.OpAnd && e.Op != ir.OpOr {
		return e.Args
	}
	var all []*ir.Expr
	for _, arg := range e.Args {
		if arg.Op == e.Op {
			all = append(all, operands(arg)...)
		} else {
			all = append(all, arg)
		}
	}
	return all
}

func blindTo(e, arg *ir.Expr) bool {
	switch e.Op {
	case ir.OpAbs, ir.OpHypot, ir.OpSize:
		return true
	case ir.OpIn, ir.OpEq:
		return arg.Type.Set
	case ir.OpPow:
		exponent := e.Args[1].Value.Reduced()
		return arg != e.Args[1] && e.Args[1].Op == ir.OpConst && exponent.D == 1 && exponent.N%2 == 0
	}
	return false
}

func (s speller) commutes(e *ir.Expr, blind bool) bool {
	switch e.Op {
	case ir.OpAdd, ir.OpMul: // without a common denominator the evaluator may round on the way
		return e.Range.Den != 0 || len(operands(e)) == 2
	case ir.OpAnd, ir.OpOr, ir.OpEq, ir.OpLeast, ir.OpGreatest:
		return true
	case ir.OpSub:
		return blind
	case ir.OpSetOf, ir.OpIntersect:
		return blind || e.Type.Kind == ir.KindEntity
	case ir.OpLookup:
		return s.symmetric(e.Matrix)
	}
	return false
}

// symmetric reports whether a matrix equals its transpose.
func (u *usage) symmetric(matrix *ir.Matrix) bool {
	result, ok := u.mirrors[matrix]
	if ok {
		return result
	}
	n := matrix.Columns.Len()
	mirrored := func(index int) bool {
		return matrix.At(index/n, index%n).Reduced() == matrix.At(index%n, index/n).Reduced()
	}
	result = matrix.Rows == matrix.Columns
	for index := range matrix.Cells {
		result = result && mirrored(index)
	}
	for index := range matrix.Sparse {
		result = result && mirrored(int(index))
	}
	u.mirrors[matrix] = result
	return result
}
