package state

import (
	"math/bits"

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

// A cache remembers the values of some lazy weights. Each (owner, a, b) has one
// place, which it shares with others.
type cache struct {
	weights []func(owner, a, b int32) int64
	entries []int64 // each a key, then a value for each weight
	mask    int
	members int
}

// maxCacheEntries is where a larger cache begins to cost more in reading than it saves.
const maxCacheEntries = 1 << 18

func newCache(weights []func(owner, a, b int32) int64, owners, members int) *cache {
	size := 1 << bits.Len(uint(min(4*owners*members*members, maxCacheEntries-1)))
	return &cache{weights, make([]int64, size*(len(weights)+1)), size - 1, members}
}

// at returns a value for each weight. They hold until the next call.
func (c *cache) at(owner, a, b int32) []int64 {
	width := len(c.weights) + 1
	key := int64((int(owner)*c.members+int(a))*c.members+int(b)) + 1
	place := int(uint64(key)*0x9e3779b97f4a7c15>>40) & c.mask
	entry := c.entries[place*width:][:width]
	if entry[0] != key {
		entry[0] = key
		for i, weight := range c.weights {
			entry[i+1] = weight(owner, a, b)
		}
	}
	return entry[1:]
}
