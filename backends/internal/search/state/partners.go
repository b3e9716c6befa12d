package state

import (
	"cmp"
	"slices"

	"asgc/backends/internal/model/lift"
)

func (s *State) runPartners(k *lift.Partners, move Move) {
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
	byMember := func(p lift.Partner, member int32) int { return cmp.Compare(p.Member, member) }
	if at, found := slices.BinarySearchFunc(partners, member, byMember); found {
		s.graph.feed(partners[at].Node, change)
	}
}
