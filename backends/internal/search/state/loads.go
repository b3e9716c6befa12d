package state

import "asgc/backends/internal/model/lift"

// A Load is one long sum over an owner's members.
type Load struct {
	Node   int32 // or -1
	column int32
	own    []int64 // by member; nil if its weights are in a column of shared
	shared [][]lift.Entry
}

// LoadOf returns one of an owner's sums in which a member counts, by any number. Owners
// with the same rules get the same sum for the same number.
func (s *State) LoadOf(role lift.Role, owner, member int32, number int) Load {
	k := &s.Model.Sums[role]
	var rows []lift.Row
	var entries []lift.Entry
	if k.Own != nil {
		rows = k.Own[owner]
	}
	if k.Shared != nil {
		entries = k.Shared[member]
	}
	if len(rows)+len(entries) == 0 {
		return Load{Node: -1}
	}
	if number %= len(rows) + len(entries); number < len(rows) {
		return Load{Node: rows[number].Node, own: rows[number].Weights}
	}
	column := entries[number-len(rows)].Column
	return Load{Node: k.Slots[int(owner)*k.Columns+int(column)], column: column, shared: k.Shared}
}

// Weight returns what a member adds to the load. The member may be -1 for none.
func (l *Load) Weight(member int32) int64 {
	if member < 0 || l.Node < 0 {
		return 0
	}
	if l.own != nil {
		return l.own[member]
	}
	for _, entry := range l.shared[member] {
		if entry.Column == l.column {
			return entry.Weight
		}
	}
	return 0
}

// PriceChanges returns what it would cost if two loads changed, and nothing else did.
func (s *State) PriceChanges(loads *[2]Load, changes [2]int64) float64 {
	s.price = 0
	for side, change := range changes {
		if change != 0 {
			s.graph.feed(loads[side].Node, change)
		}
	}
	s.propagate()
	return s.price
}
