package moves

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/ir"
)

// PlacesAreAlike reports whether the model has one assign, in which each mover takes
// at most one place and nothing tells the places apart.
func PlacesAreAlike(m *lift.Model) bool {
	return len(m.Relations) == 1 && m.Role(m.MoverRole(0)).Blocks == 1 && m.Widest(m.MoverRole(0)) == 1 &&
		m.Relations[0].Forbidden.Count() == 0 && !tellsApart(m, m.MoverRole(0).Other())
}

// tellsApart reports whether it may matter which owner of a role holds a given set.
func tellsApart(m *lift.Model, role lift.Role) bool {
	sums, sizes := &m.Sums[role], m.Role(role).Sizes
	if len(m.Products)+len(m.Sequences)+len(m.Relations[role.Assign()].Linear)+len(m.Tallies)+len(m.General) > 0 || len(m.Relations) > 1 ||
		m.Widest(role.Other()) > 1 || sums.Own != nil || sums.Taps != nil || m.Sums[role.Other()].Columns > 0 ||
		slices.ContainsFunc(sizes, func(own ir.Sizes) bool { return !slices.Equal(own, sizes[0]) }) {
		return true
	}
	// The owners' sums may still be held to different limits.
	nodes := m.Graph.Nodes
	for at, node := range sums.Slots {
		first := sums.Slots[at%sums.Columns]
		if node != first && (min(node, first) < 0 || nodes[node].Function != nodes[first].Function || nodes[node].Coefficient != nodes[first].Coefficient) {
			return true
		}
	}
	return false
}
