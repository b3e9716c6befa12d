package ground

import (
	"asgc/backends/internal/model/symmetry"
	"asgc/compile/ir"
)

// Pairs returns the (item, group) pair that each of the first variables stands for.
func (f *Form) Pairs() []symmetry.Pair {
	var pairs []symmetry.Pair
	for a := atom(1); a < f.pairs.end; a++ {
		if f.pairs.state[a] == open {
			assign, ends := f.pairs.locate(a)
			pairs = append(pairs, symmetry.Pair{Assign: assign.Index, Group: ends[ir.GroupSide], Item: ends[ir.ItemSide]})
		}
	}
	return pairs
}
