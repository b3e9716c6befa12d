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
	// mostPenalty is the greatest weight of a rule, in typical prices.
	mostPenalty = 1e4
	// Under strict weights each rule outweighs the first level, and each level the next, by this factor.
	outweigh = 1e5
	// mostSamples is how many moves are priced to learn the size of their prices.
	mostSamples = 1000
	// rounding is the price under which a move may have changed nothing at all.
	rounding = 1e-9
)

// penalties sets the weights of a state's accounts.
//
// The search improves one level at a time. That level has weight 1. Hard rules,
// and higher levels that are above their best, are penalised with weights that
// rise while they are broken and fall while all hold, so that the search runs
// along the edge of what is valid and crosses it at times.
type penalties struct {
	state   *state.State
	level   int
	aimed   bool
	scale   float64      // by how much a blend's first level outweighs its last; otherwise 1
	typical []float64    // by level: the mean change that a move makes; nil until measured
	limits  []int64      // the costs of the higher levels that are to be kept
	held    []lift.Guide // see holdMaxima
	spare   []float64    // for other weights, for a while
	// leastPrice is the price under which a move is barred; see freezeFirstLevel.
	leastPrice float64

	// For adapt.
	controls    []control
	controlOf   []int32 // by account
	inPlay      int     // the rules that have been broken
	surcharging bool
	progress    float64 // of the run, at the last step
	steps       float64 // of the run
}

func newPenalties(s *state.State, surcharging bool) penalties {
	p := penalties{state: s, scale: 1, leastPrice: math.Inf(-1), spare: make([]float64, len(s.Weights)), surcharging: surcharging}
	p.controls, p.controlOf = newControls(s)
	return p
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
	isAlone := guide.Kind == lift.GuideLoads || len(w.team.model.GoalsOf(guide.Level)) == 1
	if isAlone || guide.Kind == lift.GuideSpread && standIn {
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
	s.ClearSurcharges()
	defer s.UseGuides(standIn)
	defer p.holdMaxima()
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
	typical := make([]float64, w.team.model.Levels())
	for level := range typical {
		clear(w.state.Weights)
		w.state.Weights[level] = 1
		w.state.UseGuides(false)
		prices := w.samplePrices()
		for _, price := range prices {
			typical[level] += price / float64(len(prices))
		}
		if len(prices) == 0 {
			typical[level] = float64(w.team.model.Source.Levels[level].Den)
		}
	}
	return typical
}

// samplePrices returns the sizes of the prices of random small moves, but for those that are nothing.
func (w *worker) samplePrices() (prices []float64) {
	const triesForSample, samplesForPair = 8, 8
	small := slices.DeleteFunc(slices.Clone(w.operators), func(o *moves.Operator) bool { return !o.IsSmall() })
	samples := int(min(mostSamples, samplesForPair*w.size))
	if len(small) == 0 {
		return nil
	}
	for tries := triesForSample * samples; tries > 0 && len(prices) < samples && !w.meter.Halted(); tries-- {
		if move := w.generator.Propose(small[w.random.Below(len(small))]); move != nil {
			if price := math.Abs(w.state.Price(move)); price > rounding {
				prices = append(prices, price)
			}
		}
	}
	return prices
}

// withoutRules runs f with no weight on the rules and the higher levels.
func (p *penalties) withoutRules(f func()) {
	s := p.state
	weights := slices.Clone(s.Weights)
	clear(s.Weights[:len(p.limits)])
	p.weighMaxima()
	clear(s.Weights[s.Model.Levels():][:s.Model.RuleAccounts])
	f()
	copy(s.Weights, weights)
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
	s.ClearSurcharges()
	copy(p.spare, s.Weights)
	for account := range s.Weights {
		if account < len(p.limits) || s.Model.IsRule(account) {
			s.Weights[account] = mostPenalty * p.unit() / p.unitOf(account)
		}
	}
	return func() { copy(s.Weights, p.spare) }
}

// freezeFirstLevel bars every move that changes the first level's cost, until the function that it
// returns is called. No goal must be in hand, so that no other price comes near.
func (p *penalties) freezeFirstLevel() (restore func()) {
	const frozen = 1e12
	p.state.Weights[0], p.leastPrice, p.aimed = frozen, -frozen/2, false
	p.state.Reweigh()
	return func() { p.leastPrice = math.Inf(-1) }
}

// holdMaxima makes each maximum in a higher level count every value that passes it. The level
// itself counts only the greatest, so once one value had passed, the others could follow for nothing.
func (p *penalties) holdMaxima() {
	p.held = p.held[:0]
	for _, guide := range p.state.Model.Guides {
		if guide.Kind == lift.GuideMaximum && guide.Level < len(p.limits) {
			p.state.Hold(guide)
			p.held = append(p.held, guide)
		}
	}
	p.weighMaxima()
}

func (p *penalties) weighMaxima() {
	for _, guide := range p.held {
		p.state.Weights[guide.Account] = guide.Weight * p.state.Weights[guide.Level]
	}
}
