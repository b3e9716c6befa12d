package ground

import (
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
}

type pairState uint8

const (
	open pairState = iota
	absent
	present
)

func newPairTable(m *ir.Model) *pairTable {
	t := &pairTable{assigns: m.Assigns, end: 1}
	next := noFamily + 1
	for _, assign := range m.Assigns {
		t.first = append(t.first, t.end)
		t.end += atom(countPairs(assign))
		var first [2]familyID
		for side, role := range assign.Roles {
			first[side] = next
			next += familyID(role.Owner.Len() * role.Blocks)
		}
		t.firstFamily = append(t.firstFamily, first)
	}
	t.state = make([]pairState, t.end)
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

func (t *pairTable) atom(h holder, member int) atom {
	group, item := h.owner, member
	if h.side == ir.ItemSide {
		group, item = item, group
	}
	return t.first[h.assign.Index] + atom(group*h.assign.Roles[ir.ItemSide].Owner.Len()+item)
}

// literal returns the condition that h holds the member.
func (t *pairTable) literal(h holder, member int) literal {
	a := t.atom(h, member)
	return [...]literal{open: a.literal(), absent: never, present: always}[t.state[a]]
}

// locate returns a pair's assign, and its item and group indexed by side.
func (t *pairTable) locate(a atom) (*ir.Assign, [2]int) {
	i := len(t.first) - 1
	for t.first[i] > a {
		i--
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
	for member, index := range role.Block {
		switch a := t.atom(h, member); {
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
