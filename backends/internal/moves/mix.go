package moves

import (
	"math"

	"asgc/backends/internal/dice"
)

// A Mix draws ways of moving, each the more often the more it has paid of late.
type Mix struct {
	Ways []Way

	tries, successes []float64
	lots             [256]uint16
}

// NewMix returns an even mix of one or more ways.
func NewMix(ways []Way) *Mix {
	m := &Mix{Ways: ways, tries: make([]float64, len(ways)), successes: make([]float64, len(ways))}
	m.Adapt()
	return m
}

// Draw returns the index of a way, and counts a try of it.
func (m *Mix) Draw(d *dice.Dice) int {
	way := m.lots[uint8(d.Bits())]
	m.tries[way]++
	return int(way)
}

// Reward notes that a way gave a move that was worth making.
func (m *Mix) Reward(way int, worth float64) { m.successes[way] += worth }

// effort is the rough cost of a try, by kind.
var effort = [...]float64{Shift: 1, Eject: 1.5, Resize: 3, Swap: 1.3, Cycle: 2, Run: 5, Bonded: 5}

// Adapt shares the draws out afresh, and lets the past count for less. A way
// that has not paid keeps a small share, because it may be the only way out.
func (m *Mix) Adapt() {
	const keep, floor = 0.9, 0.12
	shares := make([]float64, 0, 64)
	best := 0.0
	for i, way := range m.Ways {
		share := math.Sqrt(m.successes[i] / (m.tries[i] + 1) / effort[way.Kind])
		shares, best = append(shares, share), max(best, share)
		m.tries[i] *= keep
		m.successes[i] *= keep
	}
	total := 0.0
	for i, way := range m.Ways {
		if best == 0 {
			shares[i] = 1
		}
		shares[i] = max(shares[i], floor*best) / effort[way.Kind]
		total += shares[i]
	}
	way, reached := 0, shares[0]
	for i := range m.lots {
		for way+1 < len(shares) && reached < (float64(i)+0.5)/float64(len(m.lots))*total {
			way++
			reached += shares[way]
		}
		m.lots[i] = uint16(way)
	}
}
