package moves

import (
	"math"
	"slices"

	"asgc/backends/internal/search/cacheline"
	"asgc/backends/internal/search/random"
)

const (
	// memory is the part of a way's record that outlasts one Adapt.
	// A kind that pays at the fraction evenRate of the best kind's rate gets half as much
	// work. Kinds share far more evenly than they pay: one that seldom pays may be
	// the only way to change something. Where rows pay best, nothing else is
	// nearly as quick, and the fraction is rowsRate.
	// kindFloor is a kind's least share and aimFloor an aim's, relative to the best.
	// The least shares of Kempe chains, and of plans in which two places can only trade, relative
	// to that of other plans. Trades of a stretch do most of what such plans do, far sooner.
	kempeShare, tradingShare = 0.3, 0.125
	// turnWork is the state.Work that a way gets for each lot that it draws. A few
	// moves of one way in a row keep the processor's predictions right.
	turnWork = 150
	lotCount = 512
	// A sweep of rows takes between the number of movers and its square.
	sweepPower = 1.5
)

// A Mix gives turns to ways of moving, each the more the more it has lately paid
// for its work.
type Mix struct {
	Operators []*Operator
	kinds     []int // by operator: the first of its kind

	Made, Spent   [2000]int64
	work, rewards []float64
	credit        []int64 // work that a way may still do; a long move leaves a debt
	floor         float64
	lots          [lotCount]uint16
	offset        float64   // of the lots, from 0 to 1
	shares        []float64 // scratch space
}

// NewMix returns an even mix of one or more ways. floor is the least share of the large
// moves that keep to the rules, relative to the best kind's: what they are worth does not show in how often they pay.
func NewMix(operators []*Operator, floor float64) *Mix {
	n := len(operators)
	m := &Mix{Operators: operators, floor: floor, shares: make([]float64, n), credit: cacheline.Slice[int64](n)}
	m.work, m.rewards = cacheline.Slice[float64](n), cacheline.Slice[float64](n)
	for _, o := range operators {
		m.kinds = append(m.kinds, slices.IndexFunc(operators, func(first *Operator) bool { return first.Kind == o.Kind }))
	}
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
	m.Spent[way] += work
	m.credit[way] = min(0, m.credit[way]-work)
}

// Reward notes that a way gave a move that was worth making.
func (m *Mix) Reward(way int, worth float64) { m.rewards[way] += worth }

// Adapt shares the work out afresh, and lets the past count for less.
func (m *Mix) Adapt() {
	// A way that has had no work yet counts as fair, and no rate is quite zero.
	best, sums, rowsRateNow := make([]float64, len(m.kinds)), make([]float64, len(m.kinds)), 0.0
	for i := range m.Operators {
		m.shares[i] = (m.rewards[i] + hope) / (m.work[i] + turnWork)
		best[m.kinds[i]] = max(best[m.kinds[i]], m.shares[i])
	}
	for i, way := range m.Operators {
		m.shares[i] = max(math.Pow(m.shares[i]/best[m.kinds[i]], kAimPow), aimFloor)
		if way.IsRow() {
			rowsRateNow = best[m.kinds[i]]
			// Each mover is to have its turn about as often, however much livelier those of another role are.
			m.shares[i] = math.Pow(float64(len(way.view.movers.Members)), sweepPower)
		} else if m.rewards[i] == 0 {
			m.shares[i] *= aimFloor
		}
		sums[m.kinds[i]] += m.shares[i]
	}
	top, total, halfShareRate := slices.Max(best), 0.0, rowsRate
	if rowsRateNow < top {
		halfShareRate = evenRate
	}
	for i, way := range m.Operators {
		rate := best[m.kinds[i]] / top
		floor := kindFloor
		switch {
		case way.placing == &replan && len(way.view.stretches) > 0:
			floor = m.floor
		case way.placing == &replan:
			floor = m.floor * tradingShare * kTr
		case way.placing == &variableDepth:
			floor = kVD * m.floor
		case way.Bundle == "kempe" && !way.Closure:
			floor = m.floor * kempeShare
		}
		m.shares[i] *= (rate*rate/(rate*rate+halfShareRate*halfShareRate) + floor) / sums[m.kinds[i]]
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

var evenRate, rowsRate, kindFloor, aimFloor, kAimPow, memory, hope = K("EVEN", 0.2), K("ROWS", 0.4), K("KF", 0.01), K("AF", 0.03), K("AP", 1), K("MEM", 0.99), K("HOPE", 1e-3)
var kTr, kVD = K("TR", 0.3), K("VD", 1)
