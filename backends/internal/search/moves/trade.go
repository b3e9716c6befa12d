package moves

import (
	"slices"

	"asgc/backends/internal/model/lift"
)

// loadsOf returns the weights of a role's members in the first sum over them that
// a hard rule may limit and in which they differ, or nil.
func loadsOf(m *lift.Model, role lift.Role) []int64 {
	sums := &m.Sums[role]
	if m.RuleAccounts == 0 {
		return nil
	}
	for _, rows := range sums.Own {
		if len(rows) > 0 {
			return rows[0].Weights
		}
	}
	for _, entries := range sums.Shared {
		at := slices.IndexFunc(entries, func(e lift.Entry) bool { return e.Weight > 1 })
		if at < 0 {
			continue
		}
		loads := make([]int64, len(sums.Shared))
		for member, own := range sums.Shared {
			if i := slices.IndexFunc(own, func(e lift.Entry) bool { return e.Column == entries[at].Column }); i >= 0 {
				loads[member] = own[i].Weight
			}
		}
		return loads
	}
	return nil
}

// trade sends the mover and perhaps some neighbours to the place, and brings back
// one or two from there whose load is nearest to theirs.
func (g *Generator) trade(v *view, s start) bool {
	g.pass(v, s.mover, s.home, s.place)
	load, residents := v.loads[s.mover], v.places.Members[s.place]
	const mostSent = 3
	for len(g.move) < 2*mostSent && g.random.OneIn(2) {
		if other := g.random.Pick(v.places.Members[s.home]); !g.move.Names(v.role, other, s.home) && g.isOpen(v, other, s.place) {
			g.pass(v, other, s.home, s.place)
			load += v.loads[other]
		}
	}
	if len(residents) == 0 {
		return false
	}
	// Each resident that comes back is the best of a few, given those before it.
	const glimpse = 6
	first := g.random.Pick(residents)
	for sent, coming := len(g.move), first; coming >= 0 && len(g.move) < sent+2*mostSent; {
		if !g.isOpen(v, coming, s.home) {
			return false
		}
		g.pass(v, coming, s.place, s.home)
		load, coming = load-v.loads[coming], -1
		gap := max(load, -load)
		for i, at := 0, int(g.random.Below(len(residents))); i < min(glimpse, len(residents)) && gap > 0; i++ {
			other := residents[(at+i)%len(residents)]
			if left := load - v.loads[other]; max(left, -left) < gap && !g.move.Names(v.role, other, s.place) {
				coming, gap = other, max(left, -left)
			}
		}
		g.state.Work += glimpse / 2
	}
	return len(g.move) > 4 && g.keepsSizes()
}
