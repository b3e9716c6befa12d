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

// mostSurcharge keeps a member's surcharges within the 32 bits of a gain.
const mostSurcharge = 1 << 14

// Surcharge adds one to the extra weight of every conflict that now stands. A unit
// of that then counts for the given fraction of the conflict's own weight.
func (s *State) Surcharge(fraction float64) {
	for _, k := range s.surcharges {
		if s.Amounts[k.conflicts.Sinks[0]] == 0 {
			continue
		}
		s.faults = s.pairFaults(k.conflicts, s.faults[:0])
		for _, fault := range s.faults {
			for _, other := range s.Roles[k.Roles[1]].Members[fault.Owner] {
				if fault.Role == k.Roles[0] && (k.sides == 2 || fault.Member < other) && k.conflicts.Matrices[0].At(fault.Member, other) > 0 {
					s.changeSurcharge(k, fault.Member, other, 1)
				}
			}
		}
	}
	s.WeighSurcharges(fraction)
}

// WeighSurcharges sets the surcharges' weights from those of their conflict graphs.
func (s *State) WeighSurcharges(fraction float64) {
	for _, k := range s.surcharges {
		if s.Weights[k.Sinks[0]] = 0; len(k.charged) > 0 {
			s.Weights[k.Sinks[0]] = fraction * s.Weights[k.conflicts.Sinks[0]]
		}
	}
}

// FadeSurcharges cuts every extra weight to a fraction, rounded down.
func (s *State) FadeSurcharges(fraction float64) {
	for _, k := range s.surcharges {
		k.charged = slices.DeleteFunc(k.charged, func(pair [2]int32) bool {
			weight := k.Matrices[0].At(pair[0], pair[1])
			left := int32(fraction * float64(weight))
			s.changeSurcharge(k, pair[0], pair[1], left-weight)
			return left == 0
		})
		if len(k.charged) == 0 {
			s.Weights[k.Sinks[0]] = 0
		}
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
