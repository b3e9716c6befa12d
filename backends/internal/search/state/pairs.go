package state

import (
	"math"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/cacheline"
	"asgc/backends/internal/search/simd"
	"asgc/compile/eval"
)

// A pairSum prices a lift.Pair.
type pairSum struct {
	weights
	*lift.Pair
	rewards bool         // some weight may be negative
	sides   int          // 1 if its two roles are one
	signs   []int8       // scratch space, by member
	tables  [2]gainTable // by role; without gains if the pair has no matrices
	sound   []uint8      // by owner: a bit for each side that had no fault, if the owner has not changed since
}

// A gainTable holds what each member would add to each owner's set.
type gainTable struct {
	gains   []int32 // by owner and member, with one more owner that stands for none
	members int
	least   []int32 // by member: its gain with all that reward it

	// own is each member's gain with its one owner, for Rows. It is out of date for
	// the members of stale owners.
	own     []int32
	stale   []int32
	isStale []bool
}

func (t *gainTable) row(owner int32) []int32 { return t.gains[int(owner)*t.members:][:t.members] }

func newPairSum(m *lift.Model, p *lift.Pair, x *eval.Machine) *pairSum {
	k := &pairSum{weights: newWeights(p.Weights, x), Pair: p, sides: 2, rewards: len(p.Sinks) > 0 && int(p.Sinks[0]) < m.Levels() && !p.NeverNegative()}
	if p.Roles[0] == p.Roles[1] {
		k.sides = 1
	}
	owners := m.Owners(p.Roles[0])
	k.sound = cacheline.Slice[uint8](owners)
	if p.Slow {
		members := max(m.Owners(p.Roles[0].Other()), m.Owners(p.Roles[1].Other()))
		c := newCache([]lift.Weights{p.Weights}, x, owners, members)
		k.other = func(owner, a, b int32) int64 { return c.at(owner, a, b)[0] }
	}
	for side := 0; side < k.sides && p.Matrices[0] != nil; side++ {
		members := m.Owners(p.Roles[side].Other())
		k.tables[side] = gainTable{gains: make([]int32, (owners+1)*members), members: members}
		k.signs = make([]int8, members)
		k.tables[side].least = leastGains(p.Matrices[side], members)
	}
	return k
}

// leastGains adds up each row's rewards, as far as a gain can hold them.
func leastGains(matrix *lift.Matrix, members int) []int32 {
	least := make([]int32, members)
	for member := range int32(members) {
		total := int64(0)
		if matrix.Links == nil {
			for _, weight := range matrix.Row(member) {
				total += int64(min(weight, 0))
			}
		} else {
			for _, link := range matrix.Links[member] {
				total += min(link.Weight, 0)
			}
		}
		least[member] = int32(max(total, math.MinInt32))
	}
	return least
}

// between returns the weight of a member of Roles[side] with a different one of the other role.
func (k *pairSum) between(owner int32, side int, member, other int32) int64 {
	switch {
	case k.Exact:
		return k.Unit * int64(k.Matrices[side].At(member, other))
	case side == 0:
		return k.at(owner, member, other)
	}
	return k.at(owner, other, member)
}

func (s *State) runPairs(k *pairSum, move Move) {
	if len(k.Sinks) == 0 || k.Sinks[0] >= 0 && s.isIdle(int32(k.Sinks[0])) {
		return
	}
	if len(move) >= longMove && k.sides == 1 && k.Exact && !k.Diagonal {
		s.runLongPairs(k, move)
	} else {
		s.runShortPairs(k, move)
	}
	for side := 0; s.keeping && side < k.sides && k.Matrices[0] != nil; side++ {
		s.updateGains(k, side, move)
	}
}

// runLongPairs is runShortPairs for exact gains within one role, one owner at a time.
func (s *State) runLongPairs(k *pairSum, move Move) {
	for i := range move {
		owner, changes := s.changesOf(k.Roles[0], move, i)
		if changes == nil {
			continue
		}
		gains := k.tables[0].row(owner)
		total, lookups := k.among(changes)
		for _, c := range changes {
			total += int64(c.sign * gains[c.member])
		}
		s.pour(k.Sinks[owner], k.Unit*total)
		s.Work += int64(len(changes) + lookups/16)
	}
}

