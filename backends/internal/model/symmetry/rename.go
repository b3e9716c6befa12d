package symmetry

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A renaming gives, for some types, what becomes of each entity.
type renaming map[*ir.Entity][]int32

func (r renaming) set(entity *ir.Entity, from, to int) {
	for i := len(r[entity]); i < entity.Len(); i++ {
		r[entity] = append(r[entity], int32(i))
	}
	r[entity][from] = int32(to)
}

func (r renaming) image(entity *ir.Entity, index int32) int32 {
	if images := r[entity]; images != nil {
		return images[index]
	}
	return index
}

func (r renaming) apply(m *ir.Model, a ir.Assignment) ir.Assignment {
	out := ir.NewAssignment(m)
	for i, assign := range m.Assigns {
		for group, items := range a[i] {
			renamed := make([]int32, len(items))
			for k, item := range items {
				renamed[k] = r.image(assign.Roles[ir.ItemSide].Owner, item)
			}
			slices.Sort(renamed)
			out[i][r.image(assign.Roles[ir.GroupSide].Owner, int32(group))] = renamed
		}
	}
	return out
}

// shuffleStream keeps the draws of Shuffle apart from those of a search with the same seed.
const shuffleStream = 0x7469_6573

// Shuffle returns a with the places of each class's members dealt out among them at random.
func Shuffle(m *ir.Model, classes []Class, a ir.Assignment, seed uint64) ir.Assignment {
	random, r := rand.New(rand.NewPCG(seed, shuffleStream)), renaming{}
	for _, class := range classes {
		for from, to := range random.Perm(len(class.Members)) {
			r.set(class.Entity, class.Members[from], class.Members[to])
		}
	}
	return r.apply(m, a)
}

// Align returns a with the groups of each class renamed so that, greedily, they
// share as many items as they can with their namesakes in like. The classes'
// types must not be the items of any assign.
func Align(m *ir.Model, classes []Class, a, like ir.Assignment) ir.Assignment {
	r, sets := renaming{}, eval.NewSets(m, like)
	for _, class := range classes {
		type match struct{ from, to, shared int }
		var matches []match
		for _, from := range class.Members {
			for to, shared := range overlaps(m, class.Entity, a, from, sets) {
				if _, alike := slices.BinarySearch(class.Members, to); alike {
					matches = append(matches, match{from, to, shared})
				}
			}
		}
		slices.SortFunc(matches, func(x, y match) int { return cmp.Or(y.shared-x.shared, x.from-y.from, x.to-y.to) })
		named, taken := map[int]bool{}, map[int]bool{}
		for _, best := range matches {
			if !named[best.from] && !taken[best.to] {
				named[best.from], taken[best.to] = true, true
				r.set(class.Entity, best.from, best.to)
			}
		}
		free := slices.DeleteFunc(slices.Clone(class.Members), func(g int) bool { return taken[g] })
		for _, from := range class.Members {
			if !named[from] {
				r.set(class.Entity, from, free[0])
				free = free[1:]
			}
		}
	}
	return r.apply(m, a)
}

// overlaps counts, for the groups of another assignment, the items that they share with one group of a.
func overlaps(m *ir.Model, groups *ir.Entity, a ir.Assignment, group int, other eval.Sets) map[int]int {
	shared := map[int]int{}
	for i, assign := range m.Assigns {
		if assign.Roles[ir.GroupSide].Owner != groups {
			continue
		}
		for _, item := range a[i][group] {
			for _, there := range other.Members(assign, ir.ItemSide, item) {
				shared[int(there)]++
			}
		}
	}
	return shared
}

// Joined returns the classes with those made one between which a swap of whole
// blocks, such as rounds, moves entities. The members of the result are alike
// only together with the rest of their blocks.
func Joined(entity *ir.Entity, swaps []Swap, classes []Class) []Class {
	leader := make([]int, entity.Len())
	for i := range leader {
		leader[i] = i
	}
	find := func(i int) int {
		for leader[i] != i {
			leader[i], i = leader[leader[i]], leader[leader[i]]
		}
		return i
	}
	for _, class := range classes {
		for k := 1; class.Entity == entity && k < len(class.Members); k++ {
			leader[find(class.Members[k])] = find(class.Members[0])
		}
	}
	for _, swap := range swaps {
		for k := 0; swap.Entity == entity && k < len(swap.moved); k++ {
			leader[find(swap.moved[k].to)] = find(swap.moved[k].from)
		}
	}
	joined := make([]Class, entity.Len())
	for i := range leader {
		joined[find(i)] = Class{entity, append(joined[find(i)].Members, i)}
	}
	return slices.DeleteFunc(joined, func(c Class) bool { return len(c.Members) < 2 })
}
