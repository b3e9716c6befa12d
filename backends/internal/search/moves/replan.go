package moves

import (
	"math"
	"slices"

	"asgc/backends/internal/search/state"
)

const (
	// A beam keeps narrowestBeam partial plans at each stage, doubled up to beamDoublings
	// times. Narrow beams are quick, and wide ones get past tight totals.
	narrowestBeam, beamDoublings = 24, 2
	// A stretch has from fewestStages to mostStages stages, the short ones more often.
	fewestStages, mostStages = 14.0, 40.0
	// Each option gets a random bonus of about bonusShare temperatures, so that plans vary.
	// A plan may cost toleranceShare of them before the beam passes it over.
	bonusShare, toleranceShare = 1.5, 4
	// aloneShare is how often one place is planned by itself, which is far quicker than two.
	aloneShare = 0.8
	// mostOptions is how many members of one block are offered to a place.
	mostOptions = 8
)

var replan = placing{name: "replan", takesAnyStart: true, thorough: true, build: (*view).replan,
	fits: func(v *view) bool { return v.stretches != nil }}

// replan plans a stretch around the mover afresh: for one place, which may take
// any mover of each block, or for two, which may trade what they hold.
func (v *view) replan(_ bundle, s start) bool {
	if v.planner == nil {
		v.planner = state.NewPlanner(v.state)
	}
	owners := [2]int32{s.home, s.place}
	if s.home == none {
		owners = [2]int32{s.place, drawPlace(v, s).place}
	}
	if v.resizable && v.random.Fraction() < aloneShare {
		owners[1] = -1
	} else if owners[1] < 0 || owners[1] == owners[0] {
		return false
	}
	v.planner.Begin(v.role.Other(), owners)
	length := int(fewestStages * math.Pow(mostStages/fewestStages, v.random.Fraction()))
	first, last := v.stageBlocks(owners, int(v.places.Block[s.mover]), length)
	around := [2][2]int32{{-1, -1}, {-1, -1}}
	for i := 0; i < len(owners) && owners[i] >= 0; i++ {
		held := v.places.Members[owners[i]]
		if at := state.LowerBound(held, first); at > 0 {
			around[i][0] = held[at-1]
		}
		if at := state.LowerBound(held, last+1); at < len(held) {
			around[i][1] = held[at]
		}
	}
	v.move = v.planner.Best(v.move[:0], narrowestBeam<<v.random.Below(beamDoublings+1), toleranceShare*v.Noise, around)
	return v.keepsSizes()
}

// window returns the ends of a random stretch of a length around one of n things.
func (g *Generator) window(around, length, n int) (from, to int) {
	from = max(0, min(around-int(g.random.Below(length)), n-length))
	return from, min(from+length, n)
}

func (g *Generator) bonus() float64 { return (bonusShare*g.Noise + 1e-9) * g.random.Exponential() }

// stageBlocks makes a stage of each block, and returns the first and last mover in them.
func (v *view) stageBlocks(owners [2]int32, around, length int) (first, last int32) {
	from, to := v.window(around, length, len(v.stretches))
	free := 0
	if owners[1] < 0 {
		free = 1
	} else if v.resizable {
		free = int(v.random.Below(3))
	}
	for _, movers := range v.stretches[from:to] {
		held := [2]int32{-1, -1}
		for i := 0; i < len(owners) && owners[i] >= 0; i++ {
			held[i] = v.heldOf(owners[i], movers)
		}
		if v.planner.Stage(held, v.bonus()); owners[1] >= 0 {
			v.offerTrade(owners, held)
		}
		for side := range free {
			v.offerInstead(owners, held, side, -1)
			for i, at := 0, int(v.random.Below(len(movers))); i < min(len(movers), mostOptions); i++ {
				v.offerInstead(owners, held, side, movers[(at+i)%len(movers)])
			}
		}
	}
	return v.stretches[from][0], slices.Max(v.stretches[to-1])
}

// heldOf returns the one of a block's movers that a place holds, or -1.
func (v *view) heldOf(place int32, movers []int32) int32 {
	held, block := v.places.Members[place], v.places.Block[movers[0]]
	for _, mover := range held[state.LowerBound(held, movers[0]):] {
		if v.places.Block[mover] == block {
			return mover
		}
		if mover > movers[len(movers)-1] {
			break
		}
	}
	return -1
}

// offerTrade lets two places trade what they hold in a stage.
func (v *view) offerTrade(owners, held [2]int32) {
	v.move = v.move[:0]
	for i, mover := range held {
		if mover >= 0 && !v.relocate(mover, owners[i], owners[1-i], -1) {
			return
		}
	}
	if held[0] != held[1] && v.result(v.keepsSizes()) != nil {
		v.planner.Option(v.move, [2]int32{held[1], held[0]}, v.bonus())
	}
}

// offerInstead lets a place hold another mover in a stage. Either may be -1 for none.
func (v *view) offerInstead(owners, both [2]int32, side int, other int32) {
	place, held := owners[side], both[side]
	both[side] = other
	if v.move = v.move[:0]; other == held || other >= 0 && !v.admits(other, place) {
		return
	}
	if held >= 0 {
		v.drop(held, place)
	}
	if other >= 0 {
		v.add(other, place)
	}
	if v.result(v.keepsSizes()) != nil {
		v.planner.Option(v.move, both, v.bonus())
	}
}
