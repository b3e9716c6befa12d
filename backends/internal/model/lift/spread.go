package lift

import (
	"math"
	"math/big"
)

// EvenSpread returns a lower bound on the sum of costs[n] over count numbers n
// whose total is from least to most. It is exact if the costs are convex.
func EvenSpread(costs []int64, count, least, most int64) int64 {
	bound := int64(math.MaxInt64)
	for n, cost := range costs {
		if total := int64(n) * count; least <= total && total <= most {
			bound = min(bound, cost*count)
		}
	}
	// At either end of the range, a mix of the two numbers on the lower hull.
	for _, total := range []int64{least, most} {
		for low := int64(0); count > 0 && low*count < total && low < int64(len(costs)); low++ {
			for high := total/count + 1; high < int64(len(costs)); high++ {
				rise := new(big.Int).Mul(big.NewInt(costs[low]-costs[high]), big.NewInt(total-low*count))
				bound = min(bound, costs[low]*count-rise.Div(rise, big.NewInt(high-low)).Int64())
			}
		}
	}
	return bound
}
