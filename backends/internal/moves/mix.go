package moves

import (
	"math"

	"asgc/backends/internal/cooling"
	"asgc/backends/internal/dice"
)

// A Mix draws ways of moving, each the more often the more it has lately paid
// for its effort.
type Mix struct {
	Ways []Way

	tries, work, successes []float64
	lots                   [256]uint16
	offset float64
	shares []float64 // scratch space
}

// NewMix returns an even mix of one or more ways.
func NewMix(ways []Way) *Mix {
	n := len(ways)
	m := &Mix{Ways: ways, tries: make([]float64, n), work: make([]float64, n), successes: make([]float64, n), shares: make([]float64, n)}
	m.Adapt()
	return m
}

// Draw returns the index of a way, and counts a try of it.
func (m *Mix) Draw(d *dice.Dice) int {
	way := m.lots[uint8(d.Bits())]
	m.tries[way]++
	return int(way)
}

// Charge notes the work of pricing a way's move; see state.State.Work.
func (m *Mix) Charge(way int, work int64) { m.work[way] += float64(work) }

// Reward notes that a way gave a move that was worth making.
func (m *Mix) Reward(way int, worth float64) { m.successes[way] += worth }

// proposing is the rough work of proposing a move, by kind.
var proposing = [...]float64{Shift: 5, Eject: 8, Resize: 20, Hand: 12, Swap: 7, Cycle: 10, Run: 30, Bonded: 40}

var floor = cooling.Tune("FLOOR", 0.1)
var keep = cooling.Tune("KEEP", 0.95)

// Adapt shares the effort out afresh, and lets the past count for less. A way
// that has not paid keeps a small share, because it may be the only way out.
func (m *Mix) Adapt() {
	effort := func(i int) float64 { return proposing[m.Ways[i].Kind] + m.work[i]/(m.tries[i]+1) }
	best, total := 1e-30, 0.0
	for i := range m.Ways {
		m.shares[i] = math.Sqrt(m.successes[i] / (m.tries[i] + 1) / effort(i))
		best = max(best, m.shares[i])
	}
	for i := range m.Ways {
		if m.shares[i] = max(m.shares[i], floor*best) / effort(i); m.work[i] == 0 && m.tries[i] > 100 {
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

func (m *Mix) Dump() {
	for i, w := range m.Ways {
		println("kind", w.Kind, "aim", w.Aim, "tries", int(m.tries[i]), "work/try", int(m.work[i]/(m.tries[i]+1)), "succ", int(m.successes[i]))
	}
}
