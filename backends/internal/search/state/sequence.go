package state

import (
	"math"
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
		owner, member, ok := move[i].on(k.role)
		if !ok {
			continue
		}
		s.Work += 4
		before, after := neighbours(s.Roles[k.role].Members[owner], k.role, owner, member, move[:i])
		if before >= 0 {
			k.add(owner, before, member, 1)
		}
		if after != math.MaxInt32 {
			if k.add(owner, member, after, 1); before >= 0 {
				k.add(owner, before, after, -1)
			}
		}
		for j, change := range k.changes {
			s.pour(k.sinks[j][owner], int64(move[i].Sign)*change)
			k.changes[j] = 0
		}
	}
}

func (k *sequence) add(owner, a, b int32, sign int64) {
	for j, weight := range k.weights.at(owner, a, b) {
		k.changes[j] += sign * weight
	}
}

// neighbours returns what comes before and after the member in the owner's list
// once the earlier ops are made: -1 and math.MaxInt32 for nothing.
func neighbours(list []int32, role lift.Role, owner, member int32, earlier Move) (before, after int32) {
	high := LowerBound(list, member)
	low := high - 1
	if high < len(list) && list[high] == member {
		high++
	}
	before, after = -1, math.MaxInt32
	if earlier.touches(role, owner) {
		for low >= 0 && earlier.Names(role, owner, list[low]) {
			low--
		}
		for high < len(list) && earlier.Names(role, owner, list[high]) {
			high++
		}
		for i := range earlier {
			switch o, added, ok := earlier[i].on(role); {
			case !ok || o != owner || earlier[i].Sign < 0:
			case added < member:
				before = max(before, added)
			default:
				after = min(after, added)
			}
		}
	}
	if low >= 0 {
		before = max(before, list[low])
	}
	if high < len(list) {
		after = min(after, list[high])
	}
	return before, after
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
			if k.weights.at(fault.Owner, members[at-1], members[at])[rule] > 0 {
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
