package lns

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const (
	// mostCandidates is the length of an owner's list. A neighbourhood that has room for more is better spent on other pairs.
	mostCandidates = 32
	// mostPriced is how many pairs of one assign are priced for the lists, beside those with a weight
	// of their own in a sparse table. It takes a fraction of a second.
	mostPriced = 2_000_000
	// levelRatio is what one unit of a level counts for against one of the level above.
	levelRatio = 1e-4
)

// A candidate is a member that an owner might take.
type candidate struct {
	member int32
	cost   float64
	lot    uint32 // orders those of equal cost, so that not all owners want the same ones
}

func (c candidate) compare(other candidate) int {
	return cmp.Or(cmp.Compare(c.cost, other.cost), cmp.Compare(c.lot, other.lot))
}

// candidates lists, by side and owner, the admissible members that cost least, the cheapest first.
type candidates [2][][]candidate

// findCandidates returns the lists of an assign, or nil if no single pair has a cost.
func findCandidates(ctx context.Context, m *lift.Model, assign int, random *rand.Rand) *candidates {
	relation := &m.Relations[assign]
	if len(relation.Linear) == 0 {
		return nil
	}
	lists := &candidates{ir.ItemSide: make([][]candidate, relation.Items), ir.GroupSide: make([][]candidate, relation.Groups)}
	price := pricer(m, relation)
	offer := func(item, group int32) {
		if relation.Admits(item, group) {
			cost, lot := price(item, group), random.Uint32()
			keep(&lists[ir.ItemSide][item], candidate{group, cost, lot})
			keep(&lists[ir.GroupSide][group], candidate{item, cost, lot})
		}
	}
	if relation.Items*relation.Groups > mostPriced {
		for _, pair := range weighted(relation) {
			offer(pair[0], pair[1])
		}
	}
	// Where there are too many pairs, each item is priced with a stretch of the groups.
	stretch := min(relation.Groups, max(1, mostPriced/max(relation.Items, 1)))
	for item := 0; item < relation.Items && stretch > 0 && ctx.Err() == nil; item++ {
		for first, i := random.IntN(relation.Groups), 0; i < stretch; i++ {
			offer(int32(item), int32((first+i)%relation.Groups))
		}
	}
	return lists
}

// weighted returns the (item, group) pairs that the relation's sparse tables have, in a fixed order.
func weighted(relation *lift.Relation) [][2]int32 {
	var pairs [][2]int32
	for _, linear := range relation.Linear {
		for pair := range linear.Sparse {
			pairs = append(pairs, pair)
		}
	}
	slices.SortFunc(pairs, func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) })
	return pairs
}

// pricer returns a function for what a pair costs by itself, over all levels.
func pricer(m *lift.Model, relation *lift.Relation) func(item, group int32) float64 {
	machine := eval.NewMachine(m.Source)
	weights, scales := make([]func(owner, item, group int32) int64, len(relation.Linear)), make([]float64, len(relation.Linear))
	for i, linear := range relation.Linear {
		weights[i], scales[i] = reader(linear.Weights, machine), math.Pow(levelRatio, float64(linear.Level))
	}
	return func(item, group int32) (cost float64) {
		for i, weight := range weights {
			cost += scales[i] * float64(weight(0, item, group))
		}
		return cost
	}
}

func reader(w lift.Weights, machine *eval.Machine) func(owner, item, group int32) int64 {
	switch {
	case w.Lazy != nil:
		return w.Lazy(machine)
	case w.Sparse != nil:
		return func(_, item, group int32) int64 { return w.Sparse[[2]int32{item, group}] }
	}
	return func(_, item, group int32) int64 { return w.Cells[int(item)*w.StrideA+int(group)*w.StrideB] }
}

// keep puts a candidate in its place in a list, if that is among the first.
func keep(list *[]candidate, c candidate) {
	if len(*list) == mostCandidates && c.compare((*list)[mostCandidates-1]) >= 0 ||
		slices.ContainsFunc(*list, func(other candidate) bool { return other.member == c.member }) {
		return
	}
	at, _ := slices.BinarySearchFunc(*list, c, candidate.compare)
	*list = slices.Insert((*list)[:min(len(*list), mostCandidates-1)], at, c)
}
