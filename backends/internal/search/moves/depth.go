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
	unfilled    float64 // the part of that which a chain that ends elsewhere surely does without
	sum         int     // see state.LoadOf
	deadline    int64
}

func (v *view) searchChain(mover, home int32) bool {
	weight := v.state.Weights[v.costs.level]
	if home == none || weight == 0 || math.IsInf(v.Limit, 1) {
		return false
	}
	v.drop(mover, home)
	price, own := v.state.Price(v.move), v.state.PriceSingles(v.move)
	c := chainSearch{view: v, first: mover, home: home, weight: weight, deadline: v.state.Work + depthWork}
	c.sum = int(v.random.Below(math.MaxInt32))
	c.unfilled = own + weight*v.estimate(mover, home)
	c.credit = c.unfilled + max(0, price-own)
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
		c.add(mover, place)
		arrived := sofar + c.state.PriceSingles(c.move[len(c.move)-1:])
		if c.endsWell(mover, place, arrived) {
			return true
		}
		if place != c.home && len(c.move) < 2*mostDepth && c.displace(mover, place, estimate, arrived) {
			return true
		}
		c.move = c.move[:len(c.move)-1]
	}
	return false
}

// endsWell reports whether the chain may end with a mover's coming to a place. Only here is it priced in full.
func (c *chainSearch) endsWell(mover, place int32, arrived float64) bool {
	if place != c.home {
		fits := c.places.Takes(place, c.first, 1) && c.places.Takes(c.home, c.first, -1)
		if !fits || arrived+c.unfilled+c.priceLoad(place, mover, none) > c.Limit {
			return false
		}
	}
	return c.state.Price(c.move) <= c.Limit
}

// displace goes on with one of a place's movers. No place comes twice.
func (c *chainSearch) displace(coming, place int32, estimate, arrived float64) (found bool) {
	residents := c.places.Members[place]
	c.marks[place] = true
	for i, at := 0, int(c.random.Below(len(residents))); i < min(len(residents), 2*glance) && !found; i, at = i+1, at+1 {
		if at == len(residents) {
			at = 0
		}
		mover := residents[at]
		o := c.optionOf(mover, place)
		if estimate+c.weight*o.regret > c.Limit || c.places.BlockOf(mover) != c.places.BlockOf(c.first) {
			continue
		}
		c.drop(mover, place)
		sofar := arrived + c.state.PriceSingles(c.move[len(c.move)-1:])
		sofar += c.priceLoad(place, coming, mover)
		found = sofar+c.weight*o.least <= c.Limit && !c.hasMoved(mover) && c.extend(mover, place, sofar)
		if !found {
			c.move = c.move[:len(c.move)-1]
		}
	}
	c.marks[place] = false
	c.state.Work += int64(len(residents) / 5)
	return found
}

// priceLoad returns what a place's trading one mover for another would cost in one of its sums.
func (c *chainSearch) priceLoad(place, coming, going int32) float64 {
	load := c.state.LoadOf(c.role.Other(), place, coming, c.sum)
	return c.state.PriceChanges(&[2]state.Load{load}, [2]int64{load.Weight(coming) - load.Weight(going)})
}

func (c *chainSearch) hasMoved(mover int32) bool {
	return slices.ContainsFunc(c.move[:len(c.move)-1], func(op state.Op) bool { return op.Ends[c.role&1] == mover })
}

// An option is a mover's cheapest place but for the one that it has.
type option struct {
	from          int32   // the place that it has, plus 1
	least, regret float64 // what the other costs, and by how much that is more; infinite if there is none
}

// optionOf returns a mover's option. It is kept, since chains meet the same movers again and again.
func (v *view) optionOf(mover, place int32) *option {
	o := &v.options[mover]
	if o.from != place+1 {
		cheap, least := v.cheapPlaces[mover], math.Inf(1)
		if next := state.ElementAt(cheap, sideOf(state.ElementAt(cheap, 0) == place)); next != none {
			least = v.estimate(mover, next)
		}
		*o = option{place + 1, least, least - v.estimate(mover, place)}
	}
	return o
}
