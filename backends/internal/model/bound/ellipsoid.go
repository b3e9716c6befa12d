package bound

import (
	"context"
	"math"
)

// maximise returns the greatest value that it finds of a concave function of two
// or more numbers within a radius of zero. f sets its slopes at the point.
//
// It uses the ellipsoid method, which needs no tuning and does not stall at the
// kinks of a piecewise linear function.
func maximise(ctx context.Context, n int, radius float64, steps int, f func(point, slopes []float64) float64) float64 {
	// The ellipsoid is the image of the unit ball under axes, around point.
	point, slopes, along, shift := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	axes := make([]float64, n*n)
	for i := range n {
		axes[i*n+i] = radius
	}
	size := float64(n)
	grow, squeeze := size/math.Sqrt(size*size-1), math.Sqrt((size-1)/(size+1))-1
	best := math.Inf(-1)
	for step := 0; step < steps && (step == 0 || ctx.Err() == nil); step++ {
		value := f(point, slopes)
		best = max(best, value)
		rise := 0.0 // the most by which any point in the ellipsoid beats its centre
		for j := range along {
			along[j] = 0
			for i, slope := range slopes {
				along[j] += axes[i*n+j] * slope
			}
			rise += along[j] * along[j]
		}
		if rise = math.Sqrt(rise); !(value+rise > best+0.01) {
			break
		}
		for i := range shift {
			shift[i] = 0
			for j := range along {
				shift[i] += axes[i*n+j] * along[j] / rise
			}
			point[i] += shift[i] / (size + 1)
			for j := range along {
				axes[i*n+j] = grow * (axes[i*n+j] + squeeze*shift[i]*along[j]/rise)
			}
		}
	}
	return best
}
