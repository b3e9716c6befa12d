package columns

import (
	"math"
	"slices"
)

// A curve is a convex function of straight pieces. Piece i has slopes[i] and runs
// from ends[i] to ends[i+1]; the first and last end are infinite.
type curve struct{ ends, slopes []float64 }

// lowerHull returns the greatest convex function under two or more points in
// ascending order, with its slopes cut to at most steepest either way.
func lowerHull(xs, ys []float64, steepest float64) curve {
	slope := func(a, b int) float64 { return (ys[b] - ys[a]) / (xs[b] - xs[a]) }
	var hull []int
	for i := range xs {
		for n := len(hull); n >= 2 && slope(hull[n-2], hull[n-1]) >= slope(hull[n-1], i); n-- {
			hull = hull[:n-1]
		}
		hull = append(hull, i)
	}
	c := curve{ends: []float64{math.Inf(-1)}}
	for i := range hull[1:] {
		next := min(max(slope(hull[i], hull[i+1]), -steepest), steepest)
		if i == 0 {
			c.slopes = append(c.slopes, next)
		} else if next > c.slopes[len(c.slopes)-1]+tolerance {
			c.ends, c.slopes = append(c.ends, xs[hull[i]]), append(c.slopes, next)
		}
	}
	c.ends = append(c.ends, math.Inf(1))
	return c
}

// pieceAt returns the piece that holds x.
func (c curve) pieceAt(x float64) int {
	at, _ := slices.BinarySearch(c.ends, x)
	return at - 1
}

// at returns the function's rise from 0 to x.
func (c curve) at(x float64) (rise float64) {
	for i, slope := range c.slopes {
		rise += slope * (min(max(x, c.ends[i]), c.ends[i+1]) - min(max(0, c.ends[i]), c.ends[i+1]))
	}
	return rise
}
