package construct

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
)

// closeGaps moves the cells whose sizes fall between two allowed ones.
func (b *Builder) closeGaps() {
	s := b.State
	inGap := func(c cell) bool {
		return b.size(c) > b.limits(c).Least && !s.Roles[c.role].Allows(c.owner, b.size(c))
	}
	for role := range lift.Role(len(s.Roles)) {
		b.topUp(role, b.cells(role, inGap), inGap)
	}
	const passes = 40
	for pass := 0; pass < passes && s.Misfits() > 0; pass++ {
		var cells []cell
		for role := range lift.Role(len(s.Roles)) {
			cells = append(cells, b.cells(role, inGap)...)
		}
		for _, c := range cells {
			if b.ctx.Err() != nil {
				return
			}
			sign := b.wayOut(c)
			if pass > 0 && b.Random.OneIn(4) {
				sign = -sign
			}
			for turns := 0; inGap(c) && turns < 2; {
				if !b.augment(c, sign, true) {
					sign, turns = -sign, turns+1
				}
			}
		}
	}
}

// topUp takes cells up to the next size, where that is nearest, with members
// that have room. Unlike a path, that disturbs nothing else in a given start.
func (b *Builder) topUp(role lift.Role, cells []cell, inGap func(cell) bool) {
	if len(cells) > 0 {
		b.pools[role] = b.Random.Order(len(b.State.Roles[role].Block))
	}
	for _, c := range cells {
		for inGap(c) && b.wayOut(c) > 0 && b.ctx.Err() == nil {
			op, _, ok := b.cheapest(c, true)
			if !ok {
				break
			}
			b.apply(op)
		}
	}
}

// distance returns how far a size is from one that the cell allows, and in which direction.
func (b *Builder) distance(c cell, size int32) (steps, sign int32) {
	r := &b.State.Roles[c.role]
	for steps = 0; size-steps >= 0 || size+steps <= b.limits(c).Most; steps++ {
		if r.Allows(c.owner, size+steps) {
			return steps, 1
		}
		if r.Allows(c.owner, size-steps) {
			return steps, -1
		}
	}
	return steps, 1
}

func (b *Builder) wayOut(c cell) int32 {
	_, sign := b.distance(c, b.size(c))
	return sign
}

// A hop is a cell that a path reaches, and the op by which it does.
type hop struct {
	cell
	op     state.Op
	parent int
}

// A pathSearch is a breadth-first search for an alternating path.
type pathSearch struct {
	*Builder
	hops []hop
	seen map[cell]bool
	// fresh holds, by side, the members that may still lead to a cell not yet seen.
	fresh [2][]int32
}

// augment changes the cell's size by sign, along a path on which every other
// cell keeps its size but the last, which stays within its limits. With choosy
// it looks for a last cell that comes closer to an allowed size.
func (b *Builder) augment(start cell, sign int32, choosy bool) bool {
	p := pathSearch{Builder: b, hops: []hop{{cell: start, parent: -1}}, seen: map[cell]bool{start: true}}
	end, endHarm := -1, int32(0)
	const patience = 4096 // cells to look at for a better end
	for next, done := 0, 1; next < len(p.hops) && (end < 0 || choosy && endHarm >= 0 && done < patience); next++ {
		from := p.hops[next]
		change := sign
		if from.role != start.role {
			change = -sign
		}
		for p.extend(next, change); done < len(p.hops); done++ {
			harm, ok := b.harm(p.hops[done].cell, change)
			if ok && (end < 0 || harm < endHarm) {
				end, endHarm = done, harm
			}
		}
	}
	if end < 0 {
		return false
	}
	var path []state.Op
	for at := end; at > 0; at = p.hops[at].parent {
		path = append(path, p.hops[at].op)
	}
	slices.SortStableFunc(path, func(x, y state.Op) int { return int(x.Sign - y.Sign) })
	for _, op := range path {
		b.apply(op)
	}
	// Members may have gained room.
	for _, role := range []lift.Role{start.role, start.role.Other()} {
		if last := p.hops[end]; last.op.Sign < 0 && last.role != role && b.pools[role] != nil {
			b.pools[role] = append(b.pools[role], last.owner)
		}
	}
	return true
}

// harm returns by how much a change takes a cell further from an allowed size.
func (b *Builder) harm(c cell, change int32) (harm int32, withinLimits bool) {
	if c.block < 0 {
		return 0, true
	}
	size, limits := b.size(c), b.limits(c)
	if change > 0 && size >= limits.Most || change < 0 && size <= limits.Least {
		return 0, false
	}
	before, _ := b.distance(c, size)
	after, _ := b.distance(c, size+change)
	return after - before, true
}

// extend reaches every new cell that the hop's cell can add or drop a member of.
func (p *pathSearch) extend(from int, change int32) {
	s, c := p.State, p.hops[from].cell
	r, other := &s.Roles[c.role], &s.Roles[c.role.Other()]
	reach := func(member int32) {
		to := cell{c.role.Other(), member, other.BlockOf(c.owner)}
		if !p.seen[to] {
			p.seen[to], p.hops = true, append(p.hops, hop{to, state.OpOn(c.role, c.owner, member, change), from})
		}
	}
	if change < 0 {
		held := r.Members[c.owner]
		for _, i := range p.Random.Order(len(held)) {
			if r.BlockOf(held[i]) == c.block {
				reach(held[i])
			}
		}
		return
	}
	fresh := &p.fresh[c.role.Side()]
	if *fresh == nil {
		*fresh = p.Random.Order(len(r.Block))
	}
	*fresh = slices.DeleteFunc(*fresh, func(member int32) bool {
		if r.BlockOf(member) != c.block || !s.Open(c.role, c.owner, member) {
			return false
		}
		reach(member)
		return other.Plain
	})
}
