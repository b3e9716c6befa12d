package moves

import (
	"math"

	"asgc/backends/internal/search/state"
)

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
