package flow

import (
	"math"
)

// hub is the node from which all flow comes and to which it returns.
const hub = 0

// An arc carries between 0 and capacity units.
type arc struct {
	tail, head     int32
	flow, capacity int32
	cost           int64
	sign           int8 // 1 if its flow may rise, -1 if it may fall; 0 in the tree, and if it is fixed
}

// A vertex is a node's place in the spanning tree, which hangs from the hub.
type vertex struct {
	parent, arc int32
	size        int32 // of its subtree
	last        int32 // of its subtree, in preorder
}

// A simplex is a flow with a spanning tree of arcs whose reduced costs are zero.
// Some flow can always be sent up the tree from any node, which rules out cycling
// (Cunningham, 1976).
type simplex struct {
	arcs       []arc
	tree       []vertex
	next, prev []int32 // a ring of the nodes in preorder
	potential  []int64 // only their differences count, so they may wrap
	shortlist  []offer // arcs that gained at the last pivot, the best first
	cursor     int     // where the search for an entering arc goes on
}

// addNode adds a node that is yet to be hung, unless it is the hub.
func (s *simplex) addNode() int32 {
	node := int32(len(s.tree))
	s.tree, s.potential = append(s.tree, vertex{-1, -1, 1, node}), append(s.potential, 0)
	s.next, s.prev = append(s.next, node), append(s.prev, node)
	return node
}

func (s *simplex) addArc(tail, head, capacity int32, cost int64) int32 {
	s.arcs = append(s.arcs, arc{tail: tail, head: head, capacity: capacity, cost: cost, sign: 1})
	return int32(len(s.arcs) - 1)
}

// hang makes a new node a leaf of the tree, by an arc that leaves it or has flow.
func (s *simplex) hang(node, by int32) {
	a := &s.arcs[by]
	a.sign, s.tree[node].parent, s.tree[node].arc = 0, a.tail+a.head-node, by
	s.attach(node, -1)
	s.follow(node)
}

// follow gives a node the potential at which its arc in the tree has no reduced cost.
func (s *simplex) follow(node int32) {
	if a := &s.arcs[s.tree[node].arc]; a.tail == node {
		s.potential[node] = s.potential[a.head] - a.cost
	} else {
		s.potential[node] = s.potential[a.tail] + a.cost
	}
}

// reprice sets the potentials from the costs, with the hub's at zero.
func (s *simplex) reprice() {
	s.potential[hub] = 0
	for node := s.next[hub]; node != hub; node = s.next[node] {
		s.follow(node)
	}
}

func (s *simplex) reduced(a *arc) int64 { return a.cost + s.potential[a.tail] - s.potential[a.head] }

// fix keeps the flow among those that are optimal at the present costs.
func (s *simplex) fix() {
	for i := range s.arcs {
		if a := &s.arcs[i]; s.reduced(a) != 0 {
			a.sign = 0
		}
	}
}

const (
	// pivotsBetweenPolls makes asking whether to stop a small part of the work.
	pivotsBetweenPolls = 64
	// A pivot looks at this share of the square root of the number of arcs, and again at the best
	// few of the last pivot. Longer blocks save pivots, but not as much time as they take.
	blockShare, shortlisted = 0.2, 16
)

// optimise pivots until the flow is optimal, and reports false if it was stopped first.
func (s *simplex) optimise(stopped func() bool) bool {
	for pivots := 0; pivots%pivotsBetweenPolls != 0 || !stopped(); pivots++ {
		entering := s.entering()
		if entering < 0 {
			s.reprice()
			return true
		}
		s.pivot(entering)
	}
	return false
}

// entering returns the arc that gains most among the shortlist and the next
// block of arcs, or of more blocks until one gains. It returns -1 if none does.
func (s *simplex) entering() int32 {
	list := s.shortlist[:0]
	note := func(index int32, price int64) {
		if len(list) < shortlisted {
			list = append(list, offer{})
		} else if price >= list[shortlisted-1].price {
			return
		}
		at := len(list) - 1
		for ; at > 0 && list[at-1].price > price; at-- {
			list[at] = list[at-1]
		}
		list[at] = offer{index, price}
	}
	for _, old := range s.shortlist {
		if a := &s.arcs[old.member]; int64(a.sign)*s.reduced(a) < 0 {
			note(old.member, int64(a.sign)*s.reduced(a))
		}
	}
	block := max(int(blockShare*math.Sqrt(float64(len(s.arcs)))), shortlisted)
	for left := len(s.arcs); left > 0; {
		if s.cursor >= len(s.arcs) {
			s.cursor = 0
		}
		arcs := s.arcs[s.cursor:min(s.cursor+block, len(s.arcs))]
		for i := range arcs {
			if price := int64(arcs[i].sign) * s.reduced(&arcs[i]); price < 0 {
				note(int32(s.cursor+i), price)
			}
		}
		if s.cursor, left = s.cursor+len(arcs), left-len(arcs); len(list) > 0 {
			break
		}
	}
	if s.shortlist = list; len(list) == 0 {
		return -1
	}
	return list[0].member
}

