package state

import "asgc/backends/internal/model/lift"

// A change is an op as one owner sees it.
type change struct{ member, sign int32 }

// changesOf returns the changes that a move makes to the set that its op number
// first concerns, ordered by member. Going through the ops in turn gives each set's
// changes once: for any but the set's first op it returns none.
func (s *State) changesOf(role lift.Role, move Move, first int) (owner int32, changes []change) {
	owner, _, ok := move[first].on(role)
	if !ok || move[:first].touches(role, owner) {
		return owner, nil
	}
	changes = s.changes[:0]
	for i := first; i < len(move); i++ {
		other, member, ok := move[i].on(role)
		if !ok || other != owner {
			continue
		}
		at := len(changes)
		for changes = append(changes, change{}); at > 0 && changes[at-1].member > member; at-- {
			changes[at] = changes[at-1]
		}
		changes[at] = change{member, move[i].Sign}
	}
	s.changes = changes
	return owner, changes
}

// longMove is the number of ops from which sorting or indexing them is quicker than comparing each with each.
const longMove = 10

// An opIndex finds the ops of a move by their owner in one role.
type opIndex struct {
	latest  []int32 // by owner: the number of its last op, plus 1
	earlier []int32 // by op: that of the owner's op before
}

func (x *opIndex) fill(role lift.Role, move Move) {
	x.earlier = x.earlier[:0]
	for i := range move {
		owner, _, ok := move[i].on(role)
		if x.earlier = append(x.earlier, 0); ok {
			x.earlier[i], x.latest[owner] = x.latest[owner], int32(i+1)
		}
	}
}

func (x *opIndex) empty(role lift.Role, move Move) {
	for i := range move {
		if owner, _, ok := move[i].on(role); ok {
			x.latest[owner] = 0
		}
	}
}
