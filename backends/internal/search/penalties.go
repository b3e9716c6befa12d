package search

import (
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/state"
)

// repairing stands for the level at which no goal counts and the search only mends rules.
const repairing = -1

const (
	// A broken binding's weight rises by this fraction at each step of adapt. Steps
	// are small so that the annealer stays near balance while the weights move.
	penaltyStep = 0.02
	// Once a rule has been broken for ruleStreak steps in a row, all its bindings' weights rise by ruleStep.
	ruleStreak, ruleStep = 30, 0.005
	// While all rules hold, their weights fall by at least this fraction at each step.
	leastFall = 0.001
	// At each step a conflict that stays is surcharged by this share of its weight. After
	// surchargeLife steps without a breach, all surcharges fade by a factor.
	surchargeStep, surchargeLife, surchargeFade = 0.05, 16, 0.9
	// No weight falls under this many temperatures, below which a rule would be broken too freely to be mended in time.
	leastPenalty = 2
	// Once a weight passes this many typical prices, all are scaled down by rescaleBy.
	mostPenalty, rescaleBy = 1e4, 0.25
	// Under strict weights each rule outweighs the first level, and each level the next, by this factor.
	outweigh = 1e5
	// levelSamples is how many moves are priced to learn the size of a level's changes.
	levelSamples = 200
)

// penalties sets the weights of a state's accounts.
//
// The search improves one level at a time. That level has weight 1. Hard rules,
// and higher levels that are above their best, are penalised with weights that
// rise while they are broken and fall while all hold, so that the search runs
// along the edge of what is valid and crosses it at times.
type penalties struct {
	state    *state.State
	level    int
	aimed    bool
	scale    float64   // by how much a blend's first level outweighs its last; otherwise 1
	typical  []float64 // by level: the mean change that a move makes; nil until measured
	limits   []int64   // the costs of the higher levels that are to be kept
	raised   []bool    // by account: it has been broken
	active   int       // how many have
	failing  []int     // by rule: for how many steps in a row it has been broken
	failedAt []int
	steps    int
	calm     int       // steps at which nothing was broken
	spare    []float64 // for other weights, for a while
}

func newPenalties(s *state.State) penalties {
	return penalties{state: s, scale: 1, failedAt: make([]int, len(s.Model.Source.Rules)), failing: make([]int, len(s.Model.Source.Rules)), raised: make([]bool, len(s.Weights)), spare: make([]float64, len(s.Weights))}
}

// strictly runs f with weights under which each rule and level outweighs the next.
// It leaves out the levels from the given one on.
func (p *penalties) strictly(levels int, f func()) {
	s, m := p.state, p.state.Model
	s.Weights, p.spare = p.spare, s.Weights
	clear(s.Weights)
	for i, account := range m.Accounts {
		if m.IsRule(i) {
			s.Weights[i] = outweigh / account.Unit
		} else if i < min(levels, m.Levels()) {
			s.Weights[i] = math.Pow(outweigh, -float64(i+1)) / float64(m.Source.Levels[i].Den)
		}
	}
	s.UseGuides(false)
	f()
	s.Weights, p.spare = p.spare, s.Weights
	s.Reweigh()
}

// unit returns a typical price of a move at the level in hand.
func (p *penalties) unit() float64 {
	if p.level >= 0 && p.level < len(p.typical) {
		return p.typical[p.level] * p.scale
	}
	return 1
}

// guideStrengths are taken in turn, because a guide may pull against other goals of its level.
var guideStrengths = [...]float64{1, 0.1, 1, 0}

func (w *worker) guideWeight(guide lift.Guide, standIn bool) float64 {
	if guide.Kind == lift.GuideLoads || guide.Kind == lift.GuideSpread && standIn {
		return w.state.GuideWeight(guide)
	}
	return guideStrengths[(w.team.round+w.index)%len(guideStrengths)] * w.state.GuideWeight(guide)
}

// aimAt sets the weights for improving a level. With standIn, guides take the place of the spreads that they stand for.
func (w *worker) aimAt(level int, standIn bool) {
	p, m, s := &w.penalties, w.team.model, w.state
	if p.typical == nil && level != repairing {
		p.typical, p.aimed = w.measureLevels(), false
	}
	p.limits = append(p.limits[:0], s.Costs()[:max(0, min(level, m.Levels()))]...)
	for _, guide := range m.Guides {
		if s.Weights[guide.Account] = 0; guide.Level == level {
			s.Weights[guide.Account] = w.guideWeight(guide, standIn)
		}
	}
	s.FadeSurcharges(0)
	defer s.UseGuides(standIn)
	if p.aimed && p.level == level {
		return // what the penalties have learned still holds
	}
	p.level, p.aimed, p.scale = level, true, 1
	for i, account := range m.Accounts {
		switch {
		case m.IsRule(i):
			s.Weights[i] = p.unit() / account.Unit
		case i >= m.Levels():
		case i <= level:
			s.Weights[i] = p.unit() / p.typical[i]
		default:
			s.Weights[i] = 0
		}
	}
}

