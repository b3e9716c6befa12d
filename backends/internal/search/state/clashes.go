package state

import (
	"slices"
)

// Clashes appends the dropping of each assigned pair that a hard rule on two pairs
// sets against an op's pair, which may be assigned or not. Rules on sums are not looked at.
func (s *State) Clashes(op Op, drops Move) Move {
	for _, k := range s.direct.pairs {
		if len(k.Sinks) > 0 && s.Model.IsRule(int(k.Sinks[0])) {
			drops = s.pairClashes(k, op, drops)
		}
	}
	for i := range s.direct.sequences {
		drops = s.sequenceClashes(&s.direct.sequences[i], op, drops)
	}
	for _, k := range s.products {
		if s.Model.IsRule(int(k.Account)) {
			drops = s.productClashes(k, op, drops)
		}
	}
	return drops
}

func (s *State) pairClashes(k *pairSum, op Op, drops Move) Move {
	for side := range k.sides {
		owner, member, ok := op.on(k.Roles[side])
		if !ok || s.gain(k, side, owner, member) == 0 {
			continue
		}
		role := k.Roles[1-side]
		for _, other := range s.Roles[role].Members[owner] {
			if (other != member || k.sides == 2) && k.between(owner, side, member, other) > 0 {
				drops = drops.with(OpOn(role, owner, other, -1))
			}
		}
		s.Work += int64(len(s.Roles[role].Members[owner]) / 4)
	}
	return drops
}

// sequenceClashes goes outwards from the member for as long as it could not stand next to the others.
func (s *State) sequenceClashes(k *sequence, op Op, drops Move) Move {
	owner, member, ok := op.on(k.role)
	if !ok || len(k.rules) == 0 {
		return drops
	}
	members := s.Roles[k.role].Members[owner]
	at := LowerBound(members, member)
	for before := at - 1; before >= 0 && k.forbids(owner, members[before], member); before-- {
		drops = drops.with(OpOn(k.role, owner, members[before], -1))
	}
	if at < len(members) && members[at] == member {
		at++
	}
	for ; at < len(members) && k.forbids(owner, member, members[at]); at++ {
		drops = drops.with(OpOn(k.role, owner, members[at], -1))
	}
	s.Work += 3
	return drops
}

func (k *sequence) forbids(owner, a, b int32) bool {
	weights := k.weights.next(owner, a, b)
	return slices.ContainsFunc(k.rules, func(rule int) bool { return weights[rule] > 0 })
}

func (s *State) productClashes(k *product, op Op, drops Move) Move {
	for side := range k.sides {
		owner, member, ok := op.on(k.Roles[side])
		if !ok || k.row(side, owner)[member] == 0 {
			continue
		}
		role, width := k.Roles[1-side], k.members[1-side]
		for _, link := range k.Links[side][owner] {
			costs := k.Tables[link.Table][int(member)*width:]
			for _, held := range s.Roles[role].Members[link.Other] {
				if drop := OpOn(role, link.Other, held, -1); costs[held] > 0 && drop.Ends != op.Ends {
					drops = drops.with(drop)
				}
			}
		}
		s.Work += int64(len(k.Links[side][owner]) / 2)
	}
	return drops
}
