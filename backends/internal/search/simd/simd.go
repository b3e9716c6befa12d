// Package simd has the two loops in which a search over pair weights spends its
// time. Each uses AVX2 where the processor has it, and plain Go elsewhere.
package simd

// Swaps describes the swaps of one item with each of a stretch of others. All
// slices but Join have one element for each of those others.
type Swaps struct {
	Join    []int32 // by group: what the item's moving there costs
	Groups  []int32 // each other's group
	Arrive  []int32 // what each other would cost in the item's group
	Own     []int32 // what it costs where it is
	Weights []int16 // its weight with the item
	Limits  []int32
}

// Price returns the price of the swap with the j-th other.
func (s *Swaps) Price(j int) int32 {
	return s.Join[s.Groups[j]] + s.Arrive[j] - s.Own[j] - 2*int32(s.Weights[j])
}

// Next returns the first other from from on whose swap costs at most its limit,
// or the number of others. Every element of Groups must be an index into Join.
func (s *Swaps) Next(from int) int {
	n := len(s.Groups)
	if useVectors && n-from >= lanes {
		// The assembly does not check bounds.
		_, _, _, _ = s.Arrive[n-1], s.Own[n-1], s.Weights[n-1], s.Limits[n-1]
		return nextVectors(s, from)
	}
	return s.nextPlain(from)
}

func (s *Swaps) nextPlain(from int) int {
	for ; from < len(s.Groups) && s.Price(from) > s.Limits[from]; from++ {
	}
	return from
}

// A Trade describes one item's going from group A to group B, and another's
// going back. All slices have one element for each item.
type Trade struct {
	CostsA, CostsB []int32 // what each item would cost in either group
	Own            []int32 // what it costs in its own
	Groups         []int32
	Going, Coming  []int16 // its weights with the two items
	A, B           int32
}

// Apply brings the costs up to date. It leaves Groups alone.
func (t *Trade) Apply() {
	n, done := len(t.Groups), 0
	if useVectors && n >= lanes {
		_, _, _, _, _ = t.CostsA[n-1], t.CostsB[n-1], t.Own[n-1], t.Going[n-1], t.Coming[n-1]
		done = n &^ (lanes - 1)
		tradeVectors(t, done)
	}
	t.applyPlain(done)
}

func (t *Trade) applyPlain(from int) {
	for i := from; i < len(t.Groups); i++ {
		change := int32(t.Coming[i]) - int32(t.Going[i])
		t.CostsA[i] += change
		t.CostsB[i] -= change
		switch t.Groups[i] {
		case t.A:
			t.Own[i] += change
		case t.B:
			t.Own[i] -= change
		}
	}
}

// lanes is the number of int32 in a vector.
const lanes = 8