// measureLevels prices random small moves to learn the size of each level's changes.
func (w *worker) measureLevels() []float64 {
	samples, typical := min(levelSamples, 4*w.size), make([]float64, w.team.model.Levels())
	ways := slices.DeleteFunc(slices.Clone(w.ways), func(way moves.Way) bool { return way.Kind > moves.Cycle })
	for level := range typical {
		clear(w.state.Weights)
		w.state.Weights[level] = 1
		w.state.UseGuides(false)
		changes := 0.0
		for i := int64(0); i < 4*samples && changes < float64(samples) && !w.meter.Halted(); i++ {
			if move := w.generator.Propose(ways[w.random.Below(len(ways))]); move != nil {
				if price := math.Abs(w.state.Price(move)); price > 0 {
					typical[level], changes = typical[level]+price, changes+1
				}
			}
		}
		if typical[level] /= changes; changes == 0 {
			typical[level] = float64(w.team.model.Source.Levels[level].Den)
		}
	}
	return typical
}

func (p *penalties) unitOf(account int) float64 {
	if account < len(p.typical) {
		return p.typical[account]
	}
	return p.state.Model.Accounts[account].Unit
}

// eachExceeded calls visit for each broken rule's account, and for each higher
// level that is above its limit. If there is none it lowers the limits to the costs.
func (p *penalties) eachExceeded(visit func(account int)) (found bool) {
	s := p.state
	for _, account := range s.Broken() {
		visit(int(account))
	}
	found = len(s.Broken()) > 0
	for level, limit := range p.limits {
		if s.Amounts[level] > limit {
			visit(level)
			found = true
		} else if !found {
			p.limits[level] = s.Amounts[level]
		}
	}
	return found
}

// adapt takes one step of changing the penalties. Each broken binding's rises, and
// more slowly do those of the other bindings of its rule, since a breach would
// else only move on. While none is broken all fall. None falls
// far below what would count at the given temperature.
func (p *penalties) adapt(temperature float64) {
	s, overflow := p.state, false
	p.steps++
	exceeded := p.eachExceeded(func(account int) {
		if !p.raised[account] {
			p.raised[account], p.active = true, p.active+1
		}
		if s.Weights[account] *= 1 + penaltyStep; s.Model.IsRule(account) {
			if rule := s.Model.Accounts[account].Rule; p.failedAt[rule] != p.steps {
				if p.failing[rule]++; p.failedAt[rule] != p.steps-1 {
					p.failing[rule] = 1
				}
				p.failedAt[rule] = p.steps
			}
		}
		overflow = overflow || s.Weights[account]*p.unitOf(account) > mostPenalty*p.unit()
	})
	s.Surcharge(surchargeStep)
	// The more rules are in play, the slower they fall, so that all hold about half the time.
	factors := [2]float64{1, 1 + ruleStep} // for a rule that holds, and for one that does not
	goalless := p.level == repairing || s.Model.Levels() == 0
	if goalless {
		factors[1] = 1
	}
	switch {
	case overflow && goalless:
		factors = [2]float64{rescaleBy, rescaleBy}
	case !exceeded:
		fall := 1 - max(leastFall, penaltyStep*min(1, 2/float64(p.active)))
		if factors = [2]float64{fall, fall}; p.calm%surchargeLife == 0 {
			s.FadeSurcharges(surchargeFade)
		}
		p.calm++
	}
	for account := range p.limits {
		s.Weights[account] = min(max(s.Weights[account]*factors[0], leastPenalty*temperature/p.typical[account]), mostPenalty*p.unit()/p.typical[account])
	}
	for account := s.Model.Levels(); s.Model.IsRule(account); account++ {
		a, factor := &s.Model.Accounts[account], factors[0]
		if p.failedAt[a.Rule] == p.steps && p.failing[a.Rule] > ruleStreak {
			factor = factors[1]
		}
		s.Weights[account] = min(max(s.Weights[account]*factor, leastPenalty*temperature/a.Unit), mostPenalty*p.unit()/a.Unit)
	}
	s.Work += int64(len(s.Weights) / 2)
}

// fines returns what the broken rules cost, or 0 if they are too many to add up often.
func (p *penalties) fines() (total float64) {
	const mostAdded = 64
	if broken := p.state.Broken(); len(broken) <= mostAdded {
		for _, account := range broken {
			total += p.state.Weights[account] * float64(p.state.Amounts[account])
		}
	}
	return total
}

// forbidBreaches gives the rules and the higher levels weights that no gain makes
// up for, until the function that it returns is called.
func (p *penalties) forbidBreaches() (restore func()) {
	s := p.state
	s.FadeSurcharges(0)
	copy(p.spare, s.Weights)
	for account := range s.Weights {
		if account < len(p.limits) || s.Model.IsRule(account) {
			s.Weights[account] = mostPenalty * p.unit() / p.unitOf(account)
		}
	}
	return func() { copy(s.Weights, p.spare) }
}
