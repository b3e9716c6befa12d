package ir

import "slices"

// A Side is one end of an assign.
type Side uint8

// The sides. From the item side an item owns a set of groups; from the group
// side a group owns a set of items.
const (
	ItemSide Side = iota
	GroupSide
)

// Other returns the opposite side.
func (s Side) Other() Side { return 1 - s }

// An Assign is an unknown relation between items and groups.
type Assign struct {
	Index int // in Model.Assigns
	Roles [2]Role
}

// Name returns the name of the group side, such as "Match.panel".
func (a *Assign) Name() string { return a.Roles[GroupSide].String() }

// A Role is an assign as seen from one side. Its owners are the entities on
// that side, and their members the entities on the other.
//
// The members fall into blocks, one for each value of the "per" expression,
// or a single one without it. Each owner holds, of every block, a number of
// members that its Sizes allow.
type Role struct {
	Owner   *Entity
	Name    string   // the field, such as "panel"
	Sizes   []Sizes  // one for each owner
	Block   []int32  // one for each member: its block, or -1 if it is in none
	Blocks  int      // the number of blocks
	Per     string   // the "per" expression as written, or ""
	Labels  []string // with Per: each block's value, as text
	Written string   // the sizes as written, such as "at most capacity"
}

// String returns the qualified name, such as "Match.panel".
func (r *Role) String() string { return r.Owner.Name + "." + r.Name }

// Sizes is a set of whole numbers, none negative, as ascending spans that
// neither touch nor overlap. It may be empty, and is not cut to the number of
// members: "any" is the one span from 0 to Unlimited.
type Sizes []Span

// A Span is the whole numbers from Least to Most, both included.
type Span struct{ Least, Most int }

// Unlimited is Span.Most where there is no upper limit.
const Unlimited = 1 << 30

// Allows reports whether n is one of the sizes.
func (s Sizes) Allows(n int) bool {
	for _, span := range s {
		if n <= span.Most {
			return n >= span.Least
		}
	}
	return false
}

// An Assignment lists, for each assign and each of its groups, the items in
// that group in ascending order.
type Assignment [][][]int32

// NewAssignment returns an assignment in which every group is empty.
func NewAssignment(m *Model) Assignment {
	a := make(Assignment, len(m.Assigns))
	for i, assign := range m.Assigns {
		a[i] = make([][]int32, assign.Roles[GroupSide].Owner.Len())
	}
	return a
}

// Clone returns a copy that shares nothing with a.
func (a Assignment) Clone() Assignment {
	out := slices.Clone(a)
	for i, groups := range a {
		out[i] = make([][]int32, len(groups))
		for g, items := range groups {
			out[i][g] = slices.Clone(items)
		}
	}
	return out
}
