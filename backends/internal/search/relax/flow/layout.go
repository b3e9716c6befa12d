package flow

import (
	"cmp"
	"slices"

	"asgc/backends/internal/model/lift"
)

// A layout is a forest of sets, each inside its parent, no two of which overlap otherwise.
type layout struct {
	sets    []*set
	parents []int32 // or -1
	index   map[*set]int32

	// The smallest set of each member, plus 1. Only one of them is used.
	many []int32
	few  map[int32]int32

	shared  map[*set][]*class // those of the side that it has
	dropped []*class          // and those that it has not
}

// denseShare says that a layout has a cell for every member if it covers one in so many.
const denseShare = 8

func newLayout(members, covered int) *layout {
	l := &layout{index: map[*set]int32{}, shared: map[*set][]*class{}}
	if covered*denseShare >= members {
		l.many = make([]int32, members)
	} else {
		l.few = map[int32]int32{}
	}
	return l
}

// leaf returns the smallest set that holds a member, or -1.
func (l *layout) leaf(member int32) int32 {
	if l.few != nil {
		return l.few[member] - 1
	}
	return l.many[member] - 1
}

// add reports whether a set nests with those that are there, and if so adds it.
func (l *layout) add(s *set) bool {
	if _, has := l.index[s]; has {
		return true
	}
	shares := map[int32]int{}
	for _, member := range s.members {
		for at := l.leaf(member); at >= 0; at = l.parents[at] {
			shares[at]++
		}
	}
	own, parent, size := int32(len(l.sets)), int32(-1), func(at int32) int { return len(l.sets[at].members) }
	for at, share := range shares {
		switch {
		case share == size(at):
		case share < len(s.members):
			return false
		case parent < 0 || size(at) < size(parent):
			parent = at
		}
	}
	for at, share := range shares {
		if share == size(at) && l.parents[at] == parent {
			l.parents[at] = own
		}
	}
	for _, member := range s.members {
		switch {
		case l.leaf(member) != parent:
		case l.few != nil:
			l.few[member] = own + 1
		default:
			l.many[member] = own + 1
		}
	}
	l.sets, l.parents, l.index[s] = append(l.sets, s), append(l.parents, parent), own
	return true
}

// nest lays out as many of the classes as nest, by rank. The set whole is left out, since it has a node anyway.
func (r *reading) nest(shared, own []*class, members int, whole *set) *layout {
	classes, covered := slices.Concat(shared, own), 0
	classes = slices.DeleteFunc(classes, func(c *class) bool { return c.set == whole })
	slices.SortStableFunc(classes, func(a, b *class) int { return cmp.Compare(a.rank, b.rank) })
	for _, c := range classes {
		covered += len(c.members)
	}
	l := newLayout(members, covered)
	for at := 0; at < len(classes); at++ {
		// A part of a family would take many nodes, and leave its rule to be mended all the same.
		if c := classes[at]; !l.add(c.set) && c.family > 0 {
			classes = slices.DeleteFunc(classes, func(other *class) bool { return other.family == c.family })
			l, at = newLayout(members, covered), -1
		}
	}
	r.spend(covered)
	for _, c := range shared {
		if _, has := l.index[c.set]; has || c.set == whole {
			l.shared[c.set] = append(l.shared[c.set], c)
		} else {
			l.dropped = append(l.dropped, c)
		}
	}
	return l
}

// layOut gives each owner of a role a layout. Those with the same sets share one.
func (r *reading) layOut(role lift.Role) {
	s, whole := &r.sides[role], r.all[role]
	plain := r.nest(s.shared, nil, len(whole.members), whole)
	known, users := map[string]*layout{"": plain}, map[*layout][]int32{}
	var key []byte
	for owner, own := range s.own {
		key = key[:0]
		for _, c := range own {
			if _, has := plain.index[c.set]; c.set != whole && (!has || plain.dropped != nil) {
				key = appendKey(key, int64(c.id))
			}
		}
		l := known[string(key)]
		if l == nil {
			if l = plain; r.steps > 0 {
				l = r.nest(s.shared, own, len(whole.members), whole)
			}
			known[string(key)] = l
		}
		s.layouts, users[l] = append(s.layouts, l), append(users[l], int32(owner))
		s.own[owner] = r.kept(l, own, whole)
	}
	for l, owners := range users {
		for _, c := range l.dropped {
			r.drop(c, owners...)
		}
	}
	s.league = r.nest(nil, s.teams, len(s.own), nil)
	s.teams = r.kept(s.league, s.teams, nil)
}

// kept drops the classes that a layout does not have, and returns the others.
func (r *reading) kept(l *layout, classes []*class, whole *set) []*class {
	return slices.DeleteFunc(classes, func(c *class) bool {
		_, has := l.index[c.set]
		if has = has || c.set == whole; !has {
			r.drop(c, several)
		}
		return !has
	})
}

// drop leaves a class out for some owners, and charges them the least that it costs.
func (r *reading) drop(c *class, owners ...int32) {
	for _, account := range c.accounts {
		if account == noAccount {
			r.hasCeilings = false
		} else {
			r.taken[account] = false
		}
	}
	if r.loose = true; c.accounts != nil && c.curveOf(owners[0]).costs == nil {
		return
	}
	for _, owner := range owners {
		own := c.curveOf(owner)
		for _, each := range own.costs {
			r.constants[each.level], r.blunted = r.constants[each.level]+slices.Min(each.values[own.least:own.most+1]), true
		}
	}
}
