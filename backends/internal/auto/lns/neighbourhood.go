package lns

import (
	"math/rand/v2"
	"slices"

	"asgc/backends/internal/exact/ground"
	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/model/variant"
	"asgc/backends/internal/run"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const (
	// leastCandidates is the fewest candidates that are opened for an owner, beside each member that it holds.
	leastCandidates = 4
	// An exchange has one outside member for every outsiderShare that its owners hold, so that sizes can change.
	outsiderShare = 4
)

// A shape says which pairs of the chosen owners are opened.
type shape uint8

const (
	// cheapest opens each owner's candidates. With room for all owners, that is the whole model on its likeliest pairs.
	cheapest shape = iota
	// exchange lets each owner have any member that one of them has.
	exchange
)

// A drawing is a neighbourhood while its pairs are being chosen.
type drawing struct {
	model      *lift.Model
	candidates []*candidates // by assign
	sets       eval.Sets     // of the answer that it lies around
	random     *rand.Rand

	open   ir.Assignment
	orders map[*ir.Entity][]int32 // assigns free the same owners, where they have the same type
}

// draw opens about so many pairs, of owners on one side.
func (d *drawing) draw(form shape, side ir.Side, pairs int) ir.Assignment {
	assigns := d.model.Source.Assigns
	d.open, d.orders = ir.NewAssignment(d.model.Source), map[*ir.Entity][]int32{}
	for _, i := range d.random.Perm(len(assigns)) {
		role, room := lift.RoleOf(i, side), max(pairs/len(assigns), 1)
		if form == cheapest && d.candidates[i] != nil {
			d.openCheapest(d.model.MoverRole(i), room)
		} else {
			d.openExchange(role, room)
		}
		for group, items := range d.open[i] {
			slices.Sort(items)
			d.open[i][group] = slices.Compact(items)
		}
	}
	return d.open
}

// openDifferences also opens the pairs in which other answers differ from the scope's, for each
// answer that fits in the room. The neighbourhood then has them all, and can join what is best in each.
func openDifferences(scope *ground.Scope, others []*run.Answer, room int) {
	for _, other := range others {
		changes := slices.DeleteFunc(variant.Changes(scope.Around, other.Assignment), func(c variant.Change) bool {
			_, isOpen := slices.BinarySearch(scope.Open[c.Assign][c.Group], int32(c.Item))
			return isOpen
		})
		if len(changes) > room {
			continue
		}
		room -= len(changes)
		for _, c := range changes {
			items := &scope.Open[c.Assign][c.Group]
			at, _ := slices.BinarySearch(*items, int32(c.Item))
			*items = slices.Insert(*items, at, int32(c.Item))
		}
	}
}

func (d *drawing) held(role lift.Role, owner int32) []int32 {
	return d.sets.Members(d.model.Source.Assigns[role.Assign()], role.Side(), owner)
}

func (d *drawing) candidatesOf(role lift.Role, owner int32) []candidate {
	if lists := d.candidates[role.Assign()]; lists != nil {
		return lists[role.Side()][owner]
	}
	return nil
}

// add opens a pair, if it is admissible.
func (d *drawing) add(role lift.Role, owner, member int32) {
	item, group := owner, member
	if role.Side() == ir.GroupSide {
		item, group = member, owner
	}
	if d.model.Relations[role.Assign()].Admits(item, group) {
		d.open[role.Assign()][group] = append(d.open[role.Assign()][group], item)
	}
}

func (d *drawing) openCheapest(role lift.Role, room int) {
	owners := d.order(role)
	each := room / max(len(owners), 1)
	for _, owner := range owners {
		held, list := d.held(role, owner), d.candidatesOf(role, owner)
		list = list[:min(len(list), max(each, len(held)+leastCandidates))]
		for _, member := range held {
			d.add(role, owner, member)
		}
		for _, c := range list {
			d.add(role, owner, c.member)
		}
		if room -= len(list); room < 0 {
			return
		}
	}
}

func (d *drawing) openExchange(role lift.Role, room int) {
	const leastOwners = 2
	var owners, members []int32
	taken := make([]bool, d.model.Owners(role.Other()))
	take := func(member int32) {
		if !taken[member] {
			taken[member], members = true, append(members, member)
		}
	}
	for _, owner := range d.order(role) {
		if len(owners) >= leastOwners && len(owners)*max(len(members), 1) >= room {
			break
		}
		owners = append(owners, owner)
		for _, member := range d.held(role, owner) {
			take(member)
		}
	}
	outsiders := slices.DeleteFunc(d.shuffled(len(taken)), func(member int32) bool { return taken[member] })
	// Those that are in the fewest sets are the likeliest to have room.
	slices.SortStableFunc(outsiders, func(a, b int32) int { return len(d.held(role.Other(), a)) - len(d.held(role.Other(), b)) })
	members = append(members, outsiders[:min(len(outsiders), 1+max(len(members), len(owners))/outsiderShare)]...)
	// Even two owners may hold too many.
	d.random.Shuffle(len(members), func(i, j int) { members[i], members[j] = members[j], members[i] })
	for _, member := range members[:min(len(members), 2*room/max(len(owners), 1)+1)] {
		for _, owner := range owners {
			d.add(role, owner, member)
		}
	}
}

func (d *drawing) shuffled(n int) []int32 {
	list := make([]int32, n)
	for i, value := range d.random.Perm(n) {
		list[i] = int32(value)
	}
	return list
}

// order returns all of a role's owners, so that any first few are worth freeing
// together: they are rivals for the same members, or stand in a row, as the days
// of a week do.
func (d *drawing) order(role lift.Role) []int32 {
	entity := d.model.Role(role).Owner
	if d.orders[entity] != nil || entity.Len() == 0 {
		return d.orders[entity]
	}
	owners := d.shuffled(entity.Len())
	if d.random.IntN(2) == 0 {
		owners = d.rivals(role, owners)
	} else {
		for i, first := 0, int(owners[0]); i < len(owners); i++ {
			owners[i] = int32((first + i) % len(owners))
		}
	}
	d.orders[entity] = owners
	return owners
}

// rivals orders the owners breadth first: after each come some that hold its
// candidates, or its own members. Where that ends, it goes on from the next seed.
func (d *drawing) rivals(role lift.Role, seeds []int32) []int32 {
	order, seen := make([]int32, 0, len(seeds)), make([]bool, len(seeds))
	visit := func(owner int32) {
		if !seen[owner] {
			seen[owner], order = true, append(order, owner)
		}
	}
	follow := func(member int32) {
		if holders := d.held(role.Other(), member); len(holders) > 0 {
			visit(holders[d.random.IntN(len(holders))])
		}
	}
	next := 0
	for _, seed := range seeds {
		for visit(seed); next < len(order); next++ {
			held, list := d.held(role, order[next]), d.candidatesOf(role, order[next])
			for _, c := range list[:min(len(list), len(held)+leastCandidates)] {
				follow(c.member)
			}
			if len(held) > 0 {
				follow(held[d.random.IntN(len(held))])
			}
		}
	}
	return order
}
