package ground

import (
	"iter"
	"slices"

	"asgc/compile/ir"
)

// A pairTable numbers the (item, group) pairs of all assigns, and knows which
// of them every valid assignment has or lacks.
type pairTable struct {
	assigns     []*ir.Assign
	first       []atom        // for each assign: its first pair
	firstFamily [][2]familyID // for each assign and side
	end         atom
	state       []pairState // for each atom below end
	listing     *listing    // nil if every pair has an atom; otherwise those without one are absent
}

type pairState uint8

const (
	open pairState = iota
	absent
	present
)

// newPairTable numbers the pairs of a scope, or all of them if it is nil.
func newPairTable(m *ir.Model, scope *Scope) *pairTable {
	t := &pairTable{assigns: m.Assigns, end: 1}
	if scope == nil {
		t.state = make([]pairState, 1+m.Pairs())
	} else {
		t.state, t.listing = make([]pairState, 1), &listing{ends: make([][2]int32, 1)}
	}
	next := noFamily + 1
	for _, assign := range m.Assigns {
		t.first = append(t.first, t.end)
		if scope == nil {
			t.end += atom(countPairs(assign))
		} else {
			t.list(assign, scope)
		}
		var first [2]familyID
		for side, role := range assign.Roles {
			first[side] = next
			next += familyID(role.Owner.Len() * role.Blocks)
		}
		t.firstFamily = append(t.firstFamily, first)
	}
	return t
}

func countPairs(assign *ir.Assign) int64 {
	return int64(assign.Roles[ir.ItemSide].Owner.Len()) * int64(assign.Roles[ir.GroupSide].Owner.Len())
}

// A holder is an owner on one side of an assign.
type holder struct {
	assign *ir.Assign
	side   ir.Side
	owner  int
}

func (h holder) role() *ir.Role { return &h.assign.Roles[h.side] }

// candidates returns the number of entities on the other side.
func (h holder) candidates() int { return h.assign.Roles[h.side.Other()].Owner.Len() }

// holders calls visit for each owner on each side of each assign.
func (t *pairTable) holders(visit func(holder)) {
	for _, assign := range t.assigns {
		for side := range ir.Side(2) {
			for owner := range assign.Roles[side].Owner.Len() {
				visit(holder{assign, side, owner})
			}
		}
	}
}

// members yields each member whose pair with h has an atom, and that atom.
func (t *pairTable) members(h holder) iter.Seq2[int, atom] {
	return func(yield func(int, atom) bool) {
		if t.listing != nil {
			for _, entry := range t.listing.of(h) {
				if !yield(int(entry.member), entry.atom) {
					return
				}
			}
			return
		}
		for member := range h.candidates() {
			if a, _ := t.atom(h, member); !yield(member, a) {
				return
			}
		}
	}
}

// width returns the number of h's members that have an atom.
func (t *pairTable) width(h holder) int {
	if t.listing != nil {
		return len(t.listing.of(h))
	}
	return h.candidates()
}

// atom returns the atom of h's pair with a member, if that has one.
func (t *pairTable) atom(h holder, member int) (atom, bool) {
	if t.listing != nil {
		return t.listing.atom(h, member)
	}
	group, item := h.owner, member
	if h.side == ir.ItemSide {
		group, item = item, group
	}
	return t.first[h.assign.Index] + atom(group*h.assign.Roles[ir.ItemSide].Owner.Len()+item), true
}

// literal returns the condition that h holds the member.
func (t *pairTable) literal(h holder, member int) literal {
	if a, listed := t.atom(h, member); listed {
		return t.literalOf(a)
	}
	return never
}

func (t *pairTable) literalOf(a atom) literal {
	return [...]literal{open: a.literal(), absent: never, present: always}[t.state[a]]
}

