package moves

import (
	"math"
	"slices"

	"asgc/backends/internal/search/cacheline"
	"asgc/backends/internal/search/random"
)

// A Mix draws ways of moving, each the more often the more it has lately paid
// for its effort.
type Mix struct {
	Ways []Way

	tries, work, successes []float64
	lots                   [256]uint16
	offset                 float64   // of the lots, from 0 to 1
	shares                 []float64 // scratch space
}

// NewMix returns an even mix of one or more ways.
func NewMix(ways []Way) *Mix {
	n := len(ways)
	m := &Mix{Ways: ways, shares: make([]float64, n)}
	m.tries, m.work, m.successes = cacheline.Slice[float64](n), cacheline.Slice[float64](n), cacheline.Slice[float64](n)
	m.Adapt()
	return m
}

// Draw returns the index of a way, and counts a try of it.
func (m *Mix) Draw(d *random.Source) int {
	way := m.lots[uint8(d.Bits())]
	m.tries[way]++
	return int(way)
}

// Charge notes the work of proposing and pricing a way's move; see state.State.Work.
func (m *Mix) Charge(way int, work int64) { m.work[way] += float64(work) }

// Reward notes that a way gave a move that was worth making.
func (m *Mix) Reward(way int, worth float64) { m.successes[way] += worth }

// proposing is the rough work of proposing a move, by kind, apart from what is charged.
var proposing = [...]float64{Shift: 5, Eject: 8, Resize: 10, Hand: 12, Swap: 7, Cycle: 10, Run: 25, Bonded: 20}

// Adapt shares the effort out afresh, and lets the past count for less.
//
// Within a kind, the aims that pay get most of it. Between kinds it is spread far
// more evenly: one that seldom pays may be the only way to change something, and
// is then what holds the search up.
func (m *Mix) Adapt() {
	const keep, aimFloor, kindFloor = 0.95, 0.1, 0.3
	effort := func(i int) float64 { return proposing[m.Ways[i].Kind] + m.work[i]/(m.tries[i]+1) }
	var best, sums [len(proposing)]float64
	for i, way := range m.Ways {
		m.shares[i] = math.Sqrt((m.successes[i] + 1e-6) / (m.tries[i] + 1) / effort(i))
		best[way.Kind] = max(best[way.Kind], m.shares[i])
	}
	for i, way := range m.Ways {
		m.shares[i] = max(m.shares[i], aimFloor*best[way.Kind])
		sums[way.Kind] += m.shares[i]
	}
	top, total := slices.Max(best[:]), 0.0
	for i, way := range m.Ways {
		m.shares[i] *= max(math.Sqrt(best[way.Kind]/top), kindFloor) / sums[way.Kind] / effort(i)
		if m.work[i] == 0 && m.tries[i] > 100 {
			m.shares[i] /= 8 // it has had no move to offer at all
		}
		total += m.shares[i]
		m.tries[i], m.work[i], m.successes[i] = keep*m.tries[i], keep*m.work[i], keep*m.successes[i]
	}
	// The lots are drawn afresh each time, so that the rarest ways get one now and then.
	m.offset = math.Mod(m.offset+math.Phi, 1)
	way, reached := 0, m.shares[0]
	for i := range m.lots {
		for way+1 < len(m.shares) && reached < (float64(i)+m.offset)/float64(len(m.lots))*total {
			way++
			reached += m.shares[way]
		}
		m.lots[i] = uint16(way)
	}
}
