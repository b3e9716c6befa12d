package moves

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

// required lists, by assign and item, the groups that a hard rule puts the item
// in. It is nil if there are none. No valid assignment lacks such a pair, so a
// move that drops one leads nowhere.
type required [][][]int32

func newRequired(m *lift.Model) required {
	if !slices.ContainsFunc(m.Relations, func(r lift.Relation) bool { return len(r.Required) > 0 }) {
		return nil
	}
	lists := make(required, len(m.Relations))
	for assign, relation := range m.Relations {
		lists[assign] = make([][]int32, relation.Items)
		for _, pair := range relation.Required {
			groups := &lists[assign][pair[ir.ItemSide]]
			*groups = append(*groups, pair[ir.GroupSide])
		}
	}
	return lists
}

func (r required) droppedBy(move state.Move) bool {
	for _, op := range move {
		if op.Sign < 0 && slices.Contains(r[op.Assign][op.Ends[ir.ItemSide]], op.Ends[ir.GroupSide]) {
			return true
		}
	}
	return false
}
