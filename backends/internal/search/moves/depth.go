package moves

import (
	"math"
	"slices"

	"asgc/backends/internal/search/state"
)

// variableDepth searches depth first for a chain in which each mover takes a cheap place and
// displaces the next. It follows a part of a chain only while that gains (Lin and Kernighan, 1973),
// which loses little: a cycle that gains has a starting point from which all its parts do.
var variableDepth = placing{name: "variable-depth", takesAnyStart: true, thorough: true,
	fits:  func(v *view) bool { return v.cheapPlaces != nil },
	build: func(v *view, _ bundle, s start) bool { return v.searchChain(s.mover, s.home) }}

// A chain has at most mostDepth links, and a search ends after depthWork of state.Work.
const mostDepth, depthWork = 6, 1500

// A chainSearch is what stays the same during one search.
type chainSearch struct {
	*view
	first, home int32
	weight      float64 // of the costs of single pairs
	credit      float64 // what the last link may win back by filling home
	deadline    int64
}

func (v *view) searchChain(mover, home int32) bool {
	weight := v.state.Weights[v.costs.level]
	if home == none || weight == 0 || math.IsInf(v.Limit, 1) {
		return false
	}
	v.drop(mover, home)
	price, own := v.state.Price(v.move), v.state.PriceSingles(v.move)
	estimate := -weight * v.estimate(mover, home)
	c := chainSearch{v, mover, home, weight, max(0, price-own) + own - estimate, v.state.Work + depthWork}
	return c.extend(mover, home, price-c.credit)
}

// extend finds a place for a mover that the chain so far has taken from another.
func (c *chainSearch) extend(mover, from int32, sofar float64) bool {
	metEmpty := false
	for _, place := range c.cheapPlaces[mover] {
		estimate := sofar + c.weight*c.estimate(mover, place)
		if c.state.Work++; estimate > c.Limit || c.state.Work > c.deadline || c.Halt.Load() {
			return false
		}
		isEmpty := len(c.places.Members[place]) == 0
		if isEmpty && metEmpty || c.marks[place] || c.movers.BlockOf(place) != c.movers.BlockOf(from) ||
			c.state.Has(c.role, mover, place) {
			continue
		}
		metEmpty = metEmpty || isEmpty
		if c.add(mover, place); c.mayEnd(place) && c.state.Price(c.move) <= c.Limit {
			return true
		}
		if place != c.home && len(c.move) < 2*mostDepth && c.displace(place, estimate) {
			return true
		}
		c.move = c.move[:len(c.move)-1]
	}
	return false
}

func (c *chainSearch) mayEnd(place int32) bool {
	return place == c.home || c.places.Takes(place, c.first, 1) && c.places.Takes(c.home, c.first, -1)
}

// displace goes on with one of a place's movers. No place comes twice.
func (c *chainSearch) displace(place int32, estimate float64) (found bool) {
	residents := c.places.Members[place]
	c.marks[place] = true
	for i, at := 0, int(c.random.Below(len(residents))); i < min(len(residents), 2*glance) && !found; i, at = i+1, at+1 {
		if at == len(residents) {
			at = 0
		}
		mover := residents[at]
		next := c.nextCheapest(mover, place)
		if next == none || c.places.BlockOf(mover) != c.places.BlockOf(c.first) {
			continue
		}
		least := c.weight * c.estimate(mover, next)
		if estimate+least-c.weight*c.estimate(mover, place) > c.Limit || c.hasMoved(mover) {
			continue
		}
		c.drop(mover, place)
		sofar := c.state.Price(c.move) - c.credit
		if found = sofar+least <= c.Limit && c.extend(mover, place, sofar); !found {
			c.move = c.move[:len(c.move)-1]
		}
	}
	c.marks[place] = false
	c.state.Work += int64(len(residents) / 3)
	return found
}

func (c *chainSearch) hasMoved(mover int32) bool {
	return slices.ContainsFunc(c.move, func(op state.Op) bool { return op.Ends[c.role&1] == mover })
}

// nextCheapest returns a mover's cheapest place but for one, or none.
func (v *view) nextCheapest(mover, place int32) int32 {
	cheap := v.cheapPlaces[mover]
	return state.ElementAt(cheap, sideOf(state.ElementAt(cheap, 0) == place))
}