// locate returns a pair's assign, and its item and group indexed by side.
func (t *pairTable) locate(a atom) (*ir.Assign, [2]int) {
	i := len(t.first) - 1
	for t.first[i] > a {
		i--
	}
	if t.listing != nil {
		ends := t.listing.ends[a]
		return t.assigns[i], [2]int{int(ends[0]), int(ends[1])}
	}
	offset, items := uint32(a-t.first[i]), uint32(t.assigns[i].Roles[ir.ItemSide].Owner.Len())
	return t.assigns[i], [2]int{ir.ItemSide: int(offset % items), ir.GroupSide: int(offset / items)}
}

// name returns a pair's name, such as "Match.panel(M1,Ann)".
func (t *pairTable) name(a atom) string {
	assign, ends := t.locate(a)
	group, item := assign.Roles[ir.GroupSide].Owner, assign.Roles[ir.ItemSide].Owner
	return assign.Name() + "(" + group.IDs[ends[ir.GroupSide]] + "," + item.IDs[ends[ir.ItemSide]] + ")"
}

// familiesOf returns the families of a pair, by side.
func (t *pairTable) familiesOf(a atom) (ids [2]familyID) {
	assign, ends := t.locate(a)
	for side := range ir.Side(2) {
		if block := assign.Roles[side].Block[ends[side.Other()]]; block >= 0 {
			ids[side] = t.family(holder{assign, side, ends[side]}, int(block))
		}
	}
	return ids
}

func (t *pairTable) family(h holder, block int) familyID {
	return t.firstFamily[h.assign.Index][h.side] + familyID(h.owner*h.role().Blocks+block)
}

// A block is what one owner may still take of one block of members.
type block struct {
	atoms []atom   // the open pairs
	sizes ir.Sizes // how many of them; empty if no number will do
}

func (t *pairTable) blocks(h holder) []block {
	role := h.role()
	blocks, taken := make([]block, role.Blocks), make([]int, role.Blocks)
	for member, a := range t.members(h) {
		switch index := role.Block[member]; {
		case index < 0:
		case t.state[a] == open:
			blocks[index].atoms = append(blocks[index].atoms, a)
		case t.state[a] == present:
			taken[index]++
		}
	}
	for i := range blocks {
		for _, span := range role.Sizes[h.owner] {
			least, most := max(span.Least-taken[i], 0), min(span.Most-taken[i], len(blocks[i].atoms))
			if least <= most {
				blocks[i].sizes = append(blocks[i].sizes, ir.Span{Least: least, Most: most})
			}
		}
	}
	return blocks
}

// families returns the families of all pairs, indexed by familyID.
func (t *pairTable) families() []family {
	families := []family{noFamily: {}}
	t.holders(func(h holder) {
		for _, block := range t.blocks(h) {
			f := family{size: len(block.atoms), most: len(block.atoms)}
			if len(block.sizes) > 0 {
				f.least, f.most = block.sizes[0].Least, block.sizes[len(block.sizes)-1].Most
			}
			families = append(families, f)
		}
	})
	return families
}

// force closes the pairs of the given literals, and those that the sizes then
// leave no choice about. Where two literals clash the first wins, and the rule
// behind the other fails when it is grounded.
func (t *pairTable) force(literals []literal) {
	for _, l := range literals {
		if t.state[l.atom()] == open {
			t.state[l.atom()] = [...]pairState{present, absent}[l&1]
		}
	}
	const rounds = 4 // a longer chain of consequences is left to the solver
	for round, changed := 0, true; changed && round < rounds; round++ {
		changed = false
		t.holders(func(h holder) {
			for _, block := range t.blocks(h) {
				changed = t.close(block) || changed
			}
		})
	}
}

func (t *pairTable) close(block block) bool {
	n, state := len(block.atoms), absent
	if slices.Equal(block.sizes, ir.Sizes{{Least: n, Most: n}}) {
		state = present
	} else if !slices.Equal(block.sizes, ir.Sizes{{}}) {
		return false
	}
	for _, a := range block.atoms {
		t.state[a] = state
	}
	return n > 0
}
