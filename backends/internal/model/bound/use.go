package bound

import (
	"cmp"
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/ir"
)

// fewest bounds the charges for use: the owners in use must have room for all that is to be placed.
func fewest(m *lift.Model, use lift.Use) float64 {
	grain := int64(0)
	for _, charge := range use.Charges {
		grain = ir.GCD(grain, charge)
	}
	best := 0.0
	for _, capacity := range m.Capacities(use.Role) {
		demand := 0.0
		for member, weight := range capacity.Weights {
			least, _ := degree(m, use.Role.Other(), int32(member))
			demand += float64(least) * float64(weight)
		}
		if demand < exactly {
			best = max(best, cheapestRoom(use.Charges, capacity.Rooms, demand))
		}
	}
	return float64(use.Base) + math.Ceil(best/float64(grain))*float64(grain)
}

// cheapestRoom returns the least that room for a demand costs, if a part of an owner may be bought.
func cheapestRoom(charges, rooms []int64, demand float64) float64 {
	var owners []int
	for owner, room := range rooms {
		if room > 0 {
			owners = append(owners, owner)
		}
	}
	rate := func(owner int) float64 { return float64(charges[owner]) / float64(rooms[owner]) }
	slices.SortFunc(owners, func(a, b int) int { return cmp.Compare(rate(a), rate(b)) })
	total := 0.0
	for _, owner := range owners {
		bought := min(demand, float64(rooms[owner]))
		total, demand = total+bought*rate(owner), demand-bought
	}
	const roundingError = 1e-10 // far more than the sum can gather
	return total * (1 - roundingError)
}