// among returns the signed weights of one owner's changes with each other, and how many it looked up.
func (k *pairSum) among(changes []change) (total int64, lookups int) {
	matrix := k.Matrices[0]
	for i, c := range changes {
		own := int64(0)
		if matrix.Dense != nil && (matrix.Links == nil || i < len(matrix.Links[c.member])) {
			row := matrix.Row(c.member)
			for _, other := range changes[:i] {
				own += int64(other.sign * row[other.member])
			}
			lookups += i
		} else {
			for _, link := range matrix.Links[c.member] {
				own += int64(k.signs[link.Other]) * link.Weight
			}
			lookups += len(matrix.Links[c.member])
		}
		total += int64(c.sign) * own
		k.signs[c.member] = int8(c.sign)
	}
	for _, c := range changes {
		k.signs[c.member] = 0
	}
	return total, lookups
}

func (s *State) runShortPairs(k *pairSum, move Move) {
	for side := range k.sides {
		role := k.Roles[side]
		for i := range move {
			owner, member, ok := move[i].on(role)
			if !ok {
				continue
			}
			// The member meets those who are there, and those whom the move brings or
			// takes. Within one role each such pair counts once, and so does the member with itself.
			gain := s.gain(k, side, owner, member)
			if k.sides == 1 && (k.Diagonal || k.Matrices[0] == nil) {
				gain += k.at(owner, member, member)
			}
			others := companions(k.Roles, move, i)
			for j := 0; side == 0 && j < len(others); j++ {
				if o, other, ok := others[j].on(k.Roles[1]); ok && o == owner {
					gain += int64(others[j].Sign) * k.between(owner, 0, member, other)
				}
			}
			s.pour(k.Sinks[owner], int64(move[i].Sign)*gain)
		}
	}
	s.Work += int64(len(move) + len(move)*len(move)/8)
}

// gain returns a member's weight with all the others that the owner holds.
func (s *State) gain(k *pairSum, side int, owner, member int32) int64 {
	if t := &k.tables[side]; k.Exact {
		return k.Unit * int64(t.gains[int(owner)*t.members+int(member)])
	}
	gain, others := int64(0), s.Roles[k.Roles[1-side]].Members[owner]
	for _, other := range others {
		if other != member || k.sides == 2 {
			gain += k.between(owner, side, member, other)
		}
	}
	s.Work += int64(len(others) / 2)
	return gain
}

// updateGains passes the changes in Roles[side] on to the other role's gains.
func (s *State) updateGains(k *pairSum, side int, move Move) {
	matrix, table := k.Matrices[side], &k.tables[k.sides-1-side]
	for i := range move {
		owner, member, ok := move[i].on(k.Roles[side])
		if !ok {
			continue
		}
		gains, sign := table.row(owner), move[i].Sign
		k.sound[owner] = 0
		if matrix.Links != nil {
			for _, link := range matrix.Links[member] {
				gains[link.Other] += sign * int32(link.Weight)
			}
			s.Work += int64(len(matrix.Links[member]) / 8)
		} else {
			simd.AddScaled(gains, matrix.Row(member), sign)
			s.Work += int64(len(gains) / cellsPerWork)
		}
		if table.own != nil {
			table.spoil(owner)
		}
		if own := &k.tables[side]; own.own != nil {
			own.own[member] = 0
			own.spoil(owner)
		}
	}
}

func (t *gainTable) spoil(owner int32) {
	if !t.isStale[owner] {
		t.isStale[owner], t.stale = true, append(t.stale, owner)
	}
}

// refresh brings own up to date.
func (t *gainTable) refresh(members [][]int32) {
	for _, owner := range t.stale {
		gains := t.row(owner)
		for _, member := range members[owner] {
			t.own[member] = gains[member]
		}
		t.isStale[owner] = false
	}
	t.stale = t.stale[:0]
}

// pairFaults appends the members that have a cost with others, or miss a reward.
func (s *State) pairFaults(k *pairSum, faults []Fault) []Fault {
	for side := range k.sides {
		role, table := k.Roles[side], &k.tables[side]
		for owner, members := range s.Roles[role].Members {
			if k.sound[owner]>>side&1 == 1 {
				continue
			}
			fault := Fault{Site: lift.Site{Role: role, Owner: int32(owner)}, Account: int32(k.Sinks[owner]), Node: -1}
			s.Work += int64(1 + len(members)/8)
			if table.gains == nil || !k.Exact && !k.rewards {
				for _, fault.Member = range members {
					if k.rewards || s.gain(k, side, fault.Owner, fault.Member) > 0 {
						faults = append(faults, fault)
					}
				}
				continue
			}
			gains, least, before := table.row(fault.Owner), table.least, len(faults)
			for _, member := range members {
				if gains[member] > least[member] {
					fault.Member = member
					faults = append(faults, fault)
				}
			}
			if len(faults) == before {
				k.sound[owner] |= 1 << side
			}
		}
	}
	return faults
}
