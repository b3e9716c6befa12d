package state

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/cacheline"
	"asgc/compile/eval"
)

// A sequence prices all the lift.Sequences of one role, so that neighbours are
// found once.
type sequence struct {
	role    lift.Role
	sinks   [][]lift.Sink
	rules   []int // those of sinks that belong to hard rules
	weights *cache
	changes []int64 // scratch space, one for each of sinks
}

func newSequences(m *lift.Model, x *eval.Machine, direct bool) []sequence {
	var all []sequence
	for role := range lift.Role(2 * len(m.Relations)) {
		k := sequence{role: role}
		var weights []lift.Weights
		for _, s := range m.Sequences {
			if s.Role == role && lift.IsDirect(s.Sinks) == direct {
				if len(s.Sinks) > 0 && m.IsRule(int(s.Sinks[0])) {
					k.rules = append(k.rules, len(k.sinks))
				}
				k.sinks, weights = append(k.sinks, s.Sinks), append(weights, s.Weights)
			}
		}
		if weights != nil {
			k.weights, k.changes = newCache(weights, x, m.Owners(role), m.Owners(role.Other())), cacheline.Slice[int64](len(weights))
			all = append(all, k)
		}
	}
	return all
}

func (s *State) runSequence(k *sequence, move Move) {
	for i := range move {
		owner, changes := s.changesOf(k.role, move, i)
		if changes == nil {
			continue
		}
		k.relink(owner, s.Roles[k.role].Members[owner], changes)
		for j, change := range k.changes {
			s.pour(k.sinks[j][owner], change)
			k.changes[j] = 0
		}
		s.Work += int64(3 + len(changes))
	}
}

// relink goes through an owner's members as they are and as they will be, side by
// side, and adds up the weights of the neighbours that differ.
func (k *sequence) relink(owner int32, members []int32, changes []change) {
	was, will := int32(-1), int32(-1) // the last member so far, before the move and after it
	for _, c := range changes {
		if len(members) > 0 && members[0] < c.member {
			k.rejoin(owner, was, will, members[0])
			staying := LowerBound(members, c.member)
			was, will, members = members[staying-1], members[staying-1], members[staying:]
		}
		if c.sign > 0 {
			k.add(owner, will, c.member, 1)
			will = c.member
		} else {
			k.add(owner, was, c.member, -1)
			was, members = c.member, members[1:]
		}
	}
	if len(members) > 0 {
		k.rejoin(owner, was, will, members[0])
	}
}

func (k *sequence) rejoin(owner, was, will, next int32) {
	if was != will {
		k.add(owner, was, next, -1)
		k.add(owner, will, next, 1)
	}
}

func (k *sequence) add(owner, a, b int32, sign int64) {
	if a < 0 {
		return
	}
	for j, weight := range k.weights.next(owner, a, b) {
		k.changes[j] += sign * weight
	}
}

// priceNeighbours returns what the sequences of a role charge an owner for two members in a row. Either may be -1
// for none.
func (s *State) priceNeighbours(role lift.Role, owner, a, b int32) (price float64) {
	for i := range s.direct.sequences {
		k := &s.direct.sequences[i]
		if k.role != role || a < 0 || b < 0 {
			continue
		}
		for j, weight := range k.weights.next(owner, a, b) {
			price += s.Weights[k.sinks[j][owner]] * float64(weight)
		}
	}
	return price
}

// pinpoint appends the neighbours that make a breach of a sequence, or any other fault as it is.
func (s *State) pinpoint(fault Fault, faults []Fault) []Fault {
	for i := range s.direct.sequences {
		k := &s.direct.sequences[i]
		if fault.Node >= 0 || k.role != fault.Role {
			continue
		}
		rule := slices.IndexFunc(k.sinks, func(sinks []lift.Sink) bool { return sinks[fault.Owner] == lift.Sink(fault.Account) })
		if rule < 0 {
			continue
		}
		members := s.Roles[k.role].Members[fault.Owner]
		for at := 1; at < len(members); at++ {
			if k.weights.next(fault.Owner, members[at-1], members[at])[rule] > 0 {
				for _, fault.Member = range members[at-1 : at+1] {
					faults = append(faults, fault)
				}
			}
		}
		s.Work += int64(len(members))
		return faults
	}
	return append(faults, fault)
}
