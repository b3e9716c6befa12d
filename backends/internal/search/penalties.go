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
	rules    []ruleRecord
	ruleOf   []int32
	raised   []bool
	progress float64
	held     []lift.Guide // see holdMaxima
	calm     int          // steps at which nothing was broken
	spare    []float64    // for other weights, for a while
}

// A ruleRecord is what has been seen of one rule, or of one higher level.
type ruleRecord struct {
	from, to int     // its accounts
	strained float64 // about how many of its bindings are apt to break
	breaches float64 // in the step in hand
	usual    float64
	before   float64
	pooled   bool
	streak   int // for how many steps in a row it has had too many
}

func newPenalties(s *state.State) penalties {
	p := penalties{state: s, scale: 1, spare: make([]float64, len(s.Weights))}
	m := s.Model
	for i := range m.Levels() + m.RuleAccounts {
		if i <= m.Levels() || m.Accounts[i].Rule != m.Accounts[i-1].Rule {
			p.rules = append(p.rules, ruleRecord{from: i})
		}
		p.rules[len(p.rules)-1].to = i + 1
		p.ruleOf = append(p.ruleOf, int32(len(p.rules)-1))
	}
	p.raised = make([]bool, len(p.ruleOf))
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

var kTol, kFall, kStep, kLeast, kMost = moves.K("TOL", 2), moves.K("FALL", 1), moves.K("STEP", 0.02), moves.K("LEAST", 0.8), moves.K("MOST", 1e4)
var kRule, kPool, kOne = moves.K("RULE", 0.01), moves.K("POOL", 0.5), moves.K("TONE", 0)

// adapt takes one step of changing the penalties.
func (p *penalties) adapt(temperature, progress float64, loose bool) {
	s, overflow := p.state, false
	pace := min(10, max(1, kPace*(progress-p.progress)))
	p.progress = progress
	kStep, kRule := kStep*pace, kRule*pace
	exceeded := p.eachExceeded(func(account int) {
		rule := &p.rules[p.ruleOf[account]]
		if !p.raised[account] {
			p.raised[account] = true
			rule.strained++
		}
		if _, single := s.BreachOf(int32(account)); single || !s.Model.IsRule(account) {
			rule.breaches++
		} else {
			rule.pooled = true
			rule.breaches += float64(s.Amounts[account]) / p.unitOf(account)
		}
		if rule.pooled {
			s.Weights[account] *= 1 + kStep*kPS
		} else {
			s.Weights[account] *= 1 + kStep
		}
		overflow = overflow || s.Weights[account]*p.unitOf(account) > kMost*p.unit()
	})
	if !isOff("surcharge") {
		s.Surcharge(surchargeStep)
	}
	if !exceeded {
		if p.calm++; p.calm%surchargeLife == 0 {
			s.FadeSurcharges(surchargeFade)
		}
	}
	goalless := p.level == repairing || s.Model.Levels() == 0
	least := 2.0
	if loose {
		least = kLeast
	}
	inPlay := 0.0
	for i := range p.rules {
		inPlay += min(1, p.rules[i].strained)
	}
	for i := range p.rules {
		rule, factor := &p.rules[i], 1.0
		if i >= len(p.limits) && i < s.Model.Levels() {
			continue
		}
		if rule.streak++; rule.breaches > rule.before {
			rule.streak = 0
		}
		rule.before = rule.breaches
		if progress < kWarm {
			rule.usual += (rule.breaches - rule.usual) * 0.2
		}
		left := max(0, (kEnd-progress)/(kEnd-kWarm))
		switch {
		case overflow && goalless:
			factor = rescaleBy
		case loose && progress < kWarm:
			factor = 0
		case rule.breaches == 0 || loose && rule.breaches <= rule.usual*math.Pow(left, kTol):
			factor = 1 - kFall*kRule/math.Sqrt(max(1, inPlay))
		case !goalless && (rule.strained > 1 || rule.pooled) && rule.streak < int(kFlux):
			factor = 1 + kRule
		}
		for account := rule.from; account < rule.to; account++ {
			unit := p.unitOf(account)
			s.Weights[account] = min(max(s.Weights[account]*factor, least*temperature/unit), kMost*p.unit()/unit)
		}
		rule.breaches = 0
	}
	p.weighMaxima()
	p.stressMaxima()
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

var kFlux, kPS = moves.K("FLUX", 100), moves.K("PS", 0.2)
var kWarm, kLoose = moves.K("WARM", 0.08), moves.K("LOOSE", 0)
var kPace = moves.K("PACE", 0)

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
		p.state.Weights[guide.Account] = kLv * guide.Weight * p.state.Weights[guide.Level]
	}
}

func (p *penalties) stressMaxima() {
	for _, guide := range p.held {
		for _, node := range guide.Nodes {
			if emphasis := p.state.Emphasis(node); p.state.Output(node) > 0 {
				*emphasis *= float32(1 + kStep*kEm)
			} else {
				*emphasis = max(1, *emphasis*float32(1-kStep*kEm/16))
			}
		}
	}
}

var kEm, kLv = moves.K("EM", 1), moves.K("LV", 1)
