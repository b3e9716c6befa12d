package packing

import (
	"math"
	"slices"

	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/compile/ir"
)

const (
	// A refill chooses among at most so many of a group's items, and as many of the pool's. Its work doubles with each.
	mostFreed = 5
	// A pass empties up to mostEmptied groups, each the lightest of so many draws.
	mostEmptied, draws = 2, 4
	// A refill blurs each size by this share of a room, so that it also trades items that are as large.
	blur = 1e-6
)

// A Packer empties groups of one assignment. It serves one goroutine.
type Packer struct {
	*Problem
	random *random.Source

	members [][]int32 // by group
	open    []int32
	pool    []int32

	// The refill in hand.
	rooms     []int64 // by capacity: what is left
	offered   []int32
	worths    []float64 // of each offered item
	ahead     []float64 // and of it with all that follow
	taken     []int32   // the items that stay anyway, and those chosen so far
	best      uint      // a bit for each offered item
	bestWorth float64
	tried     int64
}

// NewPacker starts from an assignment in which each item has a group. What does not fit there goes to the pool.
func NewPacker(p *Problem, a ir.Assignment, r *random.Source) *Packer {
	k := &Packer{Problem: p, random: r, members: make([][]int32, len(p.Charges)), rooms: make([]int64, len(p.capacities))}
	for second, firsts := range a[0] {
		for _, first := range firsts {
			ends := [2]int32{first, int32(second)}
			group := ends[p.Role.Side()]
			k.members[group] = append(k.members[group], ends[p.Role.Side().Other()])
		}
	}
	for group, members := range k.members {
		k.begin(int32(group), nil)
		for _, item := range members {
			if k.fits(item) {
				k.put(item, 1)
			} else {
				k.pool = append(k.pool, item)
			}
		}
		k.members[group] = append(members[:0], k.taken...)
	}
	for group, members := range k.members {
		if len(members) > 0 || !p.closable[group] || len(k.pool) > 0 {
			k.open = append(k.open, int32(group))
		}
	}
	return k
}

// Assignment returns the assignment of the items that are placed.
func (k *Packer) Assignment() ir.Assignment {
	groups := make([][]int32, k.relation.Groups)
	for group, members := range k.members {
		for _, item := range members {
			ends := [2]int32{int32(group), item}
			second := ends[k.Role.Side().Other()]
			groups[second] = append(groups[second], ends[k.Role.Side()])
		}
	}
	for _, firsts := range groups {
		slices.Sort(firsts)
	}
	return ir.Assignment{groups}
}

// Pack finds a place for every item, after closing a group if all have one. It
// reports false if the budget ends first, or if no group can be done without.
func (k *Packer) Pack(budget *cooling.Budget) bool {
	if len(k.pool) == 0 && !k.close() {
		return false
	}
	for len(k.pool) > 0 && !budget.Done() {
		k.pass()
		budget.Spend(k.tried, k.tried+1)
		k.tried = 0
	}
	return len(k.pool) == 0
}

// pass refills each open group. A few light ones first go to the pool, which gives
// the others more to choose from, and come last. So the room that is left gathers in them.
func (k *Packer) pass() {
	order := k.random.Order(len(k.open))
	emptied := min(1+int(k.random.Below(mostEmptied)), len(order))
	for end := len(order) - 1; end >= len(order)-emptied; end-- {
		for range draws {
			if at := k.random.Below(end + 1); k.load(k.open[order[at]]) < k.load(k.open[order[end]]) {
				order[at], order[end] = order[end], order[at]
			}
		}
		group := k.open[order[end]]
		k.pool, k.members[group] = append(k.pool, k.members[group]...), k.members[group][:0]
	}
	for _, at := range order[:len(order)-emptied] {
		k.refill(k.open[at])
	}
	for _, at := range order[len(order)-emptied:] {
		for before := -1; len(k.members[k.open[at]]) > before; k.refill(k.open[at]) {
			before = len(k.members[k.open[at]])
		}
	}
}

func (k *Packer) load(group int32) (load float64) {
	for _, item := range k.members[group] {
		load += k.sizes[item]
	}
	return load
}

