package eval

import (
	"fmt"

	"asgc/compile/ir"
)

// maxRange is the most members that a range may spell out.
const maxRange = 1 << 26

func (x *Machine) set(e *ir.Expr) func() []ir.Value {
	switch e.Op {
	case ir.OpConstSet:
		return func() []ir.Value { return e.Members }
	case ir.OpField:
		owner := x.Scalar(e.Args[0])
		return func() []ir.Value {
			if v := owner(); !v.Blank() {
				return e.Field.Sets[v.N]
			}
			return nil
		}
	case ir.OpIf:
		return choose(x.Scalar(e.Args[0]), x.Set(e.Args[1]), x.Set(e.Args[2]))
	case ir.OpSetOf, ir.OpCollect:
		return x.gather(e)
	default:
		fill := x.filler(e)
		var members []ir.Value
		return func() []ir.Value {
			members = fill(members[:0])
			return members
		}
	}
}

// filler returns a function that appends the members of e, in order.
func (x *Machine) filler(e *ir.Expr) func([]ir.Value) []ir.Value {
	switch e.Op {
	case ir.OpAssigned:
		members := x.assigned(e)
		return func(out []ir.Value) []ir.Value {
			for _, member := range members() {
				out = append(out, ir.Int(int64(member)))
			}
			return out
		}
	case ir.OpRange:
		ends := x.ends(e)
		return func(out []ir.Value) []ir.Value {
			first, last := ends()
			if last-first >= maxRange {
				panic(&FaultError{Overflow, e})
			}
			for n := first; n <= last; n++ {
				out = append(out, ir.Int(n))
			}
			return out
		}
	case ir.OpIntersect, ir.OpDifference:
		members, holds, wanted := x.Set(e.Args[0]), x.holds(e.Args[1]), e.Op == ir.OpIntersect
		return func(out []ir.Value) []ir.Value {
			for _, member := range members() {
				if holds(member) == wanted {
					out = append(out, member)
				}
			}
			return out
		}
	default:
		panic(fmt.Sprintf("operation %d is not a set", e.Op))
	}
}

func (x *Machine) assigned(e *ir.Expr) func() []int32 {
	owner := x.Scalar(e.Args[0])
	return func() []int32 {
		if v := owner(); !v.Blank() {
			return x.sets.Members(e.Assign, e.Side, int32(v.N))
		}
		return nil
	}
}

func (x *Machine) ends(e *ir.Expr) func() (first, last int64) {
	from, to := x.operand(e.Args[0]), x.operand(e.Args[1])
	return func() (int64, int64) { return ceil(from()).N, floor(to()).N }
}

// gather evaluates the sets whose members may come blank, repeated or out of order.
func (x *Machine) gather(e *ir.Expr) func() []ir.Value {
	var members []ir.Value
	var parts []func()
	for _, arg := range e.Args {
		if arg.Type.Set {
			part := x.Set(arg)
			parts = append(parts, func() { members = append(members, part()...) })
			continue
		}
		member := x.Scalar(arg)
		parts = append(parts, func() {
			if v := member(); !v.Blank() {
				members = append(members, v.Reduced())
			}
		})
	}
	loop := x.Loop(e.Clauses, func() bool {
		for _, part := range parts {
			part()
		}
		return true
	})
	seen := map[ir.Value]bool{}
	return func() []ir.Value {
		members = members[:0]
		loop()
		return ir.AsSet(members, e.Type.Kind, seen)
	}
}

func (x *Machine) size(set *ir.Expr) func() ir.Value {
	if set.Op == ir.OpAssigned {
		members := x.assigned(set)
		return func() ir.Value { return ir.Int(int64(len(members()))) }
	}
	members := x.Set(set)
	return func() ir.Value { return ir.Int(int64(len(members()))) }
}
