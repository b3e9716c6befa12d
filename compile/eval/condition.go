package eval

import (
	"slices"

	"asgc/compile/ir"
)

func (x *Machine) condition(e *ir.Expr) func() ir.Value {
	switch e.Op {
	case ir.OpKnown:
		a := x.Scalar(e.Args[0])
		return func() ir.Value { return ir.Truth(!a().Blank()) }
	case ir.OpNot:
		a := x.Scalar(e.Args[0])
		return func() ir.Value { return ir.Truth(!a().True()) }
	case ir.OpAnd, ir.OpOr:
		args, decisive := x.scalarsOf(e.Args), e.Op == ir.OpOr
		return func() ir.Value {
			for _, arg := range args {
				if arg().True() == decisive {
					return ir.Truth(decisive)
				}
			}
			return ir.Truth(!decisive)
		}
	case ir.OpIn:
		member, holds := x.Scalar(e.Args[0]), x.holds(e.Args[1])
		return func() ir.Value {
			v := member()
			return ir.Truth(!v.Blank() && holds(v.Reduced()))
		}
	default:
		if e.Args[0].Type.Set {
			return x.sameMembers(e.Args[0], e.Args[1])
		}
		return x.comparison(e)
	}
}

func (x *Machine) comparison(e *ir.Expr) func() ir.Value {
	left, right := x.Scalar(e.Args[0]), x.Scalar(e.Args[1])
	outcomes := [3]bool{e.Op != ir.OpEq, e.Op != ir.OpLt, false} // less, equal, greater
	return func() ir.Value {
		a, b := left(), right()
		return ir.Truth(!a.Blank() && !b.Blank() && outcomes[a.Compare(b)+1])
	}
}

func (x *Machine) sameMembers(a, b *ir.Expr) func() ir.Value {
	members, size, holds := x.Set(a), x.size(b), x.holds(b)
	lacks := func(v ir.Value) bool { return !holds(v) }
	return func() ir.Value {
		n := size().N
		left := members()
		return ir.Truth(int64(len(left)) == n && !slices.ContainsFunc(left, lacks))
	}
}

// holds returns a test of whether a value in lowest terms is in the set.
func (x *Machine) holds(set *ir.Expr) func(ir.Value) bool {
	switch {
	case set.Op == ir.OpAssigned:
		members := x.assigned(set)
		return func(v ir.Value) bool {
			_, found := slices.BinarySearch(members(), int32(v.N))
			return found
		}
	case set.Op == ir.OpRange:
		ends := x.ends(set)
		return func(v ir.Value) bool {
			first, last := ends()
			return v.D == 1 && first <= v.N && v.N <= last
		}
	case set.Op == ir.OpSetOf:
		return x.anyHolds(set.Args)
	case set.Type.Kind == ir.KindEntity:
		members := x.Set(set)
		return func(v ir.Value) bool {
			_, found := slices.BinarySearchFunc(members(), v, ir.Value.Compare)
			return found
		}
	default:
		members := x.Set(set)
		return func(v ir.Value) bool { return slices.Contains(members(), v) }
	}
}

func (x *Machine) anyHolds(parts []*ir.Expr) func(ir.Value) bool {
	tests := make([]func(ir.Value) bool, len(parts))
	for i, part := range parts {
		if part.Type.Set {
			tests[i] = x.holds(part)
			continue
		}
		member := x.Scalar(part)
		tests[i] = func(v ir.Value) bool { return member().Reduced() == v }
	}
	return func(v ir.Value) bool {
		found := false
		for _, test := range tests {
			found = test(v) || found // every part is evaluated, so that none hides a fault
		}
		return found
	}
}
