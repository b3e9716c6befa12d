package flow

import (
	"math"
	"slices"
)

// A curve is the limits of a count, and its costs, which are convex within them.
type curve struct {
	least, most int32
	costs       []cost
}

// A cost is what each value of a count adds to a level.
type cost struct {
	level  int
	values []int64
}

var unlimited = curve{most: math.MaxInt32}

// with returns the curve that has the limits and the costs of both.
func (c curve) with(other curve) curve {
	return curve{max(c.least, other.least), min(c.most, other.most), append(slices.Clip(c.costs), other.costs...)}
}

func (c curve) at(level int, n int32) (total int64) {
	for _, own := range c.costs {
		if own.level == level {
			total += own.values[n]
		}
	}
	return total
}

// slope returns what it costs to go from n to one more.
func (c curve) slope(level int, n int32) int64 { return c.at(level, n+1) - c.at(level, n) }

// straight returns how far the slopes at n go on.
func (c curve) straight(n int32) int32 {
	end := c.most
	for _, own := range c.costs {
		to := n + 1
		for v := own.values; to < end && v[to+1]-v[to] == v[n+1]-v[n]; {
			to++
		}
		end = to
	}
	return end
}

// isIdle reports whether the count may be 0 or 1, at no cost. It then needs no
// node until one of its pairs is an arc.
func (c curve) isIdle() bool {
	return c.least == 0 && c.most > 0 && !slices.ContainsFunc(c.costs, func(own cost) bool { return own.values[0] != 0 || own.values[1] != 0 })
}

func isConvex(values []int64) bool {
	for n := 2; n < len(values); n++ {
		if values[n]-values[n-1] < values[n-1]-values[n-2] {
			return false
		}
	}
	return true
}

// within returns the curve from the first to the last value that is at most a
// ceiling, and whether all between them are.
func within(values []int64, ceiling int64) (c curve, exact bool) {
	c, found := curve{least: int32(len(values)), most: -1}, int32(0)
	for n, value := range values {
		if value <= ceiling {
			c.least, c.most, found = min(c.least, int32(n)), int32(n), found+1
		}
	}
	return c, found == 0 || found == c.most-c.least+1
}

// A class is a set whose count has a curve, for one owner or for each.
type class struct {
	*set
	curveOf  func(owner int32) curve
	accounts []int32 // of the hard rules that it stands for
	rank     rank
	family   int // the same for the shared classes that are kept or dropped together, from 1 on
}

// A rank says which classes the flow keeps, where they do not nest. The first are kept.
type rank uint8

const (
	ofSizes  rank = iota // a state cannot hold an assignment that breaks them
	ofDemand             // a pair that is missing is harder to find than one too many
	ofOthers
)

func rankOf(c curve) rank {
	if c.least > 0 {
		return ofDemand
	}
	return ofOthers
}
