package state

import "asgc/backends/internal/model/lift"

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
