package state

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/ir"
)

// An Op puts one item in a group or takes it out.
type Op struct {
	Ends   [2]int32 // by side: the item and the group
	Assign int32
	Sign   int32 // 1 to put in, -1 to take out
}

// OpOn returns the op that adds or drops a member of a role's owner.
func OpOn(role lift.Role, owner, member, sign int32) Op {
	if role.Side() == ir.GroupSide {
		owner, member = member, owner
	}
	return Op{[2]int32{owner, member}, int32(role.Assign()), sign}
}

// Undone returns the opposite op.
func (op Op) Undone() Op {
	op.Sign = -op.Sign
	return op
}

// on returns the op's ends as an owner and a member of the role, if it concerns that role.
func (op *Op) on(role lift.Role) (owner, member int32, ok bool) {
	return op.Ends[role&1], op.Ends[role&1^1], op.Assign == int32(role>>1)
}

// A Move is ops that happen together. It names no pair twice, adds only pairs
// that are admissible and absent, drops only those present, and leaves no set
// above its greatest size.
type Move []Op

func (m Move) touches(role lift.Role, owner int32) bool {
	for i := range m {
		if o, _, ok := m[i].on(role); ok && o == owner {
			return true
		}
	}
	return false
}

// with adds an op, unless the move has it already.
func (m Move) with(op Op) Move {
	if slices.Contains(m, op) {
		return m
	}
	return append(m, op)
}

// Names reports whether the move adds or drops the pair.
func (m Move) Names(role lift.Role, owner, member int32) bool {
	for i := range m {
		if o, x, ok := m[i].on(role); ok && o == owner && x == member {
			return true
		}
	}
	return false
}

// companions returns the ops that the i-th, as a change in roles[0], is to be
// paired with. Within one role each two ops are paired once.
func companions(roles [2]lift.Role, move Move, i int) Move {
	if roles[0] == roles[1] {
		return move[:i]
	}
	return move
}

// Hash returns a number that stands for the op's pair, with its high bits well mixed.
func (op Op) Hash() uint64 {
	return (uint64(op.Ends[0])<<32 | uint64(op.Ends[1]) ^ uint64(op.Assign)<<58) * goldenRatio
}

// goldenRatio is the multiplier of Fibonacci hashing.
const goldenRatio = 0x9e3779b97f4a7c15
