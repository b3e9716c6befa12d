package moves

import (
	"math"
	"slices"

	"asgc/backends/internal/search/state"
)

const (
	// A beam keeps narrowestBeam partial plans at each stage, doubled up to beamDoublings
	// times. Narrow beams are quick, and wide ones get past tight totals.
	narrowestBeam, beamDoublings = 48, 1
	// A stretch has from fewestStages to mostStages stages, the short ones more often.
	fewestStages, mostStages = 14.0, 40.0
	// Each option gets a random bonus of about bonusShare temperatures, so that plans vary.
	// A plan may cost toleranceShare of them before the beam passes it over.
	bonusShare, toleranceShare = 1.5, 4
	// Where a place can be planned by itself, it trades with another only once in tradeOdds, since that is far slower.
	tradeOdds = 5
	// mostOptions is how many members of one block are offered to a place.
	mostOptions = 8
)

// replan plans a stretch of blocks afresh: for one place, which may take
// any mover of each block, or for two, which may trade what they hold.
var replan = placing{name: "replan", takesAnyStart: true, thorough: true, build: (*view).replan,
	fits: func(v *view) bool { return v.stretches != nil }}

func (v *view) replan(_ bundle, s start) bool {
	if v.planner == nil {
		v.planner = state.NewPlanner(v.state)
	}
	places := state.Both{s.home, s.place}
	if s.home == none {
		places = state.Both{s.place, none}
	} else if s.home == s.place || v.resizable && !v.random.OneIn(tradeOdds) {
		places[1] = none
	}
	length := int(fewestStages * math.Pow(mostStages/fewestStages, v.random.Fraction()))
	from := max(0, min(int(v.places.Block[s.mover]-v.random.Below(length)), len(v.stretches)-length))
	blocks := v.stretches[from:min(from+length, len(v.stretches))]
	v.planner.Begin(v.role.Other(), places)
	for _, movers := range blocks {
		v.stage(places, movers)
	}
	before := eachOf(places, func(place int32) int32 { return v.heldNear(place, blocks[0][0], -1) })
	after := eachOf(places, func(place int32) int32 { return v.heldNear(place, slices.Max(blocks[len(blocks)-1])+1, 0) })
	width := narrowestBeam << v.random.Below(beamDoublings+1)
	v.move = v.planner.Best(v.move[:0], width, toleranceShare*v.Noise, before, after)
	return v.keepsSizes()
}

// eachOf maps those of two places that there are.
func eachOf(places state.Both, f func(place int32) int32) state.Both {
	for side, place := range places {
		if place != none {
			places[side] = f(place)
		}
	}
	return places
}

// heldNear returns the mover of a place that lies some steps from the first that is not before a point, or none.
func (v *view) heldNear(place, point int32, steps int) int32 {
	held := v.places.Members[place]
	return state.ElementAt(held, state.LowerBound(held, point)+steps)
}

func (g *Generator) bonus() float64 { return (bonusShare*g.Noise + tieNoise) * g.random.Exponential() }

// stage offers the planner what the places could hold of one block.
func (v *view) stage(places state.Both, movers []int32) {
	held := eachOf(places, func(place int32) int32 { return v.holder(v.places, place, movers[0]) })
	if v.planner.Stage(held, v.bonus()); places[1] != none {
		v.offerInstead(places, held, state.Both{held[1], held[0]})
		return
	}
	v.offerInstead(places, held, state.Both{none, none})
	for i, at := 0, int(v.random.Below(len(movers))); i < min(len(movers), mostOptions); i++ {
		v.offerInstead(places, held, state.Both{movers[(at+i)%len(movers)], none})
	}
}

// offerInstead lets the places hold other movers in a stage.
func (v *view) offerInstead(places, held, others state.Both) {
	v.move = v.move[:0]
	for side, place := range places {
		if held[side] != none {
			v.drop(held[side], place)
		}
		if others[side] != none {
			if v.add(others[side], place); !v.admits(others[side], place) {
				return
			}
		}
	}
	if others != held && v.result(v.keepsSizes()) != nil {
		v.planner.Option(v.move, others, v.bonus())
	}
}
