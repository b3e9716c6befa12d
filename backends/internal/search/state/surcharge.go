package state

import (
	"slices"

	"asgc/backends/internal/model/lift"
)

// A surcharge gives the conflicts of a conflict graph weights of their own, on top
// of the one that they share. It is a pair sum whose few weights a search changes.
// Without it, a search that is stuck on one conflict never trades it for another.
type surcharge struct {
	*pairSum
	conflicts *pairSum
	charged   [][2]int32 // the pairs that have a weight
	ahead     int        // by how many conflicts it is ahead of its pace
}

func newSurcharge(conflicts *pairSum, m *lift.Model) *surcharge {
	p := &lift.Pair{Roles: conflicts.Roles, Sinks: slices.Repeat([]lift.Sink{lift.Sink(conflicts.Surcharge)}, len(conflicts.Sinks)), Unit: 1, Exact: true}
	for side, role := range p.Roles {
		p.Matrices[side] = &lift.Matrix{Links: make([][]lift.Link, m.Owners(role.Other()))}
	}
	if conflicts.sides == 1 {
		p.Matrices[1] = p.Matrices[0]
	}
	return &surcharge{pairSum: newPairSum(m, p, nil), conflicts: conflicts}
}

const (
	// mostSurcharge keeps a member's surcharges within the 32 bits of a gain.
	mostSurcharge = 1 << 14
	// No more than surchargePace conflicts are surcharged at a call, on average. Where many
	// stand they are not yet the stubborn ones, and their surcharges would only blur the goal.
	surchargePace = 10
)

// Surcharge adds one to the extra weight of every conflict that now stands, if that is due. A unit
// of it then counts for the given fraction of the conflict's own weight.
func (s *State) Surcharge(fraction float64) {
	for _, k := range s.surcharges {
		if k.ahead = max(0, k.ahead-surchargePace); k.ahead == 0 && s.Amounts[k.conflicts.Sinks[0]] > 0 {
			s.surchargeStanding(k)
		}
		if len(k.charged) > 0 {
			s.Weights[k.Sinks[0]] = fraction * s.Weights[k.conflicts.Sinks[0]]
		}
	}
}

func (s *State) surchargeStanding(k *surcharge) {
	s.faults = s.pairFaults(k.conflicts, s.faults[:0])
	for _, fault := range s.faults {
		for _, other := range s.Roles[k.Roles[1]].Members[fault.Owner] {
			isFirst := fault.Role == k.Roles[0] && (k.sides == 2 || fault.Member < other)
			if isFirst && k.conflicts.Matrices[0].At(fault.Member, other) > 0 {
				s.changeSurcharge(k, fault.Member, other, 1)
				k.ahead++
			}
		}
	}
}

// ClearSurcharges takes every extra weight away.
func (s *State) ClearSurcharges() {
	for _, k := range s.surcharges {
		for _, pair := range k.charged {
			s.changeSurcharge(k, pair[0], pair[1], -k.Matrices[0].At(pair[0], pair[1]))
		}
		k.charged, k.ahead, s.Weights[k.Sinks[0]] = k.charged[:0], 0, 0
	}
}

func (s *State) changeSurcharge(k *surcharge, a, b, change int32) {
	weight := k.Matrices[0].At(a, b)
	if weight+change > mostSurcharge {
		return
	}
	if weight == 0 {
		k.charged = append(k.charged, [2]int32{a, b})
	}
	ends := [2]int32{a, b}
	for side, member := range ends {
		links, other := &k.Matrices[side].Links[member], ends[1-side]
		switch at := len(*links) - len(lift.LinksFrom(*links, other)); {
		case weight == 0:
			*links = slices.Insert(*links, at, lift.Link{Other: other, Weight: int64(change)})
		case weight+change == 0:
			*links = slices.Delete(*links, at, at+1)
		default:
			(*links)[at].Weight += int64(change)
		}
		table := &k.tables[(1-side)%k.sides]
		for _, owner := range s.Roles[k.Roles[side].Other()].Members[member] {
			if table.row(owner)[other] += change; table.own != nil {
				table.spoil(owner)
			}
			if side == 0 && s.Has(k.Roles[1], owner, other) {
				s.Amounts[k.Sinks[0]] += int64(change)
			}
		}
	}
	s.Work += 8
}
