package moves

import (
	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
)

// partnersOf lists, for each member of a role, the few others with which it is
// counted or rewarded for sharing an owner.
func partnersOf(m *lift.Model, role lift.Role) [][]int32 {
	lists, found, within := make([][]int32, m.Owners(role.Other())), false, [2]lift.Role{role, role}
	for _, k := range m.Partners {
		for member := 0; k.Roles == within && member < len(lists); member++ {
			for _, partner := range k.Of[0][member] {
				lists[member], found = append(lists[member], partner.Member), true
			}
		}
	}
	for _, k := range m.Pairs {
		if k.Roles != within || k.Matrices[0] == nil {
			continue
		}
		for member, links := range k.Matrices[0].Links {
			for _, link := range links {
				if link.Weight < 0 || !lift.IsDirect(k.Sinks) {
					lists[member], found = append(lists[member], link.Other), true
				}
			}
		}
	}
	if !found {
		return nil
	}
	return lists
}

// A chain of partners has at most mostFollowers links after the first, since a longer one
// upsets too many sums. followerTries is about twice what it takes to find a link.
const mostFollowers, followerTries = 4, 16

// follow moves the mover to the place, from there a resident to a partner's place,
// and so on until one goes to the mover's home. It takes only steps that the ties
// between movers can afford, so that most of its chains are worth making.
func (g *Generator) follow(v *view, s start) bool {
	left := g.Noise*g.random.Exponential() - g.tiesPrice(v, s.mover, s.home, s.place)
	g.pass(v, s.mover, s.home, s.place)
	for place, links := s.place, 0; left >= 0 && links < mostFollowers; links++ {
		if mover := g.returner(v, place, s.home, left); mover >= 0 {
			g.pass(v, mover, place, s.home)
			return g.keepsSizes()
		}
		mover, next, price := g.follower(v, place, left)
		if mover < 0 {
			return false
		}
		if g.pass(v, mover, place, next); next == s.home {
			return g.keepsSizes()
		}
		place, left = next, left-price
	}
	return false
}

// tiesPrice returns what a shift would cost in the rules on pairs of movers.
func (g *Generator) tiesPrice(v *view, mover, from, to int32) float64 {
	g.trial = [2]state.Op{state.OpOn(v.role, mover, from, -1), state.OpOn(v.role, mover, to, 1)}
	return g.state.PriceTies(g.trial[:])
}

// mayFollow reports whether a resident that has not moved yet may go to a place.
func (g *Generator) mayFollow(v *view, resident, from, to int32) bool {
	return to >= 0 && g.isOpen(v, resident, to) && !g.move.Names(v.role, resident, from) && !g.move.Names(v.role, resident, to)
}

// returner returns a resident of a place who can go to home for at most a price, or -1.
// It looks at those with a partner there, or with none at all.
func (g *Generator) returner(v *view, place, home int32, most float64) int32 {
	residents := v.places.Members[place]
	for i, at := 0, int(g.random.Below(len(residents))); i < min(len(residents), glance); i, at = i+1, at+1 {
		if at == len(residents) {
			at = 0
		}
		resident, partners := residents[at], v.partners[residents[at]]
		g.state.Work += int64(1 + len(partners)/8)
		if (len(partners) == 0 || g.state.HasAny(v.role.Other(), home, partners)) &&
			g.mayFollow(v, resident, place, home) && g.tiesPrice(v, resident, place, home) <= most {
			return resident
		}
	}
	return -1
}

// follower returns a resident of a place who can go to a partner's place for at most a price, or -1.
func (g *Generator) follower(v *view, place int32, most float64) (mover, next int32, price float64) {
	for range followerTries {
		g.state.Work += 2
		if mover = g.pick(v.places.Members[place]); mover < 0 {
			break
		}
		if next = g.nextPlace(v, mover, place); g.mayFollow(v, mover, place, next) {
			if price = g.tiesPrice(v, mover, place, next); price <= most {
				return mover, next, price
			}
		}
	}
	return -1, -1, 0
}
