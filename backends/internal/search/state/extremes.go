package state

import (
	"slices"

	"asgc/backends/internal/model/lift"
)

// extremes holds the lift.Extremes over one owner's members.
type extremes struct {
	all []*lift.Extreme
	of  [][]int32 // by member: those in which it has a height; nil where that index would not pay
}

// An owner's extremes get an index from so many on. Owners whose extremes have the
// same heights share one, and mostIndexedHeights bounds the work of making them all.
const fewestIndexed, mostIndexedHeights = 4, 1 << 24

func (s *State) startExtremes() {
	for i := range s.Model.Extremes {
		e := &s.Model.Extremes[i]
		if s.extremes == nil {
			s.extremes = make([][]extremes, len(s.Roles))
		}
		if s.extremes[e.Site.Role] == nil {
			s.extremes[e.Site.Role] = make([]extremes, s.Model.Owners(e.Site.Role))
		}
		own := &s.extremes[e.Site.Role][e.Site.Owner]
		own.all = append(own.all, e)
	}
	left := mostIndexedHeights
	for _, byOwner := range s.extremes {
		var last extremes
		for i := range byOwner {
			own := &byOwner[i]
			if len(own.all) < fewestIndexed {
				continue
			}
			if slices.EqualFunc(own.all, last.all, func(a, b *lift.Extreme) bool { return &a.Values[0] == &b.Values[0] }) {
				own.of = last.of
			} else if left -= len(own.all) * len(own.all[0].Values); left > 0 {
				own.index()
				last = *own
			}
		}
	}
}

func (x *extremes) index() {
	x.of = make([][]int32, len(x.all[0].Values))
	for at, e := range x.all {
		for member, height := range e.Values {
			if height > 0 {
				x.of[member] = append(x.of[member], int32(at))
			}
		}
	}
}

func (s *State) runExtremes(move Move) {
	for role, byOwner := range s.extremes {
		for i := 0; byOwner != nil && i < len(move); i++ {
			owner, member, ok := move[i].on(lift.Role(role))
			if !ok {
				continue
			}
			if own := &byOwner[owner]; own.of != nil {
				for _, at := range own.of[member] {
					s.runExtreme(own.all[at], move, i)
				}
			} else {
				for _, e := range own.all {
					if e.Values[member] > 0 {
						s.runExtreme(e, move, i)
					}
				}
			}
		}
	}
}

// runExtreme feeds an extreme's node, if the op is the first of the move that has a
// height in it. It looks through the members only if the move drops the greatest.
func (s *State) runExtreme(e *lift.Extreme, move Move, op int) {
	n := &s.graph.nodes[e.Node]
	if n.muted && s.graph.skipping {
		return
	}
	s.Work++
	added, dropped := int64(0), int64(0)
	for i := range move {
		switch owner, member, ok := move[i].on(e.Site.Role); {
		case !ok || owner != e.Site.Owner || e.Values[member] == 0:
		case i < op:
			return
		case move[i].Sign > 0:
			added = max(added, e.Values[member])
		default:
			dropped = max(dropped, e.Values[member])
		}
	}
	if dropped < n.input {
		added = max(added, n.input)
	} else if added < n.input {
		for _, member := range s.Roles[e.Site.Role].Members[e.Site.Owner] {
			if e.Values[member] > added && !move.Names(e.Site.Role, e.Site.Owner, member) {
				added = e.Values[member]
			}
		}
	}
	if added != n.input {
		s.graph.feed(e.Node, added-n.input)
	}
}
