package moves

import (
	"math"

	"asgc/backends/internal/knob"
	"asgc/backends/internal/model/lift"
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

// follow moves the mover to the place, and from there the resident who is least
// tied to it and most to the mover's home. If none has a partner at home, one goes on
// to a partner's place instead, and so on.
func (g *Generator) follow(v *view, s start, links int) bool {
	g.pass(v, s.mover, s.home, s.place)
	for place := s.place; links > 0; links-- {
		mover, closes := g.loosest(v, place, s.home)
		if mover < 0 {
			return false
		}
		next := s.home
		if !closes && links > 1 {
			next = g.nextPlace(v, mover, place)
		}
		if next < 0 || !g.isOpen(v, mover, next) || g.move.Names(v.role, mover, next) {
			return false
		}
		if g.pass(v, mover, place, next); next == s.home {
			return g.keepsSizes()
		}
		place = next
	}
	return false
}

var tieNoise = knob.F("TIE", 2)

// loosest returns, of some of a place's residents, the one with most partners at
// home and fewest where it is, give or take chance. It reports whether that has any at home.
func (g *Generator) loosest(v *view, place, home int32) (mover int32, closes bool) {
	residents, best := v.places.Members[place], math.Inf(-1)
	mover = -1
	for i, at := 0, int(g.random.Below(len(residents))); i < min(len(residents), glance); i, at = i+1, at+1 {
		if at == len(residents) {
			at = 0
		}
		resident, here, there := residents[at], 0, 0
		for _, partner := range v.partners[resident] {
			here, there = here+bit(g.state.Has(v.role, partner, place)), there+bit(g.state.Has(v.role, partner, home))
		}
		if score := float64(2*min(there, 1)-here) + tieNoise*g.random.Fraction(); score > best && !g.move.Names(v.role, resident, place) {
			mover, closes, best = resident, there > 0, score
		}
		g.state.Work += int64(1 + len(v.partners[resident])/8)
	}
	return mover, closes
}

func bit(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
