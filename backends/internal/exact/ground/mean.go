package ground

import (
	"math/big"

	"asgc/compile/ir"
)

// mean returns sum/count, or 0 if the count is. If the count varies the result
// is rounded to six places, as the compiler then asks anyway. The range covers
// each term of the sum.
func (b *builder) mean(sum number, count affine, terms ir.Range) number {
	if count.fixed() {
		return sum.times(inverse(ir.Int(count.constant)))
	}
	// The sum is split into a share for each count, of which one is not 0.
	top := b.short(sum.top)
	counts := b.outcomes(whole(count))
	var shares total
	var mean tally
	for _, c := range counts {
		if c.value.N > 0 {
			share := b.gateWhole(c.when, top)
			shares.add(share, 1)
			mean.add(b.roundedMultiple(number{share, sum.den}, inverse(c.value)))
		}
	}
	rest := shares.affine().minus(top)
	b.cut(rest)
	b.cut(rest.times(-1))

	result := mean.number()
	at := func(top int64, count ir.Value) int64 {
		rounded := b.roundedMultiple(number{constant(top), sum.den}, inverse(count))
		return ir.FloorDiv(multiply(rounded.top.constant, ir.Million/rounded.den), ir.Million/result.den)
	}
	scaled := func(v float64) int64 { return int64(max(min(v*float64(result.den), ir.MaxScaled*2), -ir.MaxScaled*2)) }
	const slack = 1e-9 // for the range's own rounding
	limits := span{scaled(min(terms.Low, 0)*(1+slack)) - 1, scaled(max(terms.High, 0)*(1+slack)) + 1}
	return number{b.withMeans(result.top, top, counts, limits, at), result.den}
}

// withMeans returns a mean with the knowledge of its values, which are at(t, c)
// for each value t of top and each count c, and lie within the limits.
func (b *builder) withMeans(mean, top affine, counts []member, limits span, at func(int64, ir.Value) int64) affine {
	least, most := b.bounds(top)
	low, high := int64(maxMagnitude), int64(-maxMagnitude)
	for _, c := range counts {
		low, high = min(low, at(least, c.value)), max(high, at(most, c.value))
	}
	low = max(low, limits.low)
	return b.withDomain(mean, low, max(low, min(high, limits.high)), func() []int64 {
		tops, ok := b.domain(top, maxDomain/len(counts))
		if !ok {
			return nil
		}
		var values []int64
		for _, c := range counts {
			for _, t := range tops {
				values = append(values, at(t, c.value))
			}
		}
		return values
	})
}

// roundedMean returns the decided mean that e rounds to six places, or nil.
func roundedMean(e *ir.Expr) *ir.Expr {
	if e.Decided && e.Op == ir.OpRound6 && e.Args[0].Op == ir.OpMean {
		return e.Args[0]
	}
	return nil
}

// meanPasses returns the condition that a mean, rounded to six places, is above
// the limit or, unless strict, at it. It compares the sum with what each count
// needs, which keeps millionths out of the rows.
func (b *builder) meanPasses(mean *ir.Expr, limit ir.Value, strict bool) literal {
	if limit.Blank() {
		return never
	}
	sum, count := b.sumAndCount(mean)
	low, high := b.bounds(sum.top)
	var needed total
	for _, c := range b.outcomes(whole(count)) {
		least := leastSum(limit, strict, c.value.N, sum.den)
		switch {
		case least.Cmp(big.NewInt(low)) < 0:
			needed.addLiteral(c.when, low)
		case least.Cmp(big.NewInt(high)) > 0:
			needed.addLiteral(c.when, high+1)
		default:
			needed.addLiteral(c.when, least.Int64())
		}
	}
	return b.nonNegative(b.expanded(sum.top.minus(needed.affine())))
}

// leastSum returns the least n for which n/(count*den), rounded to six places,
// passes the limit. With a count of 0 both n and the mean are 0.
func leastSum(limit ir.Value, strict bool, count, den int64) *big.Int {
	// above returns the least whole number over p/q, or at it unless strict.
	above := func(p, q *big.Int, strict bool) *big.Int {
		n, rest := new(big.Int).DivMod(p, q, new(big.Int))
		return n.Add(n, big.NewInt(bit(strict || rest.Sign() != 0)))
	}
	millionths := above(new(big.Int).Mul(big.NewInt(limit.N), big.NewInt(ir.Million)), big.NewInt(limit.D), strict)
	positive := millionths.Sign() > 0
	if count <= 0 {
		return big.NewInt(bit(positive))
	}
	// The half below rounds up to these millionths only on the positive side.
	half := millionths.Sub(millionths.Lsh(millionths, 1), big.NewInt(1))
	half.Mul(half, big.NewInt(count)).Mul(half, big.NewInt(den))
	return above(half, big.NewInt(2*ir.Million), !positive)
}
