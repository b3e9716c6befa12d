package moves

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
)

// A Structure is what the rules of a model say about which moves may pay. It does
// not change, so threads share it.
type Structure struct {
	layouts []*layout // by role; nil where its owners do not move
	pinned  required
	off     func(mechanism string) bool
}

// Analyse finds a model's structure. off says which mechanisms are not to be used, and may be nil.
func Analyse(m *lift.Model, tolls Tolls, off func(mechanism string) bool) *Structure {
	s := &Structure{layouts: make([]*layout, 2*len(m.Relations)), pinned: newRequired(m), off: off}
	if off == nil {
		s.off = func(string) bool { return false }
	}
	for assign, relation := range m.Relations {
		if relation.Items == 0 || relation.Groups == 0 {
			continue
		}
		role := m.MoverRole(assign)
		s.layouts[role] = newLayout(m, role, tolls)
		// With blocks, the moves differ by the side that they are seen from.
		other := role.Other()
		if (hasBlocks(m, role) || hasBlocks(m, other)) && min(m.Widest(role), m.Widest(other)) > 1 {
			s.layouts[other] = newLayout(m, other, tolls)
		}
	}
	return s
}

func hasBlocks(m *lift.Model, role lift.Role) bool {
	return m.Role(role).Blocks != 1 || slices.Contains(m.Role(role).Block, none)
}

// A layout is an assign seen from its movers, with what the rules say about them.
type layout struct {
	role       lift.Role // owned by the movers
	relation   *lift.Relation
	admissible [][]int32 // by mover, if many places are not
	blocks     [][]int32 // the places of each block, and last those in none; nil if all are in one
	crowded    bool      // some place may hold several movers

	conflicts                *lift.Matrix // of movers that had better not share a place, or nil
	partners                 [][]int32    // by mover: those that it had better share one with; nil if none has any
	links                    [][]int32    // see linksOf
	classes, classesOf       [][]int32    // see classesOf
	cheapPlaces, cheapMovers [][]int32    // see cheapest
	costs                    *pairCosts
	fields                   []field // of the places
}

func newLayout(m *lift.Model, role lift.Role, tolls Tolls) *layout {
	l := &layout{role: role, relation: &m.Relations[role.Assign()], crowded: m.Widest(role.Other()) > 1}
	if hasBlocks(m, role) {
		declared := m.Role(role)
		l.blocks = make([][]int32, declared.Blocks+1)
		for place, block := range declared.Block {
			block = (block + int32(len(l.blocks))) % int32(len(l.blocks))
			l.blocks[block] = append(l.blocks[block], int32(place))
		}
	} else {
		l.admissible = l.listAdmissible(m.Owners(role), m.Owners(role.Other()))
	}
	l.conflicts, l.partners = conflictsOf(m, role.Other()), partnersOf(m, role.Other())
	l.links = linksOf(m, role)
	l.classes, l.classesOf = classesOf(m, role.Other())
	l.costs = costsOf(m, role.Assign(), tolls)
	l.cheapPlaces, l.cheapMovers = l.cheapest()
	l.fields = fieldsOf(m.Role(role.Other()).Owner)
	return l
}

func (l *layout) admits(mover, place int32) bool {
	op := state.OpOn(l.role, mover, place, 1)
	return l.relation.Admits(op.Ends[0], op.Ends[1])
}

// maxListed is the most admissible pairs that are listed.
const maxListed = 1 << 24

// listAdmissible returns nil if drawing any place is nearly as good, which is
// when three in four are admissible.
func (l *layout) listAdmissible(movers, places int) [][]int32 {
	if open := movers*places - l.relation.Forbidden.Count(); open*4 > movers*places*3 || open > maxListed {
		return nil
	}
	lists := make([][]int32, movers)
	for mover := range int32(movers) {
		for place := range int32(places) {
			if l.admits(mover, place) {
				lists[mover] = append(lists[mover], place)
			}
		}
	}
	return lists
}

// A view is a layout on one generator's state.
type view struct {
	*Generator
	*layout
	movers, places *state.Role
	resizable      bool   // some mover may hold more places or fewer
	elastic        bool   // some place may hold more movers or fewer
	near           []*aim // the targets that fit, but for the first two

	history    history
	options    []option // by mover
	imbalances []imbalance
}

func (g *Generator) newView(l *layout) *view {
	v := &view{Generator: g, layout: l, movers: &g.state.Roles[l.role], places: &g.state.Roles[l.role.Other()]}
	v.resizable, v.elastic = isElastic(v.movers), isElastic(v.places)
	v.history, v.options = newHistory(v), make([]option, len(v.movers.Members))
	for i := nearPlace + 1; i < len(targets); i++ {
		if v.offers(&targets[i]) {
			v.near = append(v.near, &targets[i])
		}
	}
	return v
}

func isElastic(r *state.Role) bool {
	return r.Blocks == 0 || slices.Contains(r.Block, none) ||
		slices.ContainsFunc(r.Limits, func(limits state.Limits) bool { return limits.Least < limits.Most })
}

// blockOf returns a place's index in blocks.
func (v *view) blockOf(place int32) int32 {
	if block := v.movers.Block[place]; block >= 0 {
		return block
	}
	return int32(v.movers.Blocks)
}

func (v *view) add(mover, place int32) { v.move = append(v.move, state.OpOn(v.role, mover, place, 1)) }

func (v *view) drop(mover, place int32) {
	v.move = append(v.move, state.OpOn(v.role, mover, place, -1))
}

// pass moves a mover from one place to another.
func (v *view) pass(mover, from, to int32) {
	v.drop(mover, from)
	v.add(mover, to)
}

// isOpen reports whether a pair is admissible and absent.
func (v *view) isOpen(mover, place int32) bool {
	return !v.state.Has(v.role, mover, place) && v.admits(mover, place)
}

// placeOf returns one of a mover's places, or none. The mover may be none.
func (v *view) placeOf(mover int32) int32 {
	if mover == none {
		return none
	}
	return v.pick(v.movers.Members[mover])
}
