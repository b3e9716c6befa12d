package flow

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/ir"
)

// A set is some of the members of a role, ascending. Equal sets are one pointer.
type set struct {
	id      int
	members []int32
}

// A count is the number of pairs that an owner has with the members in a set. If
// the owner is several, it is all the pairs of the owners in the set.
type count struct {
	role  lift.Role
	owner int32
	set   *set
}

const several = -1

// sets makes each different set once.
type sets struct {
	model  *lift.Model
	all    []*set // by role: all its members
	known  map[string]*set
	byList map[*int32]*set // the lifted model's own lists, which many sums share
}

func newSets(m *lift.Model) *sets {
	s := &sets{model: m, known: map[string]*set{}, byList: map[*int32]*set{}}
	for role := range lift.Role(2 * len(m.Relations)) {
		members := make([]int32, m.Owners(role.Other()))
		for i := range members {
			members[i] = int32(i)
		}
		s.all = append(s.all, s.of(role, members))
	}
	return s
}

func (s *sets) of(role lift.Role, members []int32) *set {
	key := appendKey(nil, int64(role))
	for _, member := range members {
		key = appendKey(key, int64(member))
	}
	if s.known[string(key)] == nil {
		s.known[string(key)] = &set{len(s.known), members}
	}
	return s.known[string(key)]
}

func appendKey(key []byte, numbers ...int64) []byte {
	for _, n := range numbers {
		key = binary.AppendVarint(key, n)
	}
	return key
}

// uniform returns the members of a sum, or nil unless they all weigh the same.
func (s *sets) uniform(sum lift.Limit) *set {
	if len(sum.Members) == 0 {
		return nil
	}
	found, known := s.byList[&sum.Members[0]]
	if !known {
		if slices.Min(sum.Weights) == slices.Max(sum.Weights) {
			found = s.of(sum.Role, sum.Members)
		}
		s.byList[&sum.Members[0]] = found
	}
	return found
}

// rectangle returns the count of the pairs of some owners with some members, in
// its one form. It reports false unless either is a single one or all.
func (s *sets) rectangle(role lift.Role, owners []int32, members *set) (count, bool) {
	other := role.Other()
	if role.Side() == ir.GroupSide && (len(members.members) == 1 || members == s.all[role] && len(owners) == len(s.all[other].members)) {
		return s.rectangle(other, members.members, s.of(other, owners))
	}
	switch {
	case len(owners) == 1:
		return count{role, owners[0], members}, true
	case len(members.members) == 1:
		return count{other, members.members[0], s.of(other, owners)}, true
	case members == s.all[role]:
		return count{role, several, s.of(other, owners)}, true
	case len(owners) == len(s.all[other].members):
		return count{other, several, members}, true
	}
	return count{}, false
}

// A multiple is a sum over one owner's members times a factor.
type multiple struct {
	lift.Limit
	factor int64
}

// countOf returns the count of which some sums add up to a multiple.
func (s *sets) countOf(sums []multiple) (c count, factor int64, ok bool) {
	slices.SortFunc(sums, func(a, b multiple) int { return cmp.Compare(a.Owner, b.Owner) })
	var owners []int32
	var members *set
	for role := sums[0].Role; len(sums) > 0; {
		own := 1
		for own < len(sums) && sums[own].Site == sums[0].Site {
			own++
		}
		sum := merged(sums[:own])
		set := s.uniform(sum.Limit)
		if set == nil || sum.Role != role || owners != nil && (set != members || sum.factor*sum.Weights[0] != factor) {
			return c, 0, false
		}
		owners, members, factor, sums = append(owners, sum.Owner), set, sum.factor*sum.Weights[0], sums[own:]
		c.role = role
	}
	c, ok = s.rectangle(c.role, owners, members)
	return c, factor, ok
}

// merged adds up sums over one owner's members.
func merged(sums []multiple) multiple {
	if len(sums) == 1 {
		return sums[0]
	}
	weights := map[int32]int64{}
	for _, sum := range sums {
		for i, member := range sum.Members {
			weights[member] += sum.factor * sum.Weights[i]
		}
	}
	total := lift.Limit{Site: sums[0].Site}
	for _, member := range slices.Sorted(maps.Keys(weights)) {
		if weights[member] != 0 {
			total.Members, total.Weights = append(total.Members, member), append(total.Weights, weights[member])
		}
	}
	return multiple{total, 1}
}

// most returns the greatest value that the sizes allow a count.
func (s *sets) most(c count) int {
	if c.owner != several {
		return min(s.model.Most(c.role, c.owner), len(c.set.members))
	}
	total := 0
	for _, owner := range c.set.members {
		total += s.model.Most(c.role, owner)
	}
	return min(total, s.model.Owners(c.role.Other())*s.model.Widest(c.role.Other()))
}