// close empties a group that holds little for its charge, and without which the others still have room enough.
func (k *Packer) close() bool {
	spare := make([]float64, len(k.capacities))
	for i, c := range k.capacities {
		for _, group := range k.open {
			spare[i] += float64(c.Rooms[group])
		}
		for _, weight := range c.Weights {
			spare[i] -= float64(weight)
		}
	}
	chosen, least := -1, math.Inf(1)
	for at, group := range k.open {
		needed := !k.closable[group]
		for i, c := range k.capacities {
			needed = needed || float64(c.Rooms[group]) > spare[i]
		}
		// The draw lets another try close another group.
		if load := k.load(group) * (1 + k.random.Fraction()) / float64(k.Charges[group]); !needed && load < least {
			chosen, least = at, load
		}
	}
	if chosen >= 0 {
		group := k.open[chosen]
		k.pool, k.members[group], k.open = k.members[group], nil, slices.Delete(k.open, chosen, chosen+1)
	}
	return chosen >= 0
}

// begin starts to fill a group that has some items.
func (k *Packer) begin(group int32, items []int32) {
	for i, c := range k.capacities {
		k.rooms[i] = c.Rooms[group]
	}
	k.taken = k.taken[:0]
	for _, item := range items {
		k.put(item, 1)
	}
}

func (k *Packer) fits(item int32) bool {
	for i := range k.capacities {
		if k.capacities[i].Weights[item] > k.rooms[i] {
			return false
		}
	}
	return !k.clashes(item, k.taken)
}

// put adds an item, or takes the last one back if sign is -1.
func (k *Packer) put(item int32, sign int64) {
	for i := range k.capacities {
		k.rooms[i] -= sign * k.capacities[i].Weights[item]
	}
	if k.taken = append(k.taken, item); sign < 0 {
		k.taken = k.taken[:len(k.taken)-2]
	}
}

// draw moves a random few of a list to its end, and returns where they begin.
func (k *Packer) draw(list []int32) int {
	from := max(0, len(list)-mostFreed)
	for end := len(list) - 1; end >= from && from > 0; end-- {
		at := k.random.Below(end + 1)
		list[at], list[end] = list[end], list[at]
	}
	return from
}

// refill gives a group the fullest choice of some of its items and some of the pool's.
func (k *Packer) refill(group int32) {
	members := k.members[group]
	staying, waiting := k.draw(members), k.draw(k.pool)
	k.begin(group, members[:staying])
	k.offered = k.offered[:0]
	for _, item := range k.pool[waiting:] {
		if k.admits(item, group) {
			k.offered = append(k.offered, item)
		} else {
			k.pool[waiting], waiting = item, waiting+1
		}
	}
	k.offered = append(k.offered, members[staying:]...)
	k.worths, k.ahead = k.worths[:0], append(k.ahead[:0], 0)
	for _, item := range k.offered {
		k.worths, k.ahead = append(k.worths, blur*k.random.Fraction()+k.sizes[item]), append(k.ahead, 0)
	}
	for i, worth := range slices.Backward(k.worths) {
		k.ahead[i] = k.ahead[i+1] + worth
	}
	k.best, k.bestWorth = 0, 0
	k.choose(0, 0, 0)
	members, k.pool = members[:staying], k.pool[:waiting]
	for i, item := range k.offered {
		if k.best>>i&1 != 0 {
			members = append(members, item)
		} else {
			k.pool = append(k.pool, item)
		}
	}
	k.members[group] = members
}

// choose adds, in every way that fits and may be best, the offered items from one on.
func (k *Packer) choose(from int, chosen uint, worth float64) {
	if k.tried++; worth > k.bestWorth {
		k.best, k.bestWorth = chosen, worth
	}
	for i := from; i < len(k.offered) && worth+k.ahead[i] > k.bestWorth; i++ {
		if item := k.offered[i]; k.fits(item) {
			k.put(item, 1)
			k.choose(i+1, chosen|1<<i, worth+k.worths[i])
			k.put(item, -1)
		}
	}
}
