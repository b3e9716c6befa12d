package columns

import (
	"cmp"
	"math"
	"slices"

	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

const (
	// No step of a tie costs more than so many typical prices. Rules that tie owners
	// together would else give duals too wild to plan by.
	steepestUnits = 16
	// A fixed owner's other columns cost this many times that, which no mix makes up for.
	barringFactor = 100
	// Kinks and options are moved at random by up to this much, so that no two steps or plans tie.
	perturbation = 1e-4
	// slack is the least gain that is not taken for that.
	slack = 0.05
	// Plans are priced at duals that keep this share of their past. The plain duals jump from one extreme to the other.
	smoothing = 0.9
	// A beam starts narrow. Before the first owner is fixed it widens by beamGrowth
	// whenever idlePasses over the owners have gained less than tailingOff typical prices.
	narrowestBeam, widestBeam, beamGrowth = 64, 1024, 4
	idlePasses, tailingOff                = 2, 0.01
	// The linear program is solved about so many times in a pass, so that owners do not all fill the same gaps.
	solvesInPass = 8
	// A column's weight counts for up to this share more in the choice of what to fix, so that dives differ.
	diveNoise = 0.3
	// A retreat frees retreatDepth owners. The first dive makes none,
	// and later ones free each owner up to mostRetreats times.
	retreatDepth, mostRetreats = 3, 3
	// In a hurry, this share of the time goes by before the first owner is fixed.
	rootShare = 0.4
	// keptForOwner is how many columns of each owner the next dive starts with.
	keptForOwner = 50
)

// A Search makes one dive after another, and keeps its plans from each to the
// next. A dive may be broken off and taken up again.
type Search struct {
	pricer
	master              *master
	prices              []float64 // by row: the duals, smoothed
	unit                float64
	passes              int
	passWork, passBegan int64 // the work of the latest pass over the owners, and that before the one in hand
	diving              bool
	dives               int
	order               []int32 // the owners that are fixed, the latest last
	retreats            int     // how many this dive may still make
	settled             float64 // the cost when columns last ceased to come

	// The generation in hand, which has ended once width is above widest.
	width, widest int
	owner         int32
	idle          int     // passes over the owners without a gain
	before        float64 // the cost when this pass began
}

// NewSearch returns a search that prices plans on a state, which nothing else may change during a dive.
func NewSearch(p *Problem, s *state.State, r *random.Source) *Search {
	return &Search{pricer: pricer{Problem: p, state: s, random: r, planner: state.NewPlanner(s)}}
}

// Diving reports whether a dive is under way.
func (s *Search) Diving() bool { return s.diving }

// Outlook returns what the first dive has so far shown to be within reach, as a change in price, while that is under way.
func (s *Search) Outlook() (float64, bool) {
	if !s.diving || s.dives > 1 {
		return 0, false
	}
	return s.master.cost(), true
}

// A first dive plans each owner about passesAtRoot times before it fixes any, and passesInDive times after that.
const passesAtRoot, passesInDive = 30, 45

// WorkToCome estimates the state.Work that the first dive still needs, or returns 0.
func (s *Search) WorkToCome() int64 {
	if !s.diving || s.dives > 1 || len(s.order) > 0 {
		return 0
	}
	return s.passWork * int64(max(0, passesAtRoot-s.passes)+passesInDive)
}

// Begin starts a dive from the state's assignment and weights, of which unit is a typical price.
func (s *Search) Begin(unit float64, meter *cooling.Meter) {
	plans, known := s.survey(), s.remembered()
	var curves []curve
	for _, t := range s.ties.rows {
		c := t.curve(s.state, s.role, steepestUnits*unit)
		for end := range c.ends {
			c.ends[end] += perturbation * (s.random.Fraction() - 0.5)
		}
		curves = append(curves, c)
	}
	s.master = newMaster(plans, curves, barringFactor*steepestUnits*unit, &s.state.Work)
	for i := 0; i < len(known) && !meter.Halted(); i++ {
		if c := known[i]; !slices.Equal(c.members, plans[c.owner].members) {
			s.master.columns = append(s.master.columns, s.newColumn(c.owner, c.members))
		}
	}
	s.unit, s.diving, s.dives, s.order, s.prices = unit, true, s.dives+1, s.order[:0], nil
	s.retreats = min(s.dives-1, mostRetreats) * len(plans) / retreatDepth
	s.restart(min(narrowestBeam*beamGrowth*s.dives, widestBeam))
}

// remembered returns, for each owner, the columns of the last dive that were latest in the basis.
func (s *Search) remembered() []*column {
	if s.master == nil {
		return nil
	}
	columns, counts := s.master.columns, make([]int, len(s.master.fixed))
	slices.SortStableFunc(columns, func(a, b *column) int { return cmp.Compare(b.usedAt, a.usedAt) })
	return slices.DeleteFunc(columns, func(c *column) bool {
		counts[c.owner]++
		return counts[c.owner] > keptForOwner
	})
}

// Dive goes on fixing one owner's plan after another. It returns the assignment,
// which may break sizes, or nil if the budget ends first. With hurry it cuts each
// step short so as to end in time. The budget must count the state's work.
func (s *Search) Dive(budget *cooling.Budget, hurry bool) ir.Assignment {
	for m := s.master; s.free() > 0; {
		part := budget
		if hurry && len(s.order) == 0 {
			part = budget.Share(rootShare)
		} else if hurry {
			part = budget.Share(1 / float64(1+s.free()/2))
		}
		isNew := s.width <= s.widest
		if isNew {
			s.generate(part, budget)
		}
		if budget.Done() && !hurry {
			return nil
		}
		if isNew && !hurry && s.retreats > 0 && len(s.order) > 0 && s.hasRisen() {
			s.retreat(budget)
			continue
		}
		if isNew {
			s.settled = m.cost()
		}
		next := s.heaviest()
		m.fixed[next.owner], s.order = next, append(s.order, next.owner)
		m.reprice()
		if s.solve(budget); budget.Done() || s.hasRisen() {
			s.restart(narrowestBeam)
		} else {
			s.widest = 0
		}
	}
	s.diving = false
	return s.assignment(s.master.fixed)
}

// retreat frees the owner whose fixing has raised the cost, and a few others at random.
func (s *Search) retreat(budget *cooling.Budget) {
	m, at := s.master, len(s.order)-1
	for range min(retreatDepth, len(s.order)) {
		m.fixed[s.order[at]].failures++
		m.fixed[s.order[at]] = nil
		s.order = slices.Delete(s.order, at, at+1)
		at = int(s.random.Below(len(s.order)))
	}
	s.retreats--
	m.reprice()
	s.solve(budget)
	s.restart(narrowestBeam)
}

// free returns the number of owners that are not fixed.
func (s *Search) free() int { return len(s.master.fixed) - len(s.order) }

// hasRisen reports whether the cost is noticeably above where it last settled.
func (s *Search) hasRisen() bool { return s.master.cost() > s.settled+s.noticeable() }

// noticeable returns the least change in cost that is worth more passes.
func (s *Search) noticeable() float64 { return max(slack, tailingOff*s.unit) }

func (s *Search) restart(widest int) {
	s.width, s.widest, s.owner, s.idle, s.before = narrowestBeam, widest, 0, 0, math.Inf(1)
	s.passBegan = s.state.Work
}

func (s *Search) solve(budget *cooling.Budget) {
	for !budget.Done() && s.master.improve() {
	}
}

// generate adds columns for as long as part lasts and they lower the cost.
// Whenever beams of one width find none, it tries wider ones.
func (s *Search) generate(part, whole *cooling.Budget) {
	m, added := s.master, 0
	if s.solve(whole); s.prices == nil {
		s.prices = slices.Clone(m.duals)
	}
	for ; s.width <= s.widest && !part.Done(); s.owner++ {
		if int(s.owner) == len(m.fixed) {
			if s.solve(whole); s.before-m.cost() > s.noticeable() {
				s.idle = 0
			} else if s.idle++; s.idle >= idlePasses {
				s.width *= beamGrowth
			}
			s.owner, s.before = 0, m.cost()
			s.passes, s.passWork, s.passBegan = s.passes+1, s.state.Work-s.passBegan, s.state.Work
		}
		if m.fixed[s.owner] != nil {
			continue
		}
		for row, dual := range m.duals {
			s.prices[row] = smoothing*s.prices[row] + (1-smoothing)*dual
		}
		part.Moves++
		if c := s.plan(s.owner, s.prices, s.width); m.reduced(c) < -slack {
			m.columns = append(m.columns, c)
			if added++; added%(1+s.free()/solvesInPass) == 0 {
				s.solve(whole)
			}
		}
	}
	s.solve(whole)
}

// heaviest returns about the column that has most weight in the mix, of an owner that is free, or nil.
func (s *Search) heaviest() (best *column) {
	m, most := s.master, 0.0
	for place, v := range m.basis {
		if c := v.column; c != nil && m.fixed[c.owner] == nil {
			weight := m.values[place] * (1 + diveNoise*s.random.Fraction()) / float64(1+c.failures)
			if best == nil || weight > most {
				best, most = c, weight
			}
		}
	}
	return best
}
