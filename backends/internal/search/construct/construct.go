package construct

import (
	"cmp"
	"context"
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
)

// A Builder completes the assignments of one state.
type Builder struct {
	State  *state.State
	Random *random.Source
	Greedy bool // choose by price rather than at random
	// FirstFit makes a greedy builder go through owners and members in their order, and take the first of equals.
	FirstFit bool
	// Cheap lists the members that cost an owner least. A greedy builder prices those besides its sample. It may be nil.
	Cheap func(role lift.Role, owner int32) []int32
	// Growth gives an order of a role's owners in which each depends on those before it, or nil. It may be nil itself.
	Growth  func(role lift.Role) []int32
	Breadth int   // how many members a greedy builder prices for one seat, if that is more than usual
	Priced  int64 // the number of moves priced so far

	ctx   context.Context
	move  [1]state.Op
	pools [][]int32 // by role: the members that may still have room
}

// candidates is the most partners that are usually priced for one seat.
const candidates = 48

// Complete adds to the state's assignment, and changes it where it must, until
// every size is allowed. It reports whether it got there.
func (b *Builder) Complete(ctx context.Context) bool {
	s := b.State
	b.ctx, b.pools = ctx, make([][]int32, len(s.Roles))
	for assign, relation := range s.Model.Relations {
		for _, pair := range relation.Required {
			if op := (state.Op{Ends: pair, Assign: int32(assign), Sign: 1}); s.CanAdd(op) {
				b.apply(op)
			}
		}
	}
	for assign := range s.Model.Relations {
		movers := s.Model.MoverRole(assign)
		b.fill(movers)
		b.fill(movers.Other())
	}
	b.closeGaps()
	if b.Greedy && s.Misfits() == 0 {
		for assign := range s.Model.Relations {
			b.grow(s.Model.MoverRole(assign).Other())
		}
	}
	return s.Misfits() == 0
}

func (b *Builder) apply(op state.Op) {
	b.move[0] = op
	b.State.Apply(b.move[:])
}

func (b *Builder) order(n int) []int32 {
	order := b.Random.Order(n)
	if b.FirstFit {
		slices.Sort(order)
	}
	return order
}

// A cell is one block of one owner's set.
type cell struct {
	role         lift.Role
	owner, block int32
}

func (b *Builder) size(c cell) int32 { return b.State.Roles[c.role].Size(c.owner, c.block) }

func (b *Builder) limits(c cell) state.Limits { return b.State.Roles[c.role].Limits[c.owner] }

// cells returns those of the role's cells that are wanted. Without a growth, a greedy builder takes the
// owners in their order if rules depend on that, and else those with the fewest admissible members first.
func (b *Builder) cells(role lift.Role, wanted func(cell) bool) []cell {
	if b.Growth != nil {
		if owners := b.Growth(role); owners != nil {
			return b.cellsOf(role, owners, wanted)
		}
	}
	cells := b.cellsOf(role, b.order(len(b.State.Roles[role].Members)), wanted)
	if b.Greedy && slices.ContainsFunc(b.State.Model.Sequences, func(s *lift.Sequence) bool { return s.Role == role.Other() }) {
		slices.SortStableFunc(cells, func(x, y cell) int { return cmp.Or(cmp.Compare(x.block, y.block), cmp.Compare(x.owner, y.owner)) })
	} else if len(cells) > 1 && b.Greedy {
		barred := b.State.Model.Barred(role)
		slices.SortStableFunc(cells, func(x, y cell) int {
			return cmp.Or(cmp.Compare(x.block, y.block), cmp.Compare(barred[y.owner], barred[x.owner]))
		})
	}
	return cells
}

func (b *Builder) cellsOf(role lift.Role, owners []int32, wanted func(cell) bool) (cells []cell) {
	for _, owner := range owners {
		for block := range int32(b.State.Roles[role].Blocks) {
			if c := (cell{role, owner, block}); wanted(c) {
				cells = append(cells, c)
			}
		}
	}
	return cells
}

