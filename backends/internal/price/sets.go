package price

import (
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// An Edit adds or removes one pair.
type Edit struct {
	Assign      int // an index into Model.Assigns
	Item, Group int32
	Add         bool
}

// ends returns the owner on each side.
func (e Edit) ends() [2]int32 { return [2]int32{ir.ItemSide: e.Item, ir.GroupSide: e.Group} }

// A setID numbers a decided set, through all assigns, sides and owners.
type setID int32

// sets holds the decided sets, and can tell which are read. It never writes to
// a list of members, so those may be shared with an assignment.
type sets struct {
	first   [][2]setID // by assign and side: the set of the first owner
	members [][]int32
	read    func(setID) // if not nil, it is told of each set that is read
}

func newSets(m *ir.Model) *sets {
	s, count := &sets{first: make([][2]setID, len(m.Assigns))}, 0
	for i, assign := range m.Assigns {
		for side, role := range assign.Roles {
			s.first[i][side] = setID(count)
			count += role.Owner.Len()
		}
	}
	s.members = make([][]int32, count)
	return s
}

func (s *sets) id(assign int, side ir.Side, owner int32) setID {
	return s.first[assign][side] + setID(owner)
}

// Members implements eval.Sets.
func (s *sets) Members(assign *ir.Assign, side ir.Side, owner int32) []int32 {
	id := s.id(assign.Index, side, owner)
	if s.read != nil {
		s.read(id)
	}
	return s.members[id]
}

// load takes over an assignment, and returns the sets that it changes.
func (s *sets) load(m *ir.Model, a ir.Assignment) (changed []setID) {
	given := eval.NewSets(m, a)
	for i, assign := range m.Assigns {
		for side := range ir.Side(2) {
			for owner := range int32(assign.Roles[side].Owner.Len()) {
				if id, members := s.id(i, side, owner), given.Members(assign, side, owner); !slices.Equal(s.members[id], members) {
					s.members[id], changed = members, append(changed, id)
				}
			}
		}
	}
	return changed
}

// try makes some edits. It returns the sets that they touch, and a function that takes them back.
func (s *sets) try(edits []Edit) (touched []setID, undo func()) {
	var before [][]int32
	for _, edit := range edits {
		for side := range ir.Side(2) {
			id, member := s.id(edit.Assign, side, edit.ends()[side]), edit.ends()[side.Other()]
			members := s.members[id]
			touched, before = append(touched, id), append(before, members)
			switch at, held := slices.BinarySearch(members, member); {
			case edit.Add && !held:
				s.members[id] = slices.Concat(members[:at], []int32{member}, members[at:])
			case !edit.Add && held:
				s.members[id] = slices.Concat(members[:at], members[at+1:])
			}
		}
	}
	return touched, func() {
		for i, id := range slices.Backward(touched) {
			s.members[id] = before[i]
		}
	}
}
