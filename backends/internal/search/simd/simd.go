// Package simd has the loops over rows of gains, in which a search on pair
// weights spends its time. Each uses AVX2 where the processor has it, and plain
// Go elsewhere. The two give the same results, bit for bit.
package simd

// lanes is the number of 32-bit numbers in a vector.
const lanes = 8

// AddScaled adds factor times each element of row to that of sums.
func AddScaled(sums, row []int32, factor int32) {
	done := 0
	if row = row[:len(sums)]; useVectors && len(sums) >= lanes {
		done = len(sums) &^ (lanes - 1)
		addScaledVectors(&sums[0], &row[0], done, factor)
	}
	for i := done; i < len(sums); i++ {
		sums[i] += factor * row[i]
	}
}

// AddScaledFloats is AddScaled for float64.
func AddScaledFloats(sums, row []float64, factor float64) {
	done := 0
	if row = row[:len(sums)]; useVectors && len(sums) >= lanes/2 {
		done = len(sums) &^ (lanes/2 - 1)
		addScaledFloatVectors(&sums[0], &row[0], done, factor)
	}
	for i := done; i < len(sums); i++ {
		sums[i] += float64(factor * row[i])
	}
}

// AddColumn adds to the i-th of sums scale times by how much element i*stride of column exceeds base.
func AddColumn(sums []float32, column []int32, stride int, base int32, scale float32) {
	done := 0
	if useVectors && len(sums) >= lanes/2 {
		done, _ = len(sums)&^(lanes/2-1), column[(len(sums)-1)*stride] // the assembly does not check bounds
		addColumnVectors(&sums[0], &column[0], done, stride, base, scale)
	}
	for i := done; i < len(sums); i++ {
		sums[i] += float32(scale * float32(column[i*stride]-base))
	}
}

// MostPlaces is the longest row that Least takes.
const MostPlaces = 64

// Least returns the least of a row's numbers, of which there must be one, and a bit for each place that has it.
func Least(row []float32) (least float32, places uint64) {
	if useVectors && len(row) >= lanes/2 {
		return leastVectors(&row[0], len(row))
	}
	least = row[0]
	for i, x := range row {
		if x < least {
			least, places = x, 0
		}
		if x == least {
			places |= 1 << i
		}
	}
	return least, places
}

// Gains are one kernel's part in the swaps of an item with each of the others.
// The slices have one element for each of those.
type Gains struct {
	Arrive  []int32 // what the other would cost in the item's group
	Own     []int32 // what it costs where it is
	Weights []int32 // its weight with the item, which both of those count
	Scale   float32
}

func (g *Gains) at(j int) float32 {
	return float32(g.Scale * float32(g.Arrive[j]-g.Own[j]-2*g.Weights[j]))
}

// AddTo adds the part to each element of prices from from on.
func (g *Gains) AddTo(prices []float32, from int) {
	if n := len(prices); useVectors && n-from >= lanes {
		_, _, _ = g.Arrive[n-1], g.Own[n-1], g.Weights[n-1] // the assembly does not check bounds
		end := n - (n-from)%lanes
		addGainsVectors(g, &prices[0], from, end)
		from = end
	}
	for j := from; j < len(prices); j++ {
		prices[j] += g.at(j)
	}
}

// Swaps describes the swaps of one item with each of the others.
type Swaps struct {
	Gains            // of one kernel
	Rest   []float32 // by other: the other kernels' part
	Groups []int32   // by other
	Join   []float32 // by group: what the item's moving there costs

	// The limit of the j-th swap is Limit + Spread*Samples[j].
	Samples       []float32
	Limit, Spread float32
}

// Price returns the price of the swap with the j-th other.
func (s *Swaps) Price(j int) float32 { return float32(s.at(j)+s.Rest[j]) + s.Join[s.Groups[j]] }

// LimitOf returns the limit of the j-th swap.
func (s *Swaps) LimitOf(j int) float32 { return float32(s.Spread*s.Samples[j]) + s.Limit }

// Next returns the first other from from on whose swap costs less than its limit,
// or the number of others. Every element of Groups must be an index into Join.
func (s *Swaps) Next(from int) int {
	if n := len(s.Groups); useVectors && n-from >= lanes {
		_, _, _, _, _ = s.Arrive[n-1], s.Own[n-1], s.Weights[n-1], s.Rest[n-1], s.Samples[n-1]
		return nextVectors(s, from)
	}
	return s.nextPlain(from)
}

func (s *Swaps) nextPlain(from int) int {
	for ; from < len(s.Groups) && !(s.Price(from) < s.LimitOf(from)); from++ {
	}
	return from
}
