package search

import (
	"math"

	"asgc/backends/internal/search/state"
)

// scales sets the weights of a state's accounts.
//
// The search improves one level at a time. That level has weight 1. Hard rules,
// and higher levels that are above their best, are penalised with weights that
// rise while they are broken and fall while all hold, so that the search runs
// along the edge of what is valid and crosses it at times.
type scales struct {
	state   *state.State
	level   int
	typical []float64 // by level: the mean change that a move makes; nil until measured
	limits  []int64   // the costs of the higher levels that are to be kept
	raised  []bool    // by account: it has been broken
	active  int       // how many have
}

func newScales(s *state.State) scales {
	return scales{state: s, level: -1, raised: make([]bool, len(s.Weights))}
}

// strict runs f with weights under which each rule and level outweighs the next.
func (c *scales) strict(f func()) {
	const outweigh = 1e-5
	m, saved := c.state.Model, c.state.Weights
	c.state.Weights = make([]float64, len(saved))
	for i, account := range m.Accounts {
		if m.IsRule(i) {
			c.state.Weights[i] = 1 / outweigh / account.Unit
		} else if i < m.Levels() {
			c.state.Weights[i] = math.Pow(outweigh, float64(i+1)) / float64(m.Source.Levels[i].Den)
		}
	}
	f()
	c.state.Weights = saved
}

// unit returns a typical price of a move at the level in hand.
func (c *scales) unit() float64 {
	if c.level < len(c.typical) {
		return c.typical[c.level]
	}
	return 1
}

// aimAt sets the weights for improving a level.
func (w *worker) aimAt(level int) {
	c, m := &w.scales, w.team.model
	if c.typical == nil {
		c.typical = w.measureLevels()
	}
	c.limits = append(c.limits[:0], w.state.Costs()[:min(level, m.Levels())]...)
	// A guide may pull against other goals of its level, so its strength varies.
	strength := [...]float64{1, 0.1, 1, 0}[(w.team.round+w.index)%4]
	for _, guide := range m.Guides {
		if w.state.Weights[guide.Account] = 0; guide.Level == level {
			w.state.Weights[guide.Account] = strength * guide.Weight
		}
	}
	if c.level == level {
		return // what the penalties have learned still holds
	}
	c.level = level
	for i, account := range m.Accounts {
		switch {
		case m.IsRule(i):
			w.state.Weights[i] = c.unit() / account.Unit
		case i >= m.Levels():
		case i <= level:
			w.state.Weights[i] = c.unit() / c.typical[i]
		default:
			w.state.Weights[i] = 0
		}
	}
}

// measureLevels prices random moves to learn the size of each level's changes.
func (w *worker) measureLevels() []float64 {
	samples := min(200, 4*w.size)
	typical := make([]float64, w.team.model.Levels())
	for level := range typical {
		clear(w.state.Weights)
		w.state.Weights[level] = 1
		changes := 0.0
		for i := int64(0); i < 4*samples && changes < float64(samples) && !w.budget.Halted(); i++ {
			if move := w.generator.Propose(w.ways[w.random.Below(len(w.ways))]); move != nil {
				if price := math.Abs(w.state.Price(move)); price > 0 {
					typical[level], changes = typical[level]+price, changes+1
				}
			}
		}
		if typical[level] /= changes; changes == 0 {
			typical[level] = float64(w.team.job.Model.Levels[level].Den)
		}
	}
	return typical
}

// adapt takes one step of changing the penalties. None falls far below what
// would count at the given temperature.
func (c *scales) adapt(temperature float64) {
	const step = 0.02
	s, m := c.state, c.state.Model
	floor, ceiling := temperature/4, 1e4*c.unit()
	unitOf := func(account int) float64 {
		if account < m.Levels() {
			return c.typical[account]
		}
		return m.Accounts[account].Unit
	}
	broken, overflow := false, false
	raise := func(account int) {
		if !c.raised[account] {
			c.raised[account], c.active = true, c.active+1
		}
		s.Weights[account] *= 1 + step
		broken, overflow = true, overflow || s.Weights[account]*unitOf(account) > ceiling
	}
	for _, account := range s.Broken() {
		raise(int(account))
	}
	for level, limit := range c.limits {
		if s.Amounts[level] > limit {
			raise(level)
		} else if !broken {
			c.limits[level] = s.Amounts[level]
		}
	}
	if broken && !overflow {
		return
	}
	// The more rules are in play, the slower they fall, so that all hold about half the time.
	factor := 1 - step*min(1, 2/float64(c.active))
	if overflow {
		factor = 0.25
	}
	for account := range s.Weights {
		if account < len(c.limits) || m.IsRule(account) {
			s.Weights[account] = max(s.Weights[account]*factor, floor/unitOf(account))
		}
	}
}

// fines returns what the broken rules cost, or 0 if they are too many to add up often.
func (c *scales) fines() (total float64) {
	if broken := c.state.Broken(); len(broken) <= 16 {
		for _, account := range broken {
			total += c.state.Weights[account] * float64(c.state.Amounts[account])
		}
	}
	return total
}

// period returns the number of moves between two steps of adapt.
func (w *worker) period() int64 {
	return max(100, w.size, int64(len(w.state.Weights)))
}
