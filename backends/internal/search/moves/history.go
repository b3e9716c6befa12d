package moves

import (
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
)

// A history holds what a search has lately undone. What it has accepted before is
// the best guide to what it will accept again, whatever the rules are.
type history struct {
	places []int32 // count for each mover: those that it has left, the latest first; nil if there are few places anyway
	count  int32
}

// formerCount keeps a mover's list short enough to be mostly good places.
const formerCount = 4

// newHistory starts each mover's list with its cheapest places.
func newHistory(v *view) history {
	movers, places := len(v.movers.Members), len(v.places.Members)
	var h history
	if places <= formerCount+1 || v.blocks != nil {
		return h
	}
	h.places, h.count = make([]int32, movers*formerCount), formerCount
	for i := range h.places {
		h.places[i] = v.random.Below(places)
	}
	for mover, cheap := range v.cheapPlaces {
		copy(h.of(int32(mover)), cheap)
	}
	return h
}

// Suggest replaces the former places by those that lists gives for the owners of a role, at most so many each.
func (g *Generator) Suggest(lists func(role lift.Role, most int) [][]int32) {
	for _, v := range g.views {
		if v == nil || v.history.places == nil {
			continue
		}
		// A mover's own places are among them, so one with several needs a longer list.
		old, h := v.history, &v.history
		h.places, h.count = nil, int32(formerCount+min(max(g.state.Model.Widest(v.role)-1, 0), formerCount))
		for mover, places := range lists(v.role, int(h.count)) {
			own := slices.Concat(places, old.of(int32(mover)), old.of(int32(mover)))
			h.places = append(h.places, own[:h.count]...)
		}
	}
}

func (h *history) of(mover int32) []int32 { return h.places[mover*h.count:][:h.count] }

func drawFormer(v *view, s start) start {
	s.place = v.random.Pick(v.history.of(s.mover))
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
	// A pair that was lately added counts for staleWorth of a new one, and a move's novelty is their sum to the power noveltyPower.
	staleWorth, noveltyPower = 0.05, 0.7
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
			v.history.note(op.Ends[side], op.Ends[side^1])
		}
	}
}
