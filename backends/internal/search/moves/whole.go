package moves

import (
	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
)

// The placings by which two things of one entity trade what they have in every assign: two talks their periods
// and their rooms, or two juries their theses and their members. That keeps the rules which tie assigns together.
var (
	swapAll = placing{name: "swap-all", small: true, build: (*view).swapAll,
		fits: func(v *view) bool { return v.isInSeveral(v.role) }}
	exchangeAll = placing{name: "exchange-all", build: (*view).exchangeAll,
		fits: func(v *view) bool { return v.isInSeveral(v.role.Other()) }}
)

func (v *view) swapAll(_ bundle, s start) bool {
	if s.other == none {
		s.other = v.holder(v.places, s.place, s.mover)
	}
	return s.other != none && v.tradeAll(v.role, s.mover, s.other)
}

func (v *view) exchangeAll(_ bundle, s start) bool {
	return s.home != none && v.tradeAll(v.role.Other(), s.home, s.place)
}

// counterpart returns the role of an assign that has the same owners as another role, if there is one.
func (g *Generator) counterpart(role lift.Role, assign int) (lift.Role, bool) {
	m, own := g.state.Model, lift.RoleOf(assign, role.Side())
	if m.Role(own).Owner != m.Role(role).Owner {
		own = own.Other()
	}
	return own, m.Role(own).Owner == m.Role(role).Owner
}

func (g *Generator) isInSeveral(role lift.Role) bool {
	for assign := range g.state.Model.Relations {
		if _, ok := g.counterpart(role, assign); ok && assign != role.Assign() {
			return true
		}
	}
	return false
}

// tradeAll makes two owners of a role trade their members in every assign.
func (g *Generator) tradeAll(role lift.Role, first, second int32) bool {
	for assign := range g.state.Model.Relations {
		own, ok := g.counterpart(role, assign)
		if ok && (!g.handAll(own, first, second) || !g.handAll(own, second, first)) {
			return false
		}
	}
	return g.keepsSizes()
}

// handAll passes an owner's members to another, but for those that both have.
func (g *Generator) handAll(role lift.Role, from, to int32) bool {
	for _, member := range g.state.Roles[role].Members[from] {
		if g.state.Has(role, to, member) {
			continue
		}
		if len(g.move) >= maxBulkOps || !g.state.Open(role, to, member) {
			return false
		}
		g.move = append(g.move, state.OpOn(role, from, member, -1), state.OpOn(role, to, member, 1))
	}
	return true
}
