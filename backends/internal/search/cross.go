package search

import (
	"slices"

	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/compile/ir"
)

// graft improves the state with parts of the elite solutions.
func (w *worker) graft(budget *cooling.Budget, donors []*solution) {
	const triesForDifference = 8
	if w.team.off.isOff(grafting) {
		return
	}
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
	if w.team.groupsAreAlike {
		const cellsForWork = 16
		relation := &w.team.model.Relations[0]
		w.state.Work += int64(relation.Items + relation.Groups*relation.Groups/cellsForWork)
		return ir.Assignment{crossPartitions([2][][]int32{first[0], second[0]}, relation.Items, share, w.random)}
	}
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

// crossPartitions is cross for groups whose names mean nothing. The parents take turns, the
// first for a share of them, to pass on their largest group of items that have no place yet (Galinier and Hao, 1999).
func crossPartitions(parents [2][][]int32, items int, share float64, r *random.Source) [][]int32 {
	groups := len(parents[0])
	var groupOf, left [2][]int32 // by parent: each item's group or -1, and each group's items without a place
	for i, parent := range parents {
		groupOf[i], left[i] = slices.Repeat([]int32{-1}, items), make([]int32, groups)
		for group, members := range parent {
			left[i][group] = int32(len(members))
			for _, item := range members {
				groupOf[i][item] = int32(group)
			}
		}
	}
	child, placed, firsts := make([][]int32, groups), make([]bool, items), 0.0
	for group := range child {
		from := 1
		if firsts < share*float64(group+1) {
			from, firsts = 0, firsts+1
		}
		start := int(r.Below(groups))
		largest := start
		for i := range groups {
			if other := (start + i) % groups; left[from][other] > left[from][largest] {
				largest = other
			}
		}
		for _, item := range parents[from][largest] {
			if placed[item] {
				continue
			}
			child[group], placed[item] = append(child[group], item), true
			for i := range parents {
				if own := groupOf[i][item]; own >= 0 {
					left[i][own]--
				}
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
