package moves

import (
	"cmp"
	"slices"

	"asgc/backends/internal/model/lift"
)

// mostCliqueCells bounds the matrix that joins cliques to a conflict graph.
const mostCliqueCells = 1 << 22

// conflictsOf returns the conflict graph of a role's members: that of the hard
// rules, or else the weights of a goal that only ever charges for sharing an owner.
func conflictsOf(m *lift.Model, role lift.Role) *lift.Matrix {
	var hard, soft *lift.Matrix
	for _, k := range m.Pairs {
		switch {
		case k.Roles != [2]lift.Role{role, role} || k.Matrices[0] == nil || !lift.IsDirect(k.Sinks):
		case m.IsRule(int(k.Sinks[0])):
			hard = cmp.Or(hard, k.Matrices[0])
		case k.NeverNegative():
			soft = cmp.Or(soft, k.Matrices[0])
		}
	}
	members := m.Owners(role.Other())
	if members*members > mostCliqueCells || m.Widest(role.Other()) > 1 {
		return cmp.Or(hard, soft)
	}
	cliques := cliquesOf(m, role)
	if len(cliques) == 0 {
		return cmp.Or(hard, soft)
	}
	joined := &lift.Matrix{Columns: members, Dense: make([]int32, members*members)}
	for at := 0; hard != nil && at < len(joined.Dense); at++ {
		joined.Dense[at] = hard.At(int32(at/members), int32(at%members))
	}
	for _, clique := range cliques {
		for _, a := range clique {
			for _, b := range clique {
				if a != b {
					joined.Row(a)[b] = 1
				}
			}
		}
	}
	return joined
}

// cliquesOf returns the classes of which a rule lets an owner hold one member but not
// two. It goes by the first owner, which is near enough for choosing moves.
func cliquesOf(m *lift.Model, role lift.Role) (cliques [][]int32) {
	sums := &m.Sums[role]
	for column, members := range columnsOf(sums.Shared, sums.Columns) {
		if index := sums.Slots[column]; index >= 0 && len(members) > 1 && countsOnes(sums.Shared, members, column) {
			node, offset := m.Graph.Nodes[index], m.Graph.Notes[index].Offset
			f := &m.Graph.Functions[node.Function]
			if node.Account >= 0 && m.IsRule(int(node.Account)) && f.At(offset+2) > f.At(offset+1) && f.At(offset+1) <= f.At(offset) {
				cliques = append(cliques, members)
			}
		}
	}
	for _, k := range m.Tallies {
		if k.Role != role || !m.IsRule(int(k.Account)) {
			continue
		}
		for column, members := range columnsOf(k.Entries, k.Cells/m.Owners(role)) {
			table := k.Tables[0]
			if k.Class != nil {
				table = k.Tables[k.Class[column*m.Owners(role)]]
			}
			if len(table) > 2 && table[1] <= 0 && table[2] > table[1] && countsOnes(k.Entries, members, column) {
				cliques = append(cliques, members)
			}
		}
	}
	return cliques
}

// countsOnes reports whether each of some members counts 1 in a column.
func countsOnes(entries [][]lift.Entry, members []int32, column int) bool {
	return !slices.ContainsFunc(members, func(member int32) bool {
		return !slices.Contains(entries[member], lift.Entry{Column: int32(column), Weight: 1})
	})
}
