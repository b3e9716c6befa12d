// Package partition anneals the models that split items into groups at a cost
// for each two items that share one, and for each item in its group.
//
// In such a model the prices of all swaps of one item lie in a few flat arrays,
// so they are scanned a vector at a time. Weights are rounded to 16 bits and
// hard rules become large weights. That only steers the search: what it finds is
// scored exactly elsewhere.
package partition

import (
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/ir"
)

// A Problem is a lifted model in flat form. The items of all assigns are
// numbered in one run, and each assign's items are a kind.
type Problem struct {
	items, groups int
	kinds         []kind
	weights       []int16 // by item and item; symmetric, and 0 on the diagonal
	base          []int32 // by group and item
	spread        float64 // of a random swap's price
}

type kind struct {
	first, end  int // its items
	least, most []int32
}

const maxItems = 12_000

// Recognise returns the model as a Problem, or nil if it is not one.
func Recognise(m *lift.Model) *Problem {
	if len(m.Pairs) == 0 || m.Levels() > 1 || len(m.Graph.Nodes)+len(m.Sequences)+len(m.Meetings) > 0 {
		return nil
	}
	p := &Problem{groups: m.Relations[0].Groups}
	for assign := range m.Relations {
		if !p.addKind(m, assign) {
			return nil
		}
	}
	tabulated := func(pair *lift.Pair) bool {
		return pair.Lazy == nil && pair.Roles[0].Side() == ir.GroupSide && pair.Roles[1].Side() == ir.GroupSide
	}
	if p.groups < 2 || p.items > maxItems || p.items*p.groups > 1<<24 || !all(m.Pairs, tabulated) {
		return nil
	}
	p.weigh(m)
	return p
}

func all[T *lift.Pair | lift.Linear](list []T, test func(T) bool) bool {
	return !slices.ContainsFunc(list, func(element T) bool { return !test(element) })
}

// addKind reports false unless each item is in just one of the common groups.
func (p *Problem) addKind(m *lift.Model, assign int) bool {
	roles := &m.Source.Assigns[assign].Roles
	items, groups := &roles[ir.ItemSide], &roles[ir.GroupSide]
	if groups.Owner != m.Role(1).Owner || !m.Partitions(assign) ||
		!all(m.Relations[assign].Linear, func(l lift.Linear) bool { return l.Lazy == nil }) {
		return false
	}
	k := kind{first: p.items, end: p.items + items.Owner.Len()}
	for _, sizes := range groups.Sizes {
		k.least, k.most = append(k.least, int32(sizes[0].Least)), append(k.most, int32(min(sizes[0].Most, k.end-k.first)))
	}
	p.items, p.kinds = k.end, append(p.kinds, k)
	return true
}

// weigh fills in the weights, in the unit that makes best use of 16 bits.
func (p *Problem) weigh(m *lift.Model) {
	n := p.items
	pairs, singles := make([]float32, n*n), make([]float64, p.groups*n)
	var banned []int
	for _, pair := range m.Pairs {
		first, second := p.kinds[pair.Roles[0].Assign()], p.kinds[pair.Roles[1].Assign()]
		pair.Each(first.end-first.first, second.end-second.first, func(a, b int, weight int64) {
			a, b = a+first.first, b+second.first
			switch {
			case int(pair.Sinks[0]) >= m.Levels():
				banned = append(banned, a*n+b, b*n+a)
			case first.first != second.first:
				pairs[b*n+a] += float32(weight)
				fallthrough
			default:
				pairs[a*n+b] += float32(weight)
			}
		})
	}
	for assign, k := range p.kinds {
		for _, linear := range m.Relations[assign].Linear {
			linear.Each(k.end-k.first, p.groups, func(item, group int, weight int64) {
				singles[group*n+k.first+item] += float64(weight)
			})
		}
	}
	for i := range n {
		pairs[i*n+i] = 0 // the same in every group
	}
	p.round(m, pairs, singles, banned)
}

func (p *Problem) round(m *lift.Model, pairs []float32, singles []float64, banned []int) {
	n := p.items
	pairMost, pairSpread := measure(pairs)
	singleMost, singleSpread := measure(singles)
	spread := 2 * math.Sqrt(pairSpread*pairSpread*float64(n)/float64(p.groups)+singleSpread*singleSpread)
	if spread == 0 {
		spread = max(pairMost, 1)
	}
	// A ban outweighs nearly any gain that one move can bring.
	ban, largest := 4*spread+2*pairMost, pairMost
	if len(banned) > 0 {
		largest = ban + pairMost
	}
	// No cost of an item in a group may pass 2²⁷, so that a swap's price fits.
	unit := max(largest/math.MaxInt16, (largest*float64(n)+singleMost+8*ban)/(1<<27))
	p.spread, p.weights, p.base = spread/unit, make([]int16, n*n), make([]int32, len(singles))
	for i, weight := range pairs {
		p.weights[i] = int16(math.Round(float64(weight) / unit))
	}
	for _, at := range banned {
		if at%(n+1) != 0 {
			p.weights[at] = int16((ban + float64(pairs[at])) / unit)
		}
	}
	for assign, k := range p.kinds {
		for group := range p.groups {
			for item := k.first; item < k.end; item++ {
				cost := singles[group*n+item]
				if !m.Relations[assign].Admits(int32(item-k.first), int32(group)) {
					cost += 8 * ban
				}
				p.base[group*n+item] = int32(math.Round(cost / unit))
			}
		}
	}
}

// measure returns the greatest magnitude and the standard deviation.
func measure[T float32 | float64](values []T) (most, deviation float64) {
	var sum, squares float64
	for _, value := range values {
		v := float64(value)
		most, sum, squares = max(most, v, -v), sum+v, squares+v*v
	}
	n := float64(max(len(values), 1))
	return most, math.Sqrt(max(0, squares/n-sum*sum/n/n))
}

// Melt returns a temperature at which moves are all but random.
func (p *Problem) Melt() float64 { return p.spread }

// Sweep returns the number of different moves from an assignment.
func (p *Problem) Sweep() int64 {
	n := int64(0)
	for _, k := range p.kinds {
		n += int64(k.end-k.first) * int64(k.end-k.first+p.groups)
	}
	return n
}
