package state

import (
	"asgc/backends/internal/model/lift"
	"asgc/compile/eval"
)

type pairSum struct {
	weights
	roles   [2]lift.Role
	sinks   []lift.Sink
	members [2]int // the number of members in each role

	// gains[i] holds, by owner and by member of roles[i], the member's weight with
	// all that the owner holds in the other role. It is nil where sets are so
	// small that adding the weights up costs less than keeping the table.
	gains [2][]int64
}

const maxGains = 1 << 24

func newPairSum(m *lift.Model, p *lift.Pair, x *eval.Machine) pairSum {
	k := pairSum{weights: newWeights(p.Weights, x), roles: p.Roles, sinks: p.Sinks}
	owners := m.Owners(p.Roles[0])
	k.members = [2]int{m.Owners(p.Roles[0].Other()), m.Owners(p.Roles[1].Other())}
	widest := max(k.members[0], k.members[1])
	if p.Slow {
		c := newCache([]func(owner, a, b int32) int64{k.other}, owners, widest)
		k.other = func(owner, a, b int32) int64 { return c.at(owner, a, b)[0] }
	}
	size := min(m.Widest(p.Roles[0]), k.members[0]*m.Widest(p.Roles[0].Other())/max(1, owners))
	if p.Cells != nil && size > max(4, widest/40) && owners*widest <= maxGains {
		k.gains[0] = make([]int64, owners*k.members[0])
		if k.gains[1] = k.gains[0]; k.roles[0] != k.roles[1] {
			k.gains[1] = make([]int64, owners*k.members[1])
		}
	}
	return k
}

// between returns the weight of a member of roles[side] with one of the other role.
func (k *pairSum) between(owner int32, side int, member, other int32) int64 {
	if side == 0 {
		return k.at(owner, member, other)
	}
	return k.at(owner, other, member)
}

func (s *State) runPairs(k *pairSum, move Move) {
	sides := 2
	if k.roles[0] == k.roles[1] {
		sides = 1
	}
	for side := range sides {
		for i := range move {
			owner, member, ok := move[i].on(k.roles[side])
			if !ok {
				continue
			}
			// The member meets those who are there, and those whom the move brings or
			// takes: within one role each such pair counts once, and a newcomer meets itself.
			s.Work += 2
			gain := s.gain(k, side, owner, member)
			others := move
			if sides == 1 {
				if others = move[:i]; move[i].Sign > 0 {
					others = move[:i+1]
				}
			}
			for j := 0; side == 0 && j < len(others); j++ {
				if o, other, ok := others[j].on(k.roles[1]); ok && o == owner {
					gain += int64(others[j].Sign) * k.at(owner, member, other)
				}
			}
			s.pour(k.sinks[owner], int64(move[i].Sign)*gain)
		}
	}
	if s.keeping && k.gains[0] != nil {
		for side := range sides {
			k.updateGains(side, move)
		}
	}
}

func (s *State) gain(k *pairSum, side int, owner, member int32) int64 {
	if k.gains[side] != nil {
		return k.gains[side][int(owner)*k.members[side]+int(member)]
	}
	gain := int64(0)
	for _, other := range s.Roles[k.roles[1-side]].Members[owner] {
		gain += k.between(owner, side, member, other)
	}
	return gain
}

// updateGains passes the changes in roles[side] on to the other role's gains.
func (k *pairSum) updateGains(side int, move Move) {
	from, step := k.strideA, k.strideB
	if side == 1 {
		from, step = step, from
	}
	n := k.members[1-side]
	for i := range move {
		if owner, member, ok := move[i].on(k.roles[side]); ok {
			gains, at, sign := k.gains[1-side][int(owner)*n:][:n], int(member)*from, int64(move[i].Sign)
			for other := range gains {
				gains[other] += sign * k.cells[at+other*step]
			}
		}
	}
}
