package state

import (
	"math"
	"math/bits"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/cacheline"
)

// counts prices, by sets of bits, the shared sums in which each member counts 1 or nothing. A member
// that comes and one that goes cancel in most of them, and most of the others do not mind one more or less.
type counts struct {
	counted  lift.Bits // by member: the columns in which it counts. The last row is empty.
	watchers []watcher // by owner and word
	trades   []trade   // of the set in hand
}

// A trade is where the rows of a member that comes and of one that goes begin in the words of counted.
type trade [2]int

// A watcher knows, for 64 of an owner's sums, whose outputs would change with one more member or one less.
type watcher struct {
	more, less uint64
	stale      uint64 // those that have changed since that was worked out
}

const (
	wordBits = 64
	// fewestCounts is how many counts a member must be in on average for the bits to be quicker than a list.
	fewestCounts = 4
)

// takeCounts returns the counts of some sums, or nil if they are too few, and the entries that are left.
func takeCounts(sums lift.Sums, owners int) (*counts, [][]lift.Entry) {
	isWeighted := make([]bool, sums.Columns)
	for _, entries := range sums.Shared {
		for _, entry := range entries {
			isWeighted[entry.Column] = isWeighted[entry.Column] || entry.Weight != 1
		}
	}
	members, words, taken := len(sums.Shared), (sums.Columns+wordBits-1)/wordBits, 0
	for _, entries := range sums.Shared {
		for _, entry := range entries {
			if !isWeighted[entry.Column] {
				taken++
			}
		}
	}
	if taken == 0 || taken < max(fewestCounts, words)*members {
		return nil, sums.Shared
	}
	c, left := newCounts(members, owners, sums.Columns), make([][]lift.Entry, members)
	for member, entries := range sums.Shared {
		for _, entry := range entries {
			if isWeighted[entry.Column] {
				left[member] = append(left[member], entry)
			} else {
				c.counted.Set(int32(member), entry.Column)
			}
		}
	}
	return c, left
}

func newCounts(members, owners, columns int) *counts {
	c := &counts{counted: lift.NewBits(members+1, columns)}
	c.watchers = cacheline.Slice[watcher](owners * c.counted.Stride)
	for i := range c.watchers {
		c.watchers[i].stale = math.MaxUint64
	}
	return c
}

// runCounts feeds the counts of the set that an op concerns, if that op is its first.
func (s *State) runCounts(k *summed, move Move, op int) {
	owner, changes := s.changesOf(k.role, move, op)
	if changes == nil {
		return
	}
	c, g, words := k.counts, &s.graph, k.counts.counted.Stride
	c.pairOff(changes)
	s.Work += int64(words * len(c.trades))
	for word := range words {
		var more, less, repeated uint64
		for _, t := range c.trades {
			gained, lost := c.differences(t, word)
			repeated |= gained&more | lost&less
			more, less = more|gained, less|lost
		}
		w, slots := &c.watchers[int(owner)*words+word], k.Slots[int(owner)*k.Columns+word*wordBits:]
		for i := 0; repeated != 0 && i < len(c.trades); i++ {
			gained, lost := c.differences(c.trades[i], word)
			g.feedEach(slots, gained&repeated, 1)
			g.feedEach(slots, lost&repeated, -1)
		}
		if more, less = more&^(less|repeated), less&^(more|repeated); s.keeping {
			w.stale |= more | less | repeated
		} else {
			s.refresh(w, slots, w.stale&(more|less))
			more, less = more&w.more, less&w.less
		}
		g.feedEach(slots, more, 1)
		g.feedEach(slots, less, -1)
	}
}

// pairOff makes trades of the members that come and those that go.
func (c *counts) pairOff(changes []change) {
	nobody := len(c.counted.Words) - c.counted.Stride
	c.trades = c.trades[:0]
	var paired [2]int
	for _, change := range changes {
		side := (1 - change.sign) / 2
		if paired[side] == len(c.trades) {
			c.trades = append(c.trades, trade{nobody, nobody})
		}
		c.trades[paired[side]][side] = int(change.member) * c.counted.Stride
		paired[side]++
	}
}

// differences returns the columns of a word that a trade raises, and those that it lowers.
func (c *counts) differences(t trade, word int) (gained, lost uint64) {
	coming, going := c.counted.Words[t[0]+word], c.counted.Words[t[1]+word]
	return coming &^ going, going &^ coming
}

// refresh brings some columns of a watcher up to date.
func (s *State) refresh(w *watcher, slots []int32, columns uint64) {
	w.stale, w.more, w.less = w.stale&^columns, w.more&^columns, w.less&^columns
	for ; columns != 0; columns &= columns - 1 {
		column := bits.TrailingZeros64(columns)
		if slots[column] < 0 {
			continue
		}
		s.Work++
		n := &s.graph.nodes[slots[column]]
		f := &s.graph.functions[n.function]
		if f.At(n.input+1) != n.output {
			w.more |= 1 << column
		}
		if f.At(n.input-1) != n.output {
			w.less |= 1 << column
		}
	}
}

func (g *graph) feedEach(slots []int32, columns uint64, change int64) {
	for ; columns != 0; columns &= columns - 1 {
		if node := slots[bits.TrailingZeros64(columns)]; node >= 0 {
			g.feed(node, change)
		}
	}
}
