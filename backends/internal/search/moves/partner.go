package moves

import (
	"slices"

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

// drawPartner draws the place of one of the mover's partners and, as often as not, a partner of that one to displace.
func drawPartner(v *view, s start) start {
	partner := v.pick(v.partners[s.mover])
	if s.place = v.placeOf(partner); s.place == none || v.random.OneIn(2) {
		return s
	}
	if other := v.pick(v.partners[partner]); other != none && v.state.Has(v.role, other, s.place) {
		s.other = other
	}
	return s
}

var follow = placing{name: "follow", small: true, build: (*view).follow,
	fits: func(v *view) bool { return v.partners != nil && v.crowded }}

// A chain of partners has at most mostFollowers links after the first, since a longer one
// upsets too many sums. followerTries is about twice what it takes to find a link.
const mostFollowers, followerTries = 4, 16

// follow moves the mover to the place, from there a resident to a partner's place,
// and so on until one goes to the mover's home. It takes only steps that the ties
// between movers can afford, so that most of its chains are worth making.
func (v *view) follow(_ bundle, s start) bool {
	if s.home == none {
		return false
	}
	left := v.Noise*v.random.Exponential() - v.tiesPrice(s.mover, s.home, s.place)
	v.pass(s.mover, s.home, s.place)
	for place, links := s.place, 0; left >= 0 && links < mostFollowers; links++ {
		if mover := v.returner(place, s.home, left); mover >= 0 {
			v.pass(mover, place, s.home)
			return v.keepsSizes()
		}
		mover, next, price := v.follower(place, left)
		if mover < 0 {
			return false
		}
		if v.pass(mover, place, next); next == s.home {
			return v.keepsSizes()
		}
		place, left = next, left-price
	}
	return false
}

// tiesPrice returns what a shift would cost in the rules on pairs of movers.
func (v *view) tiesPrice(mover, from, to int32) float64 {
	v.link = [2]state.Op{state.OpOn(v.role, mover, from, -1), state.OpOn(v.role, mover, to, 1)}
	return v.state.PriceTies(v.link[:])
}

// mayFollow reports whether a resident that has not moved yet may go to a place.
func (v *view) mayFollow(resident, from, to int32) bool {
	return to >= 0 && v.isOpen(resident, to) && !v.move.Names(v.role, resident, from) && !v.move.Names(v.role, resident, to)
}

// returner returns a resident of a place who can go to home for at most a price, or -1.
// It looks at those with a partner there, or with none at all.
func (v *view) returner(place, home int32, most float64) int32 {
	residents, isHome := v.places.Members[place], func(mover int32) bool { return v.state.Has(v.role, mover, home) }
	for i, at := 0, int(v.random.Below(len(residents))); i < min(len(residents), glance); i, at = i+1, at+1 {
		if at == len(residents) {
			at = 0
		}
		resident, partners := residents[at], v.partners[residents[at]]
		v.state.Work += int64(1 + len(partners)/8)
		if (len(partners) == 0 || slices.ContainsFunc(partners, isHome)) &&
			v.mayFollow(resident, place, home) && v.tiesPrice(resident, place, home) <= most {
			return resident
		}
	}
	return -1
}

// follower returns a resident of a place who can go to a partner's place for at most a price, or -1.
func (v *view) follower(place int32, most float64) (mover, next int32, price float64) {
	for range followerTries {
		v.state.Work += 2
		if mover = v.pick(v.places.Members[place]); mover < 0 {
			break
		}
		if next = v.placeOf(v.pick(v.partners[mover])); v.mayFollow(mover, place, next) {
			if price = v.tiesPrice(mover, place, next); price <= most {
				return mover, next, price
			}
		}
	}
	return -1, -1, 0
}