// room returns how much can be sent over a node's arc in the tree, away from the node or towards it.
func (s *simplex) room(node int32, away bool) int32 {
	a := &s.arcs[s.tree[node].arc]
	if (a.tail == node) == away {
		return a.capacity - a.flow
	}
	return a.flow
}

// send moves flow from a node up to an ancestor, or down if the amount is negative.
func (s *simplex) send(node, apex, amount int32) {
	for ; node != apex; node = s.tree[node].parent {
		if a := &s.arcs[s.tree[node].arc]; a.tail == node {
			a.flow += amount
		} else {
			a.flow -= amount
		}
	}
}

// pivot sends as much as it can around the cycle that an arc closes. The last arc
// that blocks it, going round from the apex, leaves the tree.
func (s *simplex) pivot(entering int32) {
	a := &s.arcs[entering]
	from, to := a.tail, a.head
	if a.sign < 0 {
		from, to = to, from
	}
	down, up, downRoom, upRoom := int32(-1), int32(-1), a.capacity, int32(math.MaxInt32)
	apex, other := from, to
	for apex != other {
		if s.tree[apex].size < s.tree[other].size {
			if room := s.room(apex, false); room < downRoom {
				down, downRoom = apex, room
			}
			apex = s.tree[apex].parent
		} else {
			if room := s.room(other, true); room <= upRoom {
				up, upRoom = other, room
			}
			other = s.tree[other].parent
		}
	}
	if amount := min(downRoom, upRoom); amount > 0 {
		a.flow += int32(a.sign) * amount
		s.send(from, apex, -amount)
		s.send(to, apex, amount)
	}
	switch {
	case upRoom <= downRoom:
		s.rehang(up, to, entering, apex)
	case down >= 0:
		s.rehang(down, from, entering, apex)
	default:
		a.sign = -a.sign
	}
}

// rehang cuts the subtree of top off, and hangs it by an arc that ends at its node root.
func (s *simplex) rehang(top, root, by, apex int32) {
	leaving, a, size := &s.arcs[s.tree[top].arc], &s.arcs[by], s.tree[top].size
	leaving.sign, a.sign = int8(1-2*min(leaving.flow, 1)), 0
	s.detach(top, apex)
	end := s.rethread(top, root)
	// The path from root to top turns round.
	turned := vertex{a.tail + a.head - root, by, size, end}
	for node := root; ; {
		old := s.tree[node]
		if s.tree[node] = turned; node == top {
			break
		}
		node, turned = old.parent, vertex{node, old.arc, size - old.size, end}
	}
	s.attach(root, apex)

	shift := s.reduced(a)
	if a.tail == root {
		shift = -shift
	}
	node, count := root, size
	if rest := int32(len(s.tree)) - size; rest < size {
		node, count, shift = s.next[end], rest, -shift
	}
	for range count {
		s.potential[node] += shift
		node = s.next[node]
	}
}

func (s *simplex) link(node, following int32) { s.next[node], s.prev[following] = following, node }

// detach takes a subtree out of the ring, and out of the sizes below the apex.
func (s *simplex) detach(top, apex int32) {
	v, before := s.tree[top], s.prev[top]
	s.link(before, s.next[v.last])
	s.update(v.parent, apex, -v.size, v.last, before)
}

// attach is the reverse of detach, for a subtree whose parent has been set.
func (s *simplex) attach(top, apex int32) {
	v := s.tree[top]
	s.link(v.last, s.next[v.parent])
	s.link(v.parent, top)
	s.update(v.parent, apex, v.size, v.parent, v.last)
}

// update changes the sizes from a node up to the apex, and the last nodes as far as they change.
func (s *simplex) update(node, apex, growth, oldLast, newLast int32) {
	for at := node; at != apex; at = s.tree[at].parent {
		s.tree[at].size += growth
	}
	for at := node; at >= 0 && s.tree[at].last == oldLast; at = s.tree[at].parent {
		s.tree[at].last = newLast
	}
}

// rethread links the subtree of top in a preorder that begins at root, and returns
// its last node. Each node on the path between them follows with what is left of its own subtree.
func (s *simplex) rethread(top, root int32) (end int32) {
	end = s.tree[root].last
	before, after, last := s.prev[root], s.next[end], end
	for node := root; node != top; {
		node = s.tree[node].parent
		nodeBefore, nodeLast := s.prev[node], s.tree[node].last
		s.link(end, node)
		if end = before; nodeLast != last {
			s.link(end, after)
			end, after = nodeLast, s.next[nodeLast]
		}
		before, last = nodeBefore, nodeLast
	}
	return end
}
