package search

import (
	"slices"

	"asgc/backends/internal/search/cooling"
	"asgc/compile/ir"
)

// graft improves the state with parts of the elite solutions.
func (w *worker) graft(budget *cooling.Budget, donors []*solution) {
	const triesForDifference = 8
	w.penalties.strictly(w.team.model.Levels(), func() {
		for _, other := range donors {
			if other.misfits > 0 || budget.Done() {
				continue
			}
			donor := w.generator.NewDonor(other.assignment)
			tries := triesForDifference * donor.Differences()
			for i := 0; i < tries && (i%triesForDifference != 0 || !budget.Done()) && !budget.Halted(); i++ {
				if move := w.generator.Graft(donor); move == nil {
					w.meter.Misses++
				} else if w.meter.Moves++; w.state.Price(move) < 0 {
					w.make(move)
				}
			}
		}
	})
}

// cross returns a child that has a share of the first parent's groups, and the
// second's other groups less the items that would then be placed too often.
// Where groups form rounds, whole rounds are inherited as often as not. The child
// may need completing.
func (w *worker) cross(first, second ir.Assignment, share float64) ir.Assignment {
	m := w.team.model.Source
	child := ir.NewAssignment(m)
	inherited := map[*ir.Entity][]bool{} // assigns to one type of group inherit together
	for i, assign := range m.Assigns {
		items, groups := &assign.Roles[ir.ItemSide], assign.Roles[ir.GroupSide].Owner
		if inherited[groups] == nil {
			inherited[groups] = w.drawGroups(items, groups.Len(), share)
		}
		held := map[[2]int32]int{} // by item and block
		for pass, parent := range []ir.Assignment{first, second} {
			for group, members := range parent[i] {
				if inherited[groups][group] != (pass == 0) {
					continue
				}
				child[i][group] = slices.DeleteFunc(slices.Clone(members), func(item int32) bool {
					cell, sizes := [2]int32{item, items.Block[group]}, items.Sizes[item]
					held[cell]++
					return cell[1] >= 0 && (len(sizes) == 0 || held[cell] > sizes[len(sizes)-1].Most)
				})
			}
		}
	}
	return child
}

func (w *worker) drawGroups(items *ir.Role, groups int, share float64) []bool {
	drawn, rounds := make([]bool, groups), make([]bool, items.Blocks)
	for round := range rounds {
		rounds[round] = w.random.Fraction() < share
	}
	byRound := len(rounds) > 1 && w.random.OneIn(2)
	for group := range drawn {
		if drawn[group] = w.random.Fraction() < share; byRound && items.Block[group] >= 0 {
			drawn[group] = rounds[items.Block[group]]
		}
	}
	return drawn
}
