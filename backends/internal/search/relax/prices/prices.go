package prices

import (
	"context"
	"math"
	"slices"
)

// setPrices raises the price of room that is over-asked and lowers that of room
// left idle, in shrinking steps, and keeps the prices that prove most.
func (p *Problem) setPrices(ctx context.Context) {
	const maxWork, finalStep, momentum = 60_000_000, 1e-4, 0.7
	steps := min(max(maxWork/max(1, len(p.uses)), 30), 100+10*len(p.room), 800)
	prices, excess, heading := make([]float64, len(p.room)), make([]float64, len(p.room)), make([]float64, len(p.room))
	finite := slices.DeleteFunc(slices.Clone(p.costs), func(cost float64) bool { return math.IsInf(cost, 1) })
	stride, shrink := (slices.Max(finite)-slices.Min(finite))/2, math.Pow(finalStep, 1/float64(steps))
	p.bound = math.Inf(-1)
	for step := 0; step < steps && (step == 0 || ctx.Err() == nil); step++ {
		if bound := p.relax(prices, excess); bound > p.bound {
			p.bound, p.prices = bound, append(p.prices[:0], prices...)
		}
		length := 0.0
		for i := range heading {
			if heading[i] = momentum*heading[i] + excess[i]/p.units[i]; prices[i] == 0 {
				heading[i] = max(heading[i], 0)
			}
			length += heading[i] * heading[i]
		}
		if length == 0 {
			return
		}
		for i := range prices {
			prices[i] = max(0, prices[i]+stride*heading[i]/math.Sqrt(length)/p.units[i])
		}
		stride *= shrink
	}
}

// relax gives each item its cheapest group at the prices. It returns the bound
// that this proves, and sets by how much each limit is exceeded.
func (p *Problem) relax(prices, excess []float64) float64 {
	bound, magnitude := p.base, math.Abs(p.base)
	for i, room := range p.room {
		bound, excess[i], magnitude = bound-prices[i]*room, -room, magnitude+math.Abs(prices[i]*room)
	}
	for item := range int32(p.items) {
		least, chosen := math.Inf(1), int32(0)
		for group := range int32(p.groups) {
			if cost := p.priced(item, group, prices); cost < least {
				least, chosen = cost, group
			}
		}
		bound, magnitude = bound+least, magnitude+math.Abs(least)
		for k, use := range p.use(item, chosen) {
			excess[int(chosen)*p.limits+k] += use
		}
	}
	const roundingError = 1e-10 // far more than the sums can gather
	return bound - roundingError*magnitude
}
