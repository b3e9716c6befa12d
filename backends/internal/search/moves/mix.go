package moves

import (
	"math"
	"slices"

	"asgc/backends/internal/search/cacheline"
	"asgc/backends/internal/search/random"
)

const (
	// learnWork is the state.Work between two sharings, and memory the part of an operator's record that outlasts one.
	learnWork, memory = 160_000, 0.99
	// A kind's share is r²/(r²+k²), where r is its reward for its work relative to the best kind's, and k is evenRate.
	// So kinds share far more evenly than they pay: one that seldom pays may be the only way
	// to change something. Where rows pay best, nothing else is nearly as quick, and k is rowsRate.
	evenRate, rowsRate = 0.25, 0.4
	// kindFloor is a kind's least share and aimFloor an aim's, relative to the best.
	kindFloor, aimFloor = 0.03, 0.03
	// A bundle that breaks no rule has this part of the least share of a thorough placing.
	keepingShare = 0.5
	// Either has only half of that if its rate is idleRate, and none if it never pays.
	idleRate = 0.005
	// turnWork is the state.Work that an operator gets for each lot that it draws. A few
	// moves of one operator in a row keep the processor's predictions right.
	turnWork = 150
	lotCount = 512
	// A sweep of rows takes between the number of movers and its square.
	sweepPower = 1.5
)

// A Mix is adaptive operator selection: it gives each operator the more turns, the more it has lately paid for its
// work.
type Mix struct {
	Operators []*Operator

	kinds         []int // by operator: the first of its kind
	work, rewards []float64
	credit        []int64 // work that an operator may still do; a long move leaves a debt
	unlearned     int64   // work since the last sharing
	thorough      float64
	lots          [lotCount]uint16
	offset        float64 // of the lots, from 0 to 1

	shares, best, sums []float64 // scratch space: by operator, and the last two by kind
}

// NewMix returns an even mix of one or more operators. thorough is the least share of each placing
// that searches for its move, relative to the best kind's: what those are worth does not show in how often they pay.
func NewMix(operators []*Operator, thorough float64) *Mix {
	n := len(operators)
	m := &Mix{Operators: operators, thorough: thorough, credit: cacheline.Slice[int64](n)}
	m.work, m.rewards = cacheline.Slice[float64](n), cacheline.Slice[float64](n)
	m.shares, m.best, m.sums = make([]float64, n), make([]float64, n), make([]float64, n)
	for _, o := range operators {
		m.kinds = append(m.kinds, slices.IndexFunc(operators, func(first *Operator) bool { return first.competitor() == o.competitor() }))
	}
	m.share()
	return m
}

// competitor returns the kind as which an operator competes for work. Reinsertions cost much and are
// much alike whatever they begin with, so they share one part. So do the thorough placings.
func (o *Operator) competitor() Kind {
	switch {
	case o.placing == &reinsert:
		return Kind{Placing: o.Placing}
	case o.placing.thorough:
		return Kind{}
	}
	return o.Kind
}

// Draw returns the index of an operator, and how much work it may do.
func (m *Mix) Draw(r *random.Source) (operator int, work int64) {
	for {
		operator = int(m.lots[r.Bits()%lotCount])
		if m.credit[operator] += turnWork; m.credit[operator] > 0 {
			return operator, m.credit[operator]
		}
	}
}

// Charge notes the work that an operator has done in its turn. From time to time
// it shares the work out afresh, and then it reports true.
func (m *Mix) Charge(operator int, work int64) bool {
	m.work[operator] += float64(work)
	m.credit[operator] = min(0, m.credit[operator]-work)
	if m.unlearned += work; m.unlearned < learnWork {
		return false
	}
	m.unlearned = 0
	m.share()
	return true
}

// Reward notes that an operator gave a move that was worth making.
func (m *Mix) Reward(operator int, worth float64) { m.rewards[operator] += worth }

// share shares the work among the kinds, and each kind's among its operators, and lets the past count for less.
func (m *Mix) share() {
	// An operator that has had no work yet counts as fair, and no rate is quite zero.
	const hope = 1e-3
	clear(m.best)
	clear(m.sums)
	for i, kind := range m.kinds {
		m.shares[i] = (m.rewards[i] + hope) / (m.work[i] + turnWork)
		m.best[kind] = max(m.best[kind], m.shares[i])
	}
	top, half := slices.Max(m.best), evenRate
	for i, o := range m.Operators {
		kind := m.kinds[i]
		if m.shares[i] = max(m.shares[i]/m.best[kind], aimFloor); o.IsRow() {
			// Each mover is to have its turn about as often, however much livelier those of another role are.
			m.shares[i] = math.Pow(float64(len(o.view.movers.Members)), sweepPower)
		}
		if m.sums[kind] += m.shares[i]; o.IsRow() && m.best[kind] == top {
			half = rowsRate
		}
	}
	for i, o := range m.Operators {
		rate, floor := m.best[m.kinds[i]]/top, kindFloor
		if earned := m.thorough * rate / (rate + idleRate); o.placing.thorough {
			floor += earned
		} else if o.family.keepsRules {
			floor += earned * keepingShare
		}
		m.shares[i] *= (rate*rate/(rate*rate+half*half) + floor) / m.sums[m.kinds[i]]
		m.work[i], m.rewards[i] = memory*m.work[i], memory*m.rewards[i]
	}
	m.drawLots()
}

// drawLots deals the lots by the shares, from a new offset each time, so that the rarest operators get one now and
// then.
func (m *Mix) drawLots() {
	total := 0.0
	for _, share := range m.shares {
		total += share
	}
	m.offset = math.Mod(m.offset+math.Phi, 1)
	operator, reached := 0, m.shares[0]
	for i := range m.lots {
		for operator+1 < len(m.shares) && reached < (float64(i)+m.offset)/lotCount*total {
			operator++
			reached += m.shares[operator]
		}
		m.lots[i] = uint16(operator)
	}
}
