package moves

import (
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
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
	// mostOptions is how many members of one block are offered to a place.
	mostOptions = 8
)

// replan plans a stretch of one place's blocks afresh. The place may take any mover of each.
var replan = placing{name: "replan", takesAnyStart: true, thorough: true, build: (*view).replan,
	fits: func(v *view) bool { return v.stretches != nil && v.resizable }}

func (v *view) replan(_ bundle, s start) bool {
	if v.planner == nil {
		v.planner = state.NewPlanner(v.state)
	}
	place := s.home
	if place == none {
		place = s.place
	}
	length := int(fewestStages * math.Pow(mostStages/fewestStages, v.random.Fraction()))
	from := max(0, min(int(v.places.Block[s.mover]-v.random.Below(length)), len(v.stretches)-length))
	blocks := v.stretches[from:min(from+length, len(v.stretches))]
	v.planner.Begin(lift.Site{Role: v.role.Other(), Owner: place})
	for _, movers := range blocks {
		held := v.holder(v.places, place, movers[0])
		v.planner.Stage(held, v.bonus())
		v.offerInstead(place, held, none)
		for i, at := 0, int(v.random.Below(len(movers))); i < min(len(movers), mostOptions); i++ {
			v.offerInstead(place, held, movers[(at+i)%len(movers)])
		}
	}
	held := v.places.Members[place]
	before := state.ElementAt(held, state.LowerBound(held, blocks[0][0])-1)
	after := state.ElementAt(held, state.LowerBound(held, slices.Max(blocks[len(blocks)-1])+1))
	v.move = v.planner.Best(v.move[:0], narrowestBeam<<v.random.Below(beamDoublings+1), toleranceShare*v.Noise, before, after)
	return v.keepsSizes()
}

func (g *Generator) bonus() float64 { return (bonusShare*g.Noise + tieNoise) * g.random.Exponential() }

// offerInstead lets a place hold another mover in a stage. Either may be none.
func (v *view) offerInstead(place, held, other int32) {
	if v.move = v.move[:0]; other == held || other != none && !v.admits(other, place) {
		return
	}
	if held != none {
		v.drop(held, place)
	}
	if other != none {
		v.add(other, place)
	}
	if v.result(v.keepsSizes()) != nil {
		v.planner.Option(v.move, other, v.bonus())
	}
}
