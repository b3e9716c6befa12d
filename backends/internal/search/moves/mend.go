package moves

import (
	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
)

// glance is how many owners are looked at for one that has room, or one to spare.
const glance = 32

// A cell is one block of one owner's set.
type cell struct {
	role         lift.Role
	owner, block int32
}

func (g *Generator) cellOf(role lift.Role, owner, member int32) cell {
	return cell{role, owner, g.state.Roles[role].BlockOf(member)}
}

// need returns 1 if the move leaves the cell needing more members, -1 if fewer,
// and 0 if its size is allowed. Within a gap it goes on the way it began.
func (g *Generator) need(c cell, extra int32) int32 {
	if c.block < 0 {
		return 0
	}
	r, change := &g.state.Roles[c.role], extra
	g.state.Work += int64(len(g.move)+3) / 4
	side, assign := c.role&1, int32(c.role>>1)
	for i := range g.move {
		if op := &g.move[i]; op.Ends[side] == c.owner && op.Assign == assign && r.BlockOf(op.Ends[side^1]) == c.block {
			change += op.Sign
		}
	}
	size := r.Size(c.owner, c.block) + change
	switch limits := r.Limits[c.owner]; {
	case change == 0 || r.Allows(c.owner, size):
		return 0
	case size < limits.Least || size < limits.Most && change > 0:
		return 1
	}
	return -1
}

// keepsSizes reports whether every size that the move touches is allowed after it.
func (g *Generator) keepsSizes() bool {
	for side := range lift.Role(2) {
		last, before := cell{role: -1}, cell{role: -1} // the two cells that were found fine last
		for i := 0; i < len(g.move); i++ {
			op := &g.move[i]
			switch c := g.cellOf(lift.Role(2*op.Assign)+side, op.Ends[side], op.Ends[side^1]); {
			case c == last || c == before:
			case i+1 < len(g.move) && g.cancels(c, op, &g.move[i+1]):
				i++
			case g.need(c, 0) != 0:
				return false
			default:
				last, before = c, last
			}
		}
	}
	return true
}

// cancels reports whether two ops leave the size of the first one's cell as it is.
func (g *Generator) cancels(c cell, op, other *state.Op) bool {
	side := c.role & 1
	return op.Sign != other.Sign && op.Assign == other.Assign && g.cellOf(c.role, other.Ends[side], other.Ends[side^1]) == c
}

// mend adds ops until every size that the move touches is allowed, and reports
// whether it got there.
func (g *Generator) mend() bool {
	// Long repairs seldom end well, but wide gaps need them.
	const extraOps, longRepair = 6, 16
	limit := min(2*len(g.move)+extraOps, maxOps)
	if g.random.OneIn(longRepair) {
		limit = maxOps
	}
	for i := 0; i < len(g.move); i++ {
		for side := range lift.Role(2) {
			op := g.move[i]
			c := g.cellOf(lift.Role(2*op.Assign)+side, op.Ends[side], op.Ends[side^1])
			for sign := g.need(c, 0); sign != 0; sign = g.need(c, 0) {
				if len(g.move) >= limit {
					return false
				}
				member := g.partner(c, sign)
				if member < 0 {
					return false
				}
				g.move = append(g.move, state.OpOn(c.role, c.owner, member, sign))
			}
		}
	}
	return true
}

// partner returns a member for the cell to add or drop, or -1. It prefers one
// whose own set needs just that change, and then one whose set allows it.
func (g *Generator) partner(c cell, sign int32) int32 {
	r := &g.state.Roles[c.role]
	usable := func(member int32) bool {
		if r.BlockOf(member) != c.block || g.move.Names(c.role, c.owner, member) {
			return false
		}
		if sign > 0 {
			return g.state.Open(c.role, c.owner, member)
		}
		return g.state.Has(c.role, c.owner, member)
	}
	for _, op := range g.move {
		if member := op.Ends[c.role&1^1]; op.Assign == int32(c.role>>1) && op.Ends[c.role&1] != c.owner && op.Sign != sign &&
			g.need(g.cellOf(c.role.Other(), member, c.owner), 0) == sign && usable(member) {
			return member
		}
	}
	held, candidates := r.Members[c.owner], len(r.Block)
	if sign < 0 {
		candidates = len(held)
	}
	tries, fallback, other := min(candidates, glance), int32(-1), &g.state.Roles[c.role.Other()]
	spare := g.spare[c.role.Other()]
	for i, first := 0, int(g.random.Below(len(spare))); sign > 0 && i < min(len(spare), glance); i++ {
		if member := spare[(first+i)%len(spare)]; usable(member) && g.need(g.cellOf(c.role.Other(), member, c.owner), 1) == 0 {
			return member
		}
	}
	for at := int(g.random.Below(candidates)); tries > 0; at, tries = at+1, tries-1 {
		g.state.Work++
		member := int32(at % candidates)
		if sign < 0 {
			member = held[member]
		}
		takes := other.Takes(member, c.owner, sign)
		if (takes || fallback < 0) && usable(member) {
			if fallback = member; takes {
				break
			}
		}
	}
	return fallback
}
