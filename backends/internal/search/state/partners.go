package state

import (
	"asgc/backends/internal/model/lift"
)

func (s *State) runPartners(k *lift.Partners, move Move) {
	s.Work += int64(2*len(move) + len(move)*len(move)/4)
	for i := range move {
		sign := int64(move[i].Sign)
		if owner, member, ok := move[i].on(k.Roles[0]); ok {
			s.feedPartners(k.Of[0][member], k.Roles[1], owner, sign)
			for _, op := range companions(k.Roles, move, i) {
				if o, other, ok := op.on(k.Roles[1]); ok && o == owner {
					s.feedPartner(k.Of[0][member], other, sign*int64(op.Sign))
				}
			}
		}
		if owner, member, ok := move[i].on(k.Roles[1]); ok && k.Roles[0] != k.Roles[1] {
			s.feedPartners(k.Of[1][member], k.Roles[0], owner, sign)
		}
	}
}

// feedPartners feeds the nodes of those partners whom the owner holds.
func (s *State) feedPartners(partners []lift.Partner, role lift.Role, owner int32, change int64) {
	if members := s.Roles[role].Members[owner]; len(partners) > 2*len(members) {
		for _, member := range members {
			s.feedPartner(partners, member, change)
		}
		return
	}
	for _, partner := range partners {
		if s.Has(role, owner, partner.Member) {
			s.graph.feed(partner.Node, change)
		}
	}
}

func (s *State) feedPartner(partners []lift.Partner, member int32, change int64) {
	const few = 8 // up to here a scan beats a binary search
	for len(partners) > few {
		if half := len(partners) / 2; partners[half].Member <= member {
			partners = partners[half:]
		} else {
			partners = partners[:half]
		}
	}
	for _, partner := range partners {
		if partner.Member == member {
			s.graph.feed(partner.Node, change)
		}
	}
}
