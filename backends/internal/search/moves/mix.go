package moves

import (
	"fmt"
	"math"
	"slices"

	"asgc/backends/internal/knob"
	"asgc/backends/internal/search/cacheline"
	"asgc/backends/internal/search/random"
)

var (
	// memory is the part of a way's record that outlasts one Adapt.
	memory = 0.95
	// A kind that pays at this fraction of the best kind's rate gets half as much
	// work. Kinds share far more evenly than they pay: one that seldom pays may be
	// the only way to change something, and is then what holds the search up.
	halfShareRate = knob.F("HALF", 0.25)
	// kindFloor is a kind's least share and aimFloor an aim's, relative to the best.
	kindFloor, aimFloor = knob.F("KFLOOR", 0.01), 0.1
)

const (
	// turnWork is the state.Work that a way gets for each lot that it draws. A few
	// moves of one way in a row keep the processor's predictions right.
	turnWork = 150
	lotCount = 512
)

// A Mix gives turns to ways of moving, each the more the more it has lately paid
// for its work.
type Mix struct {
	Ways []Way

	work, rewards []float64
	credit        []int64 // work that a way may still do; a long move leaves a debt
	floor         float64
	lots          [lotCount]uint16
	offset        float64   // of the lots, from 0 to 1
	shares        []float64 // scratch space
}

// NewMix returns an even mix of one or more ways.
func NewMix(ways []Way, floor float64) *Mix {
	n := len(ways)
	m := &Mix{Ways: ways, floor: floor, shares: make([]float64, n), credit: cacheline.Slice[int64](n)}
	m.work, m.rewards = cacheline.Slice[float64](n), cacheline.Slice[float64](n)
	m.Adapt()
	return m
}

// Draw returns the index of a way, and how much work it may do.
func (m *Mix) Draw(r *random.Source) (way int, work int64) {
	for {
		way = int(m.lots[r.Bits()%lotCount])
		if m.credit[way] += turnWork; m.credit[way] > 0 {
			return way, m.credit[way]
		}
	}
}

// Charge notes the work that a way has done in its turn.
func (m *Mix) Charge(way int, work int64) {
	m.work[way] += float64(work)
	m.credit[way] = min(0, m.credit[way]-work)
}

// Reward notes that a way gave a move that was worth making.
func (m *Mix) Reward(way int, worth float64) { m.rewards[way] += worth }

// Adapt shares the work out afresh, and lets the past count for less.
func (m *Mix) Adapt() {
	// A way that has had no work yet counts as fair, and no rate is quite zero.
	const hope = 1e-3
	var best, sums [kinds]float64
	for i, way := range m.Ways {
		m.shares[i] = (m.rewards[i] + hope) / (m.work[i] + turnWork)
		best[way.Kind] = max(best[way.Kind], m.shares[i])
	}
	for i, way := range m.Ways {
		m.shares[i] = max(math.Sqrt(m.shares[i]/best[way.Kind]), aimFloor)
		if m.rewards[i] == 0 {
			m.shares[i] *= aimFloor
		}
		sums[way.Kind] += m.shares[i]
	}
	top, total, halfShareRate := slices.Max(best[:]), 0.0, halfShareRate
	if best[Row] < top {
		halfShareRate = evenK
	}
	for i, way := range m.Ways {
		rate := best[way.Kind] / top
		floor := kindFloor
		if way.Kind == Replan {
			floor = m.floor
		} else if way.Kind == Kempe {
			floor = m.floor * kempeK
		}
		m.shares[i] *= (rate*rate/(rate*rate+halfShareRate*halfShareRate) + floor) / sums[way.Kind]
		total += m.shares[i]
		m.work[i], m.rewards[i] = memory*m.work[i], memory*m.rewards[i]
	}
	// The lots are drawn afresh each time, so that the rarest ways get one now and then.
	m.offset = math.Mod(m.offset+math.Phi, 1)
	way, reached := 0, m.shares[0]
	for i := range m.lots {
		for way+1 < len(m.shares) && reached < (float64(i)+m.offset)/lotCount*total {
			way++
			reached += m.shares[way]
		}
		m.lots[i] = uint16(way)
	}
}

func (m *Mix) Dump() string {
	s, t := "", 0.0
	for _, w := range m.work {
		t += w
	}
	for i, w := range m.Ways {
		if m.work[i] > t/50 {
			s += fmt.Sprintf(" [%v/%d/%d %.0f%% %.1e]", w.Kind, w.Aim, w.Role, 100*m.work[i]/t, m.rewards[i]/m.work[i])
		}
	}
	return s
}

var kempeK = knob.F("KEMPE", 0.3)

var evenK = knob.F("EVEN", 0.07)
