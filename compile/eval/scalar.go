package eval

import (
	"fmt"

	"asgc/compile/ir"
)

func (x *Machine) scalar(e *ir.Expr) func() ir.Value {
	switch e.Op {
	case ir.OpConst:
		return func() ir.Value { return e.Value }
	case ir.OpVar:
		cell := x.Cell(e.Var)
		return func() ir.Value { return *cell }
	case ir.OpField:
		return x.field(e)
	case ir.OpLookup:
		return x.lookup(e)
	case ir.OpByID:
		return x.byID(e)
	case ir.OpIf:
		return choose(x.Scalar(e.Args[0]), x.Scalar(e.Args[1]), x.Scalar(e.Args[2]))
	case ir.OpKnown, ir.OpNot, ir.OpAnd, ir.OpOr, ir.OpEq, ir.OpLt, ir.OpLe, ir.OpIn:
		return x.condition(e)
	case ir.OpAdd, ir.OpSub, ir.OpMul, ir.OpDiv, ir.OpMod, ir.OpPow:
		return x.binary(e)
	case ir.OpNeg, ir.OpAbs, ir.OpCeil, ir.OpFloor, ir.OpRound:
		return x.unary(e)
	case ir.OpRound6, ir.OpDateOf, ir.OpTimeOf, ir.OpWeekday, ir.OpWeek:
		return x.conversion(e)
	case ir.OpSqrt, ir.OpHypot, ir.OpHaversine:
		return x.geometry(e)
	case ir.OpLeast, ir.OpGreatest:
		return x.extreme(e)
	case ir.OpPosition:
		return x.position(e)
	case ir.OpLottery:
		return x.lottery(e)
	case ir.OpSize:
		return x.size(e.Args[0])
	case ir.OpSum, ir.OpMean, ir.OpMin, ir.OpMax, ir.OpAny, ir.OpAll:
		return x.aggregate(e)
	default:
		panic(fmt.Sprintf("operation %d is not a scalar", e.Op))
	}
}

func choose[T ir.Value | []ir.Value](condition func() ir.Value, yes, no func() T) func() T {
	return func() T {
		if condition().True() {
			return yes()
		}
		return no()
	}
}

func (x *Machine) field(e *ir.Expr) func() ir.Value {
	owner := x.Scalar(e.Args[0])
	return func() ir.Value {
		v := owner()
		if v.Blank() {
			return v
		}
		return e.Field.Values[v.N]
	}
}

func (x *Machine) lookup(e *ir.Expr) func() ir.Value {
	row, column := x.Scalar(e.Args[0]), x.Scalar(e.Args[1])
	return func() ir.Value {
		a, b := row(), column()
		if a.Blank() || b.Blank() {
			return ir.Value{}
		}
		return e.Matrix.At(int(a.N), int(b.N))
	}
}

func (x *Machine) byID(e *ir.Expr) func() ir.Value {
	entity, id := e.Type.Entity, x.Scalar(e.Args[0])
	index := x.ids[entity]
	if index == nil {
		index = make(map[string]int, entity.Len())
		for i, name := range entity.IDs {
			index[name] = i
		}
		x.ids[entity] = index
	}
	return func() ir.Value {
		v := id()
		if v.Blank() {
			return v
		}
		i, ok := index[Format(x.model, e.Args[0].Type, v)]
		if !ok {
			panic(&FaultError{UnknownID, e})
		}
		return ir.Int(int64(i))
	}
}

func (x *Machine) scalarsOf(args []*ir.Expr) []func() ir.Value {
	out := make([]func() ir.Value, len(args))
	for i, arg := range args {
		out[i] = x.Scalar(arg)
	}
	return out
}
