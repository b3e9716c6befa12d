package moves

import "asgc/backends/internal/search/state"

// Neighbours calls visit, until that returns false, with every move of up to four
// ops that contains the given one and keeps to the sizes: the op alone, with one
// op that makes up for it at either end, and as part of a swap. It begins at a
// random one of them. Each move holds until visit returns.
func (g *Generator) Neighbours(op state.Op, visit func(state.Move) bool) {
	role := g.state.Model.MoverRole(int(op.Assign))
	n := neighbourhood{g.views[role], op.Ends[role&1], op.Ends[role&1^1], visit}
	if op.Sign < 0 {
		n.leave()
	} else if n.isOpen(n.mover, n.place) {
		n.enter()
	}
}

type neighbourhood struct {
	*view
	mover, place int32
	visit        func(state.Move) bool
}

// offer visits the move in which the mover and another each leave one place and
// take one. Any of them may be -1 for none. It reports whether to go on.
func (n *neighbourhood) offer(from, to, other, otherFrom, otherTo int32) bool {
	n.move = n.move[:0]
	n.state.Work += 2
	for _, change := range [2][3]int32{{n.mover, from, to}, {other, otherFrom, otherTo}} {
		if change[0] >= 0 && !n.relocate(change[0], change[1], change[2], -1) {
			return true
		}
	}
	return n.result(n.keepsSizes()) == nil || n.visit(n.move)
}

// enter goes through the ways for the mover to take the place.
func (n *neighbourhood) enter() {
	homes, residents := n.movers.Members[n.mover], n.places.Members[n.place]
	for i, first := 0, int(n.random.Below(len(homes)+1)); i <= len(homes); i++ {
		home := int32(-1)
		if at := (first + i) % (len(homes) + 1); at < len(homes) {
			home = homes[at]
		}
		if home < 0 && !n.movers.Takes(n.mover, n.place, 1) {
			continue
		}
		if !n.offer(home, n.place, -1, -1, -1) || !n.displace(home, n.place, residents) {
			return
		}
	}
}

// displace offers the mover's going from home to a place, with each resident's
// going to home, or leaving without a place.
func (n *neighbourhood) displace(home, place int32, residents []int32) bool {
	for i, at := 0, int(n.random.Below(len(residents))); i < len(residents); i, at = i+1, at+1 {
		if at == len(residents) {
			at = 0
		}
		other := residents[at]
		if !n.canReplace(n.places, place, other, n.mover) {
			continue
		}
		to := home
		if home < 0 || !n.isOpen(other, home) || !n.canReplace(n.places, home, n.mover, other) {
			if to = -1; !n.movers.Takes(other, place, -1) || home >= 0 && !n.places.Takes(home, n.mover, -1) {
				continue
			}
		}
		if !n.offer(home, place, other, place, to) {
			return false
		}
	}
	n.state.Work += int64(len(residents) / 2)
	return true
}

func (n *neighbourhood) canReplace(r *state.Role, owner, going, coming int32) bool {
	return r.BlockOf(going) == r.BlockOf(coming) || r.Takes(owner, going, -1) && r.Takes(owner, coming, 1)
}

// leave goes through the ways for the mover to give up the place.
func (n *neighbourhood) leave() {
	home, places, movers := n.place, len(n.places.Members), len(n.movers.Members)
	mayGo := n.movers.Takes(n.mover, home, -1)
	if mayGo && !n.offer(home, -1, -1, -1, -1) {
		return
	}
	// Places and newcomers take turns, so that a visit which ends early has seen some of both.
	firstPlace, firstMover := int(n.random.Below(places)), int(n.random.Below(movers))
	for i := range max(places, movers) {
		n.state.Work++
		place, other := int32((firstPlace+i)%places), int32((firstMover+i)%movers)
		if i < places && n.canReplace(n.movers, n.mover, home, place) && n.isOpen(n.mover, place) {
			if n.places.Takes(place, n.mover, 1) && !n.offer(home, place, -1, -1, -1) || !n.displace(home, place, n.places.Members[place]) {
				return
			}
		}
		if mayGo && i < movers && n.movers.Takes(other, home, 1) && n.isOpen(other, home) {
			if !n.offer(home, -1, other, -1, home) {
				return
			}
		}
		if !mayGo && i >= places {
			return
		}
	}
}
