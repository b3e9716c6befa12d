package state

import (
	"slices"

	"asgc/backends/internal/model/lift"
)

// extremes holds the lift.Extremes over one owner's members.
type extremes struct {
	all []*lift.Extreme
	of  [][]int32 // by member: those in which it has a height; nil where that index would not pay

	stamps []int64 // by extreme: the stamp of the move that last ran it
	stamp  int64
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
			own.stamps = make([]int64, len(own.all))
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
			if owner, changes := s.changesOf(lift.Role(role), move, i); changes != nil {
				s.runOwnExtremes(&byOwner[owner], changes)
			}
		}
	}
}

// runOwnExtremes runs each of an owner's extremes in which some change has a height.
func (s *State) runOwnExtremes(own *extremes, changes []change) {
	if own.of == nil {
		for _, e := range own.all {
			s.runExtreme(e, changes)
		}
		return
	}
	own.stamp++
	for _, c := range changes {
		for _, at := range own.of[c.member] {
			if own.stamps[at] != own.stamp {
				own.stamps[at] = own.stamp
				s.runExtreme(own.all[at], changes)
			}
		}
	}
}

// runExtreme feeds an extreme's node. It looks through the members only if the greatest is dropped.
func (s *State) runExtreme(e *lift.Extreme, changes []change) {
	n := &s.graph.nodes[e.Node]
	if n.muted && s.graph.skipping {
		return
	}
	s.Work += int64(1 + len(changes)/8)
	added, dropped := int64(0), int64(0)
	for _, c := range changes {
		height := int64(c.sign) * e.Values[c.member]
		added, dropped = max(added, height), max(dropped, -height)
	}
	if dropped < n.input {
		added = max(added, n.input)
	} else if added < n.input {
		for _, member := range s.Roles[e.Site.Role].Members[e.Site.Owner] {
			if e.Values[member] > added && !slices.Contains(changes, change{member, -1}) {
				added = e.Values[member]
			}
		}
	}
	if added != n.input {
		s.graph.feed(e.Node, added-n.input)
	}
}