// fill brings the role's cells up to their least sizes, a member each in turn,
// so that scarce members are shared out.
func (b *Builder) fill(role lift.Role) {
	short := func(c cell) bool { return b.size(c) < min(b.limits(c).Least, b.limits(c).Most) }
	b.pools[role] = b.order(len(b.State.Roles[role].Block))
	// Each failure costs a search of everything, and a few settle the matter.
	failures := 0
	for cells := b.cells(role, short); len(cells) > 0; {
		waiting := cells[:0]
		for _, c := range cells {
			if b.ctx.Err() != nil {
				return
			}
			if !short(c) {
				continue
			}
			if op, _, ok := b.cheapest(c, false); ok {
				b.apply(op)
			} else if failures > 8 || !b.augment(c, 1, false) {
				failures++
				continue
			}
			waiting = append(waiting, c)
		}
		cells = waiting
	}
}

// cheapest returns the best of some members that the cell can add outright.
// With strict, only those count whose own size stays allowed.
func (b *Builder) cheapest(c cell, strict bool) (best state.Op, price float64, found bool) {
	s := b.State
	r, other := &s.Roles[c.role], &s.Roles[c.role.Other()]
	price = math.Inf(1)
	bestLacks := false
	consider := func(member int32) (fits bool) {
		if !other.HasRoom(member, c.owner) || r.BlockOf(member) != c.block || !s.Open(c.role, c.owner, member) ||
			strict && !other.Takes(member, c.owner, 1) {
			return false
		}
		b.Priced++
		b.move[0] = state.OpOn(c.role, c.owner, member, 1)
		// A member that is short itself comes first: it would have to be filled later anyway.
		cost, lacks := s.Price(b.move[:]), !other.Takes(member, c.owner, 0)
		if lacks && !bestLacks || lacks == bestLacks && cost < price {
			best, price, bestLacks, found = b.move[0], cost, lacks, true
		}
		return true
	}
	b.sample(c, consider)
	if b.Greedy && b.Cheap != nil {
		for _, member := range b.Cheap(c.role, c.owner) {
			consider(member)
		}
	}
	return best, price, found
}

// sample offers members that may have room, until enough of them fit. It forgets those that it finds full.
func (b *Builder) sample(c cell, fits func(member int32) bool) {
	other, pool := &b.State.Roles[c.role.Other()], b.pools[c.role]
	at, left := int(b.Random.Below(len(pool))), 1
	if b.Greedy {
		left = max(candidates, b.Breadth)
	}
	if b.FirstFit {
		at = 0
	}
	for unseen := len(pool); unseen > 0 && left > 0; unseen-- {
		if at >= len(pool) {
			at = 0
		}
		member := pool[at]
		if other.Plain && !other.HasRoom(member, c.owner) {
			pool[at] = pool[0]
			pool = pool[1:]
			continue
		}
		if at++; fits(member) {
			left--
		}
	}
	b.pools[c.role] = pool
}

// grow takes cells to their next allowed size for as long as that pays.
func (b *Builder) grow(role lift.Role) {
	b.pools[role] = b.order(len(b.State.Roles[role].Block))
	cells := b.cells(role, func(c cell) bool { return b.size(c) < b.limits(c).Most })
	for len(cells) > 0 {
		cells = slices.DeleteFunc(cells, func(c cell) bool { return b.ctx.Err() != nil || !b.step(c) })
	}
}

func (b *Builder) step(c cell) bool {
	var added []state.Op
	total := 0.0
	for b.size(c) < b.limits(c).Most {
		op, price, ok := b.cheapest(c, true)
		allowed := b.State.Roles[c.role].Allows(c.owner, b.size(c)+1)
		if total += price; !ok || allowed && total >= 0 {
			break
		}
		if b.apply(op); allowed {
			return true
		}
		added = append(added, op)
	}
	for _, op := range added {
		b.apply(op.Undone())
		b.pools[c.role] = append(b.pools[c.role], op.Ends[c.role&1^1])
	}
	return false
}
