package exhaustive

import (
	"encoding/binary"
	"math"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// An instance is an expression together with the values of its free names.
type instance struct {
	expr   *ir.Expr
	values string
}

func (u *unroller) instance(e *ir.Expr) instance {
	cells, ok := u.free[e]
	if !ok {
		for _, v := range e.Free() {
			cells = append(cells, u.machine.Cell(v))
		}
		u.free[e] = cells
	}
	u.key = u.key[:0]
	for _, cell := range cells {
		u.key = binary.AppendVarint(binary.AppendVarint(u.key, cell.N), cell.D)
	}
	return instance{e, string(u.key)}
}

// remembered unrolls each instance once. A result that is lost stays lost.
func remembered[T number | set](u *unroller, memory map[instance]T, e *ir.Expr, unroll func(*ir.Expr) T) T {
	key := u.instance(e)
	result, ok := memory[key]
	if !ok {
		if result = unroll(e); !u.lost {
			memory[key] = result
		}
	}
	return result
}

// scalar unrolls an expression under the machine's bindings.
func (u *unroller) scalar(e *ir.Expr) number {
	if len(e.Clauses) > 0 || e.Op == ir.OpSize {
		return remembered(u, u.numbers, e, u.exactOrLoose)
	}
	return u.exactOrLoose(e)
}

func (u *unroller) exactOrLoose(e *ir.Expr) number {
	if u.lost || !u.step(1) {
		return whole(u.giveUp())
	}
	if n := u.exact(e); !u.lost {
		return n
	}
	u.lost = false
	return u.loose(e)
}

// loose returns an input that may take any value of the expression's range.
func (u *unroller) loose(e *ir.Expr) number {
	r := e.Range
	switch e.Type.Kind {
	case ir.KindBool:
		r = ir.Range{High: 1, Den: 1}
	case ir.KindText:
		r = ir.Range{High: float64(len(u.model.Texts) - 1), Den: 1}
	case ir.KindEntity:
		r = ir.Range{High: float64(e.Type.Entity.Len() - 1), Den: 1}
	}
	// The margin covers the rounding of the range. A blank is 0.
	const margin = 1 + 1e-12
	low, high := math.Trunc(min(0, r.Low)*float64(r.Den)*margin), math.Trunc(max(0, r.High)*float64(r.Den)*margin)
	if r.Den == 0 || !fits(max(-low, high)) {
		return whole(u.giveUp())
	}
	u.loosened++
	n := whole(u.input(int64(low), int64(high)))
	if n.den = r.Den; e.Optional {
		n.known = u.input(0, 1)
	}
	return n
}

// exact unrolls an expression, unless it is lost. Data can fault here, under a
// binding that no assignment makes.
func (u *unroller) exact(e *ir.Expr) number {
	if !e.Decided {
		var v ir.Value
		u.lost = eval.Catch(func() { v = u.machine.Scalar(e)() }) != nil
		return u.literal(v)
	}
	switch e.Op {
	case ir.OpField, ir.OpLookup:
		return u.lookUp(e)
	case ir.OpKnown, ir.OpNot, ir.OpAnd, ir.OpOr, ir.OpEq, ir.OpLt, ir.OpLe, ir.OpIn, ir.OpAny, ir.OpAll:
		return whole(u.condition(e))
	case ir.OpIf:
		condition := u.settled(u.scalar(e.Args[0]).value)
		if condition.scale == 0 {
			return u.scalar(e.Args[2-condition.shift])
		}
		return u.either(condition, u.scalar(e.Args[1]), u.scalar(e.Args[2]))
	case ir.OpSize:
		return whole(u.count(u.set(e.Args[0])))
	case ir.OpSum:
		return u.total(u.terms(e)...)
	case ir.OpMean:
		return u.mean(u.terms(e), func(n number) number { return n })
	case ir.OpMax, ir.OpGreatest:
		return u.greatest(u.terms(e))
	case ir.OpMin, ir.OpLeast:
		return u.least(u.terms(e))
	case ir.OpRound6:
		if e.Args[0].Op == ir.OpMean {
			return u.mean(u.terms(e.Args[0]), u.round6)
		}
	}
	return u.arithmetic(e.Op, u.terms(e))
}

// terms unrolls the arguments for each binding, as blanks where the binding is not made.
func (u *unroller) terms(e *ir.Expr) []number {
	var terms []number
	u.bind(e.Clauses, yes, func(made wire) {
		for _, arg := range e.Args {
			terms = append(terms, u.where(made, u.scalar(arg)))
		}
	})
	return terms
}

func (b *builder) arithmetic(op ir.Op, args []number) number {
	if b.lost {
		return whole(no)
	}
	switch n := args[0]; op {
	case ir.OpNeg:
		return n.negated()
	case ir.OpAdd:
		return b.total(n, args[1])
	case ir.OpSub:
		return b.total(n, args[1].negated())
	case ir.OpMul:
		return b.multiply(n, args[1])
	case ir.OpDiv:
		return b.divide(n, args[1])
	case ir.OpMod:
		return b.modulo(n, args[1])
	case ir.OpPow:
		return b.raise(n, args[1])
	case ir.OpAbs:
		return number{b.abs(n.value), n.den, yes}
	case ir.OpCeil:
		return whole(b.floor(n.value.negated(), n.den).negated())
	case ir.OpFloor:
		return whole(b.floor(n.value, n.den))
	case ir.OpRound:
		return whole(b.round(n.value, n.den))
	case ir.OpRound6:
		return b.round6(n)
	default:
		return whole(b.giveUp())
	}
}

func (u *unroller) condition(e *ir.Expr) wire {
	switch e.Op {
	case ir.OpKnown:
		return u.scalar(e.Args[0]).known
	case ir.OpNot:
		return not(u.scalar(e.Args[0]).value)
	case ir.OpOr:
		return u.anyOf(e.Args, func(w wire) wire { return w })
	case ir.OpAnd:
		return not(u.anyOf(e.Args, not))
	case ir.OpAny, ir.OpAll:
		return u.quantifier(e)
	case ir.OpIn:
		return u.membership(u.scalar(e.Args[0]), e.Args[1])
	}
	if e.Args[0].Type.Set {
		return u.sameMembers(u.set(e.Args[0]), u.set(e.Args[1]))
	}
	return u.compare(e.Op, u.scalar(e.Args[0]), u.scalar(e.Args[1]))
}

// anyOf reports whether any of the conditions holds after change. It stops at
// one that must, which may be guarding the rest.
func (u *unroller) anyOf(args []*ir.Expr, change func(wire) wire) wire {
	var conditions []wire
	for _, arg := range args {
		condition := u.settled(change(u.scalar(arg).value))
		if conditions = append(conditions, condition); condition == yes {
			break
		}
	}
	return u.or(conditions...)
}

func (u *unroller) quantifier(e *ir.Expr) wire {
	var decisive []wire
	u.bind(e.Clauses, yes, func(made wire) {
		if n := u.scalar(e.Args[0]); e.Op == ir.OpAny {
			decisive = append(decisive, u.and(made, n.value))
		} else {
			decisive = append(decisive, u.and(made, n.known, not(n.value)))
		}
	})
	if e.Op == ir.OpAny {
		return u.or(decisive...)
	}
	return not(u.or(decisive...))
}

// lookUp unrolls a field or a matrix cell of decided entities.
func (u *unroller) lookUp(e *ir.Expr) number {
	result := u.literal(ir.Value{})
	for _, row := range u.cases(e.Args[0]) {
		if e.Op == ir.OpField {
			result = u.either(row.present, u.literal(e.Field.Values[row.value.N]), result)
			continue
		}
		for _, column := range u.cases(e.Args[1]) {
			cell := e.Matrix.At(int(row.value.N), int(column.value.N))
			result = u.either(u.and(row.present, column.present), u.literal(cell), result)
		}
	}
	return result
}
