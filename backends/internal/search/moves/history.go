package moves

import "asgc/backends/internal/search/state"

// A history has for each mover the places that it has lately left, the latest first. What a search has accepted
// before is the best guide to what it will accept again, whatever the rules are. It is nil if places are few anyway.
type history [][formerCount]int32

// formerCount keeps a mover's list short enough to be mostly good places.
const formerCount = 4

// newHistory starts each mover's list with its cheapest places.
func newHistory(v *view) history {
	places := len(v.places.Members)
	if places <= formerCount+1 || v.blocks != nil {
		return nil
	}
	h := make(history, len(v.movers.Members))
	for mover := range h {
		for i := range formerCount {
			h[mover][i] = v.random.Below(places)
		}
	}
	for mover, cheap := range v.cheapPlaces {
		copy(h[mover][:], cheap)
	}
	return h
}

func drawFormer(v *view, s start) start {
	s.place = v.random.Pick(v.history[s.mover][:])
	return s
}

// note puts a place first in a mover's list.
func (h history) note(mover, place int32) {
	own := &h[mover]
	for i, carried := 0, place; i < len(own); i++ {
		if own[i], carried = carried, own[i]; carried == place {
			return
		}
	}
}

// Made tells the generator that a move has been applied.
func (g *Generator) Made(move state.Move) {
	for _, op := range move {
		for side := 0; side < 2 && op.Sign < 0; side++ {
			if v := g.views[int(2*op.Assign)+side]; v != nil && v.history != nil {
				v.history.note(op.Ends[side], op.Ends[side^1])
			}
		}
	}
}
