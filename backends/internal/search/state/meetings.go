package state

import (
	"cmp"
	"slices"

	"asgc/backends/internal/model/lift"
)

type meetings struct {
	*lift.Meeting
	columns  int
	counters []counter
	touched  []int // the counters that the move in hand changes
}

type counter struct{ count, pending int16 }

func newMeetings(m *lift.Model, meeting *lift.Meeting) meetings {
	rows, columns := m.Owners(meeting.Roles[0].Other()), m.Owners(meeting.Roles[1].Other())
	return meetings{Meeting: meeting, columns: columns, counters: make([]counter, rows*columns)}
}

// bump changes the count for a member of Roles[0] and one of Roles[1].
func (k *meetings) bump(a, b, change int32) {
	if k.Roles[0] == k.Roles[1] {
		if a == b {
			return
		}
		a, b = min(a, b), max(a, b)
	}
	at := int(a)*k.columns + int(b)
	k.counters[at].pending += int16(change)
	k.touched = append(k.touched, at)
}

func (s *State) runMeetings(k *meetings, move Move) {
	for i := range move {
		sign := move[i].Sign
		if owner, member, ok := move[i].on(k.Roles[0]); ok {
			for _, other := range s.Roles[k.Roles[1]].Members[owner] {
				k.bump(member, other, sign)
			}
			for _, op := range companions(k.Roles, move, i) {
				if o, other, ok := op.on(k.Roles[1]); ok && o == owner {
					k.bump(member, other, sign*op.Sign)
				}
			}
		}
		if owner, member, ok := move[i].on(k.Roles[1]); ok && k.Roles[0] != k.Roles[1] {
			for _, other := range s.Roles[k.Roles[0]].Members[owner] {
				k.bump(other, member, sign)
			}
		}
	}
	change, table := int64(0), k.Tables[0]
	for _, at := range k.touched {
		c := &k.counters[at]
		if k.Class != nil {
			table = k.Tables[k.Class[at]]
		}
		change += table[c.count+c.pending] - table[c.count]
		if s.keeping {
			c.count += c.pending
		}
		c.pending = 0
	}
	s.Work, k.touched = s.Work+int64(len(k.touched)/2), k.touched[:0]
	s.charge(k.Account, change)
}

// companions returns the ops that the i-th, as a change in roles[0], is to be
// paired with. Within one role each two ops are paired once.
func companions(roles [2]lift.Role, move Move, i int) Move {
	if roles[0] == roles[1] {
		return move[:i]
	}
	return move
}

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
