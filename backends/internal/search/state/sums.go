package state

import (
	"asgc/backends/internal/model/lift"
)

type summed struct {
	lift.Sums
	role lift.Role
}

func (s *State) runSums(k *summed, move Move) {
	g := &s.graph
	for i := range move {
		owner, member, ok := move[i].on(k.role)
		if !ok {
			continue
		}
		sign := int64(move[i].Sign)
		if k.Shared != nil {
			slots := k.Slots[int(owner)*k.Columns:]
			for _, entry := range k.Shared[member] {
				if node := slots[entry.Column]; node >= 0 {
					g.feed(node, sign*entry.Weight)
				}
			}
		}
		if k.Own != nil {
			rows := k.Own[owner]
			for r := range rows {
				g.feed(rows[r].Node, sign*rows[r].Weights[member])
			}
		}
		if k.Taps != nil {
			g.feedTaps(k.Taps[member], owner, sign)
		}
	}
}

func (g *graph) feedTaps(taps []lift.Tap, owner int32, sign int64) {
	for len(taps) > 4 {
		half := len(taps) / 2
		if taps[half].Owner >= owner {
			break
		}
		taps = taps[half:]
	}
	for _, tap := range taps {
		if tap.Owner > owner {
			return
		}
		if tap.Owner == owner {
			g.feed(tap.Node, sign*tap.Weight)
		}
	}
}

func (s *State) startExtremes() {
	for i := range s.Model.Extremes {
		e := &s.Model.Extremes[i]
		if s.extremes == nil {
			s.extremes = make([][][]*lift.Extreme, len(s.Roles))
		}
		if s.extremes[e.Site.Role] == nil {
			s.extremes[e.Site.Role] = make([][]*lift.Extreme, s.Model.Owners(e.Site.Role))
		}
		s.extremes[e.Site.Role][e.Site.Owner] = append(s.extremes[e.Site.Role][e.Site.Owner], e)
	}
}

func (s *State) runExtremes(move Move) {
	for role, byOwner := range s.extremes {
		for i := 0; byOwner != nil && i < len(move); i++ {
			owner, _, ok := move[i].on(lift.Role(role))
			if !ok || move[:i].touches(lift.Role(role), owner) {
				continue
			}
			for _, e := range byOwner[owner] {
				before := s.graph.nodes[e.Node].input
				s.graph.feed(e.Node, s.greatestAfter(e, before, move)-before)
			}
		}
	}
}

// greatestAfter looks through the members only if the move drops the greatest.
func (s *State) greatestAfter(e *lift.Extreme, before int64, move Move) int64 {
	added, dropped := int64(0), int64(0)
	for i := range move {
		switch owner, member, ok := move[i].on(e.Site.Role); {
		case !ok || owner != e.Site.Owner:
		case move[i].Sign > 0:
			added = max(added, e.Values[member])
		default:
			dropped = max(dropped, e.Values[member])
		}
	}
	if dropped < before || added >= before {
		return max(before, added)
	}
	for _, member := range s.Roles[e.Site.Role].Members[e.Site.Owner] {
		if e.Values[member] > added && !move.Names(e.Site.Role, e.Site.Owner, member) {
			added = e.Values[member]
		}
	}
	return added
}

func (m Move) touches(role lift.Role, owner int32) bool {
	for i := range m {
		if o, _, ok := m[i].on(role); ok && o == owner {
			return true
		}
	}
	return false
}

// Names reports whether the move adds or drops the pair.
func (m Move) Names(role lift.Role, owner, member int32) bool {
	for i := range m {
		if o, x, ok := m[i].on(role); ok && o == owner && x == member {
			return true
		}
	}
	return false
}
