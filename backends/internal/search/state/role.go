package state

import (
	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/cacheline"
	"asgc/compile/ir"
)

// A Role holds the decided sets of one side of an assign. Callers only read it.
type Role struct {
	Members [][]int32 // by owner, ascending
	Block   []int32   // by member; see ir.Role
	Blocks  int
	Limits  []Limits // by owner
	Plain   bool     // all members are in one block

	sizes  []ir.Sizes
	counts []int32 // by owner and block; unused if Plain

	present                   []uint64 // a bit for each pair, shared with the other role; nil if they are too many
	ownerStride, memberStride int
}

// maxPresence is the most pairs that get a bit each. More would be read from main memory.
const maxPresence = 1 << 23

func sharePresence(items, groups *Role) {
	if pairs := len(items.Members) * len(groups.Members); pairs <= maxPresence {
		items.present = cacheline.Slice[uint64](pairs/64 + 1)
		items.ownerStride, items.memberStride = 1, len(items.Members)
		groups.present, groups.ownerStride, groups.memberStride = items.present, items.memberStride, 1
	}
}

func (r *Role) bit(owner, member int32) int {
	return int(owner)*r.ownerStride + int(member)*r.memberStride
}

// Limits are the least and greatest allowed size of an owner's blocks.
type Limits struct {
	Least, Most int32
	Gaps        bool // some size between them is not allowed
}

func newRole(m *lift.Model, id lift.Role) Role {
	declared, owners, members := m.Role(id), m.Owners(id), m.Owners(id.Other())
	r := Role{
		Members: make([][]int32, owners), Limits: make([]Limits, owners),
		Block: declared.Block, Blocks: declared.Blocks, Plain: declared.Blocks == 1, sizes: declared.Sizes,
	}
	for _, block := range r.Block {
		r.Plain = r.Plain && block == 0
	}
	if !r.Plain {
		r.counts = make([]int32, owners*r.Blocks)
	}
	// Each list starts with room for one more than it is likely to need, since a
	// move may add before it drops.
	const maxRoom = 64
	room := min(m.Widest(id), 2*members*m.Widest(id.Other())/max(1, owners)+1, maxRoom) + 1
	slab := make([]int32, owners*room)
	for owner, sizes := range declared.Sizes {
		r.Members[owner] = slab[owner*room : owner*room : (owner+1)*room]
		r.Limits[owner] = Limits{Least: 1} // no size will do
		if len(sizes) > 0 {
			r.Limits[owner] = Limits{int32(sizes[0].Least), int32(sizes[len(sizes)-1].Most), len(sizes) > 1}
		}
	}
	return r
}

func (r *Role) emptyMisfits() int {
	misfits := 0
	for owner := range int32(len(r.Members)) {
		if !r.Allows(owner, 0) {
			misfits += r.Blocks
		}
	}
	return misfits
}

// Allows reports whether the owner may hold n members of a block.
func (r *Role) Allows(owner, n int32) bool {
	limits := &r.Limits[owner]
	return n >= limits.Least && n <= limits.Most && (!limits.Gaps || r.sizes[owner].Allows(int(n)))
}

// Size returns the number of members that the owner holds of a block.
func (r *Role) Size(owner, block int32) int32 {
	if r.Plain {
		return int32(len(r.Members[owner]))
	}
	return r.counts[int(owner)*r.Blocks+int(block)]
}

// BlockOf returns the member's block, or -1.
func (r *Role) BlockOf(member int32) int32 {
	if r.Plain {
		return 0
	}
	return r.Block[member]
}

// Takes reports whether the size of the member's block would be allowed after a change.
func (r *Role) Takes(owner, member, change int32) bool {
	block := r.BlockOf(member)
	return block < 0 || r.Allows(owner, r.Size(owner, block)+change)
}

// HasRoom reports whether the member's block is below its greatest size.
func (r *Role) HasRoom(owner, member int32) bool {
	block := r.BlockOf(member)
	return block < 0 || r.Size(owner, block) < r.Limits[owner].Most
}

// change adds or drops a member and returns the change in the number of misfits.
func (r *Role) change(owner, member, sign int32) (misfits int) {
	if block := r.BlockOf(member); block >= 0 {
		size := r.Size(owner, block)
		if r.Allows(owner, size) {
			misfits++
		}
		if r.Allows(owner, size+sign) {
			misfits--
		}
		if !r.Plain {
			r.counts[int(owner)*r.Blocks+int(block)] += sign
		}
	}
	r.Members[owner] = edited(r.Members[owner], member, sign)
	return misfits
}

// edited adds a member to an ascending list, or drops one, in place.
func edited(list []int32, member, sign int32) []int32 {
	if len(list) == 1 && sign < 0 {
		return list[:0]
	}
	at := LowerBound(list, member)
	if sign < 0 {
		return append(list[:at], list[at+1:]...)
	}
	if list = append(list, member); at < len(list)-1 {
		copy(list[at+1:], list[at:])
		list[at] = member
	}
	return list
}

// LowerBound returns the place of the first element that is not below x. It has
// no branch that depends on the data.
func LowerBound(list []int32, x int32) int {
	base, n := 0, len(list)
	for n > 0 {
		half := n >> 1
		base += (n - half) & int((list[base+half]-x)>>31)
		n = half
	}
	return base
}
