package state

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/eval"
)

// weights reads lift.Weights on one thread.
type weights struct {
	cells            []int64
	strideA, strideB int
	other            func(owner, a, b int32) int64 // if cells is nil
}

func newWeights(w lift.Weights, x *eval.Machine) weights {
	out := weights{cells: w.Cells, strideA: w.StrideA, strideB: w.StrideB}
	switch {
	case w.Sparse != nil:
		out.other = func(_, a, b int32) int64 { return w.Sparse[[2]int32{a, b}] }
	case w.Lazy != nil:
		out.other = w.Lazy(x)
	}
	return out
}

func (w *weights) at(owner, a, b int32) int64 {
	if w.other != nil {
		return w.other(owner, a, b)
	}
	return w.cells[int(a)*w.strideA+int(b)*w.strideB]
}

// A cache remembers the values of some lazy weights. Owners whose weights are
// alike share entries. Each (owner, a, b) has one place, which it shares with
// others unless there is room for all.
type cache struct {
	weights []func(owner, a, b int32) int64
	classes []int   // by owner
	entries []int64 // each a key, then a value for each weight
	zeros   []int64 // one for each weight
	members int
	rows    int     // classes times members
	reaches []int32 // by class and member: see reach; 0 until known, and nil if they would take too long to find
}

// cacheBits gives the number of entries at which a larger cache begins to cost more in reading than it saves.
const cacheBits = 18

// mostScanned is the most weights that are worked out to find reaches: about a second's work.
const mostScanned = 1 << 23

func newCache(lazies []lift.Weights, x *eval.Machine, owners, members int) *cache {
	c := &cache{classes: make([]int, owners), members: members, zeros: make([]int64, len(lazies))}
	classes := 1
	for _, w := range lazies {
		c.weights = append(c.weights, w.Lazy(x))
		finer := map[[2]int]int{}
		for owner, class := range w.Alike {
			key := [2]int{c.classes[owner], int(class)}
			if _, known := finer[key]; !known {
				finer[key] = len(finer)
			}
			c.classes[owner], classes = finer[key], len(finer)
		}
	}
	c.rows = classes * members
	size := c.rows * members
	if size <= mostScanned {
		c.reaches = make([]int32, c.rows)
	}
	c.entries = make([]int64, min(size, 1<<cacheBits)*(len(lazies)+1))
	return c
}

// at returns a value for each weight. They hold until the next call.
func (c *cache) at(owner, a, b int32) []int64 {
	width, row := len(c.weights)+1, c.classes[owner]*c.members+int(a)
	// Neighbours are mostly near each other in order, so entries lie by diagonals, and those in use stay together.
	diagonal := int(b - a)
	if diagonal < 0 {
		diagonal += c.members
	}
	key := int64(diagonal*c.rows+row) + 1
	place := int(key-1) & (1<<cacheBits - 1)
	entry := c.entries[place*width:][:width]
	if entry[0] != key {
		entry[0] = key
		for i, weight := range c.weights {
			entry[i+1] = weight(owner, a, b)
		}
	}
	return entry[1:]
}

// next is at for a later b. It spares the cache those that are out of reach.
func (c *cache) next(owner, a, b int32) []int64 {
	if b >= c.reach(owner, a) {
		return c.zeros
	}
	return c.at(owner, a, b)
}

// reach returns a member from which on all have no weight with a.
func (c *cache) reach(owner, a int32) int32 {
	if c.reaches == nil {
		return int32(c.members)
	}
	reach := &c.reaches[c.classes[owner]*c.members+int(a)]
	if *reach == 0 {
		*reach = c.findReach(owner, a)
	}
	return *reach
}

func (c *cache) findReach(owner, a int32) int32 {
	reach := int32(c.members)
	hasWeight := func(weight func(owner, a, b int32) int64) bool { return weight(owner, a, reach-1) != 0 }
	for reach > a+1 && !slices.ContainsFunc(c.weights, hasWeight) {
		reach--
	}
	return reach
}
