package search

import (
	"math"

	"asgc/backends/internal/search/state"
)

const (
	// At each step the weight of a broken binding rises by bindingStep, and all the weights of a rule
	// rise or fall by ruleStep. Steps are small, so that the annealer stays near balance while the weights move.
	bindingStep, ruleStep = 0.02, 0.008
	// A run that would have fewer than usualSteps takes longer ones, up to mostPace times.
	usualSteps, mostPace = 3000.0, 4.0
	// An account that pools many bindings is nearly always broken, and so rises by less.
	pooledStep = 0.004
	// A conflict that stays is surcharged by this share of its weight at a time.
	surchargeStep = 0.15
	// No weight falls under so many temperatures: in a light run, and in any other.
	lightestPenalty, leastPenalty = 1.1, 1.6
	// A loose run has its least weights up to looseUntil of its length, and tolerates no breach from tightFrom on.
	looseUntil, tightFrom = 0.15, 0.65
	// The mean weight of a rule has a ceiling, which starts at no less than firstCeiling temperatures. While
	// the weight is there, it rises at a pace of ceilingPace powers of e in a whole run. A last breach may need a
	// long search, and weights that rose freely meanwhile would undo all that the goal had shaped.
	firstCeiling, ceilingPace = 5.0, 15.0
	// At hardPenalty typical prices a rule outweighs every gain. Each heatingPenalty of weight beyond that
	// is worth one degree of temperature; see heat.
	hardPenalty, heatingPenalty = 10.0, 30.0
	// Without a goal only the ratios of the weights matter, and all are scaled by rescaleBy once one is at its
	// greatest.
	rescaleBy = 0.25
)

// A control is what adapt has seen of one rule, or of one higher level.
type control struct {
	from, to      int     // its accounts
	several       bool    // more than one of its bindings has been broken
	first         int     // the account that was broken first, plus 1
	breaches      float64 // in the step in hand
	loosest       float64 // about as many as it had under the least weights
	tolerated     float64 // in the next step
	mean, ceiling float64 // of its weights; the mean is harmonic, so that a few high ones count little
}

func newControls(s *state.State) (controls []control, byAccount []int32) {
	m := s.Model
	for account := range m.Levels() + m.RuleAccounts {
		if account <= m.Levels() || m.Accounts[account].Rule != m.Accounts[account-1].Rule {
			controls = append(controls, control{from: account})
		}
		controls[len(controls)-1].to = account + 1
		byAccount = append(byAccount, int32(len(controls)-1))
	}
	return controls, byAccount
}

// adapt takes one step of changing the penalties, at some point of an annealing. All the weights of a rule
// rise while its breaches are more than is tolerated, and else fall. Each binding that has more than its
// part of that rises too. A breach counts for its distance from holding.
//
// A loose run begins with weights so low that the goal shapes the assignment, and tolerates ever fewer
// of the breaches that this leads to. Their number falls geometrically, since the last few are the hardest to mend.
// Any other run tolerates none.
func (p *penalties) adapt(temperature, progress float64, run course) {
	s := p.state
	goalless := p.level == repairing || s.Model.Levels() == 0
	least, left := leastPenalty*temperature, 0.0
	if run.light {
		least = lightestPenalty * temperature
	}
	if run.loose {
		left = min(max(0, tightFrom-progress)/(tightFrom-looseUntil), 1)
	}
	p.steps++
	pace := min(max(usualSteps*progress/p.steps, 1), mostPace)
	overflow := p.raiseBroken(pace)
	// The more rules are in play, the slower each falls, so that at times all hold at once.
	fall := 1 - pace*ruleStep/math.Sqrt(float64(max(1, p.inPlay)))
	for i := range p.controls {
		c, factor := &p.controls[i], 1.0
		if i >= len(p.limits) && i < s.Model.Levels() {
			continue
		}
		switch {
		case overflow && goalless:
			factor = rescaleBy
		case run.loose && progress < looseUntil:
			factor, c.loosest = 0, (4*c.loosest+c.breaches)/5
		case c.breaches <= c.tolerated:
			factor = fall
		case !goalless && c.several:
			factor = c.rise(1+pace*ruleStep, temperature, progress-p.progress)
		}
		inverses := 0.0
		for account := c.from; account < c.to; account++ {
			unit := p.unitOf(account)
			s.Weights[account] = min(max(s.Weights[account]*factor, least/unit), mostPenalty*p.unit()/unit)
			inverses += 1 / (s.Weights[account] * unit)
		}
		c.mean, c.breaches = float64(c.to-c.from)/inverses, 0
		c.tolerated = math.Pow(1+c.loosest, left) - 1
	}
	p.progress = progress
	p.weighMaxima()
	s.Work += int64(len(s.Weights) / 2)
}

// rise returns the factor for the weights of a rule that has too many breaches, after some more progress.
func (c *control) rise(most, temperature, progress float64) float64 {
	if c.ceiling = max(c.ceiling, firstCeiling*temperature); c.mean*most < c.ceiling {
		return most
	}
	c.ceiling *= math.Exp(ceilingPace * progress)
	return min(c.ceiling/c.mean, most)
}

// heat returns the least temperature that the rules call for. The bindings of a pooled account have one
// weight, so where each way to mend one first costs something, no rise leads there. Heat does.
func (p *penalties) heat() (temperature float64) {
	for i := range p.controls {
		if c := &p.controls[i]; c.several && c.to == c.from+1 && p.state.Amounts[c.from] > 0 {
			weight := p.state.Weights[c.from] * p.unitOf(c.from)
			temperature = max(temperature, (weight-hardPenalty*p.unit())/heatingPenalty)
		}
	}
	return temperature
}

// beginRun lets the ceilings start afresh.
func (p *penalties) beginRun(loose bool) {
	p.progress, p.steps = 0, 0
	for i := range p.controls {
		if c := &p.controls[i]; loose {
			c.ceiling = 0
		} else {
			c.ceiling = c.mean
		}
	}
}

// raiseBroken counts the breaches and raises their own weights. It reports whether one has reached its greatest.
func (p *penalties) raiseBroken(pace float64) (overflow bool) {
	s := p.state
	p.eachExceeded(func(account int) {
		c, step := &p.controls[p.controlOf[account]], bindingStep
		if c.first == 0 {
			c.first, p.inPlay = account+1, p.inPlay+1
		}
		count := 1.0
		if s.Model.IsRule(account) {
			count = float64(s.Amounts[account]) / p.unitOf(account)
			if _, single := s.BreachOf(int32(account)); !single {
				step, c.several = pooledStep, true
			}
		}
		c.breaches, c.several = c.breaches+count, c.several || c.first != account+1
		if !c.several || count*float64(c.to-c.from) > c.tolerated {
			s.Weights[account] *= 1 + pace*step
		}
		overflow = overflow || s.Weights[account]*p.unitOf(account) > mostPenalty*p.unit()
	})
	if p.surcharging {
		s.Surcharge(surchargeStep)
	}
	return overflow
}
