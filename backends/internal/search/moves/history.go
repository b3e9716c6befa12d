package moves

import (
	"math"
	"slices"

	"asgc/backends/internal/search/state"
)

// A history holds what a search has lately undone. What it has accepted before is
// the best guide to what it will accept again, whatever the rules are.
type history struct {
	pairs [2][][2]int32 // dropped by moves that kept the mover's size, and by those that did not
	// places has formerCount for each mover: those that it has left, the latest first.
	// It is nil if there are few places anyway.
	places []int32
}

// formerCount keeps a mover's list short enough to be mostly good places.
const formerCount = 4

// newHistory starts each mover's list with its cheapest places.
func newHistory(v *view) history {
	movers, places := len(v.movers.Members), len(v.places.Members)
	var h history
	const fewestPairs = 16
	for i := range h.pairs {
		h.pairs[i] = make([][2]int32, max(fewestPairs, movers>>i))
	}
	if places <= formerCount+1 || v.blocks != nil {
		return h
	}
	h.places = make([]int32, movers*formerCount)
	for i := range h.places {
		h.places[i] = v.random.Below(places)
	}
	for mover, cheap := range v.cheapPlaces {
		copy(h.of(int32(mover)), cheap)
	}
	return h
}

func (h *history) of(mover int32) []int32 { return h.places[mover*formerCount:][:formerCount] }

func drawFormer(v *view, s start) start {
	s.place = v.random.Pick(v.history.of(s.mover))
	return s
}

// drawRecent starts at a pair that a like move has lately dropped, since most pairs settle early and stay.
func drawRecent(v *view, s start) start {
	pairs := v.history.pairs[sideOf(v.resizing)]
	pair := pairs[v.random.Below(len(pairs))]
	s.mover, s.place = pair[0], pair[1]
	return s
}

func (h *history) note(mover, place int32) {
	if h.places == nil {
		return
	}
	own := h.of(mover)
	for i, carried := 0, place; i < len(own); i++ {
		if own[i], carried = carried, own[i]; carried == place {
			return
		}
	}
}

const (
	// seenForMover is how many of the pairs that were lately added are remembered for each mover.
	seenForMover = 16
	// A pair that was lately added counts for staleWorth of a new one, and a move's novelty is their sum to the
	// power noveltyPower.
	staleWorth, noveltyPower = 0.05, 0.8
)

// Novelty says how far a move that has been made leads from where the search has lately been. Most
// moves that are made only go to and fro, so their number says little about an operator.
func (g *Generator) Novelty(move state.Move) float64 {
	if g.seen == nil {
		g.seen = make([]uint32, seenForMover*len(g.marks))
	}
	total := staleWorth * float64(len(move)) / 2
	for _, op := range move {
		hash := op.Hash()
		if at := &g.seen[hash>>32*uint64(len(g.seen))>>32]; op.Sign > 0 && *at != uint32(hash>>16) {
			*at = uint32(hash >> 16)
			total += 1 - staleWorth
		}
	}
	return math.Pow(total, noveltyPower)
}

// Made tells the generator that a move has been applied.
func (g *Generator) Made(move state.Move) {
	for _, op := range move {
		for side := 0; side < 2 && op.Sign < 0; side++ {
			v := g.views[int(2*op.Assign)+side]
			if v == nil {
				continue
			}
			mover, place := op.Ends[side], op.Ends[side^1]
			v.history.note(mover, place)
			takesAnother := func(o state.Op) bool { return o.Sign > 0 && o.Assign == op.Assign && o.Ends[side] == mover }
			// Each pair has one place, so that one which comes up often counts no more than another.
			pairs := v.history.pairs[sideOf(v.resizable && !slices.ContainsFunc(move, takesAnother))]
			pairs[op.Hash()>>32*uint64(len(pairs))>>32] = [2]int32{mover, place}
		}
	}
}
