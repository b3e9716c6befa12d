package symmetry

import (
	"cmp"
	"iter"
	"slices"

	"asgc/compile/ir"
)

// A Swap exchanges some entities of one type with as many others.
type Swap struct {
	Entity *ir.Entity
	class  *class
	moved  []move // both directions, in ascending order of from
}

type move struct{ from, to int }

// newSwap exchanges each of these with the one at the same place in those.
func newSwap(entity *ir.Entity, these, those []int) Swap {
	s := Swap{Entity: entity}
	for i := range these {
		s.moved = append(s.moved, move{these[i], those[i]}, move{those[i], these[i]})
	}
	slices.SortFunc(s.moved, func(a, b move) int { return cmp.Compare(a.from, b.from) })
	return s
}

// Len returns the number of entities on each side of the exchange.
func (s Swap) Len() int { return len(s.moved) / 2 }

// Image returns what becomes of one of the entities of a type.
func (s Swap) Image(entity *ir.Entity, index int) int {
	if entity == s.Entity {
		if i, ok := slices.BinarySearchFunc(s.moved, index, func(m move, index int) int { return m.from - index }); ok {
			return s.moved[i].to
		}
	}
	return index
}

// A Pair is an item and a group of one assign.
type Pair struct{ Assign, Group, Item int }

// Moves yields each two pairs that the swap exchanges, the earlier first, in the
// order of the earlier.
func (s Swap) Moves(m *ir.Model) iter.Seq2[Pair, Pair] {
	return func(yield func(Pair, Pair) bool) {
		for _, assign := range m.Assigns {
			if !s.movesOf(assign, yield) {
				return
			}
		}
	}
}

func (s Swap) movesOf(assign *ir.Assign, yield func(Pair, Pair) bool) bool {
	items, groups := assign.Roles[ir.ItemSide].Owner, assign.Roles[ir.GroupSide].Owner
	if items != s.Entity && groups != s.Entity {
		return true
	}
	for group := range groups.Len() {
		switch image := s.Image(groups, group); {
		case image > group:
			for item := range items.Len() {
				if !yield(Pair{assign.Index, group, item}, Pair{assign.Index, image, s.Image(items, item)}) {
					return false
				}
			}
		case image == group && items == s.Entity:
			for _, m := range s.moved {
				if m.from < m.to && !yield(Pair{assign.Index, group, m.from}, Pair{assign.Index, group, m.to}) {
					return false
				}
			}
		}
	}
	return true
}

// Leader returns a mirror image of a that none of the swaps makes greater. It
// leaves a as it is.
func Leader(m *ir.Model, swaps []Swap, a ir.Assignment) ir.Assignment {
	if len(swaps) == 0 {
		return a
	}
	w := newWord(m, a)
	for changed := true; changed; {
		changed = false
		combed := map[*class]bool{}
		for _, swap := range swaps {
			if !combed[swap.class] {
				combed[swap.class] = true
				changed = w.comb(m, swap.Entity, swap.class.bundles) || changed
			}
			changed = w.raise(m, swap) || changed
		}
	}
	leader := ir.NewAssignment(m)
	for assign, groups := range w {
		for group, items := range groups {
			for item, there := range items {
				if there {
					leader[assign][group] = append(leader[assign][group], int32(item))
				}
			}
		}
	}
	return leader
}

// A word tells, by assign, group and item, which pairs an assignment has.
type word [][][]bool

func newWord(m *ir.Model, a ir.Assignment) word {
	w := make(word, len(a))
	for assign, groups := range a {
		for _, items := range groups {
			letters := make([]bool, m.Assigns[assign].Roles[ir.ItemSide].Owner.Len())
			for _, item := range items {
				letters[item] = true
			}
			w[assign] = append(w[assign], letters)
		}
	}
	return w
}

func (w word) at(p Pair) *bool { return &w[p.Assign][p.Group][p.Item] }

// raise applies the swap if that makes the word greater, and reports whether it did.
func (w word) raise(m *ir.Model, swap Swap) bool {
	raising := false
	for p, q := range swap.Moves(m) {
		early, late := w.at(p), w.at(q)
		if *early == *late {
			continue
		}
		if !raising && *early {
			return false
		}
		raising, *early, *late = true, *late, *early
	}
	return raising
}

// comb nearly sorts a class by swaps over ever shorter distances. Swaps of
// neighbours alone would take quadratic time.
func (w word) comb(m *ir.Model, entity *ir.Entity, bundles [][]int) (changed bool) {
	for gap := len(bundles) * 3 / 4; gap > 1; gap = gap * 3 / 4 {
		for i := gap; i < len(bundles); i++ {
			changed = w.raise(m, newSwap(entity, bundles[i-gap], bundles[i])) || changed
		}
	}
	return changed
}
