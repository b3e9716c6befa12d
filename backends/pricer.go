package backends

import (
	"slices"

	"asgc/backends/internal/model/variant"
	"asgc/backends/internal/model/words"
	"asgc/backends/internal/price"
	"asgc/backends/internal/run"
	"asgc/compile"
	"asgc/compile/ir"
)

// A Pricer says what small edits would do to an assignment, far faster than
// Check would. It serves one goroutine. It is a seam for "asgc serve", and may
// change between versions.
type Pricer struct {
	model  *ir.Model
	pricer *price.Pricer // nil until it is needed, and after a failure
}

// An Edit adds or removes one pair. Its numbers are indices into the checked model.
type Edit = price.Edit

// A Price is what some edits would do.
type Price struct {
	Costs []float64 // added to each priority's cost, highest first; less is always better
	Goals []float64 // added to each of Result.Goals
	// Breaks has the cases that hold now and would be broken, and the sizes that
	// would be further from what is allowed. Mends names the rules and sizes of
	// which a broken case would hold.
	Breaks []Breach
	Mends  []string
}

// NewPricer returns a pricer for a model. It does no work yet.
func NewPricer(model *compile.Model) *Pricer { return &Pricer{model: model.Checked()} }

// Use makes a the assignment that edits apply to. It must not change afterwards.
// The first call takes about as long as Check, and one for a similar assignment far less.
func (p *Pricer) Use(a ir.Assignment) error {
	return p.guard(func() {
		if p.pricer == nil {
			var rules []*ir.Rule
			for _, rule := range p.model.Rules {
				if rule.Verb.Hard() {
					rules = append(rules, variant.Opened(p.model.AsWritten(rule))) // its cases are those that Check names
				} else {
					rules = append(rules, itemised(rule))
				}
			}
			p.pricer = price.New(p.model, rules)
		}
		p.pricer.Use(a)
	})
}

// Price says what the edits would do to the assignment last given to Use. After an error, call Use again.
func (p *Pricer) Price(edits []Edit) (Price, error) {
	var words Price
	err := p.guard(func() { words = p.inWords(p.pricer.Price(edits)) })
	return words, err
}

func (p *Pricer) guard(work func()) error {
	err := run.Guard(func() error {
		work()
		return nil
	})
	if err != nil {
		p.pricer = nil // it may have stopped halfway through an edit
		return classify(err)
	}
	return nil
}

func (p *Pricer) inWords(found price.Price) Price {
	m, out, costs := p.model, Price{}, make([]int64, len(p.model.Levels))
	for i, rule := range m.Rules {
		change := found.Rules[i]
		if !rule.Verb.Hard() {
			out.Goals = append(out.Goals, float64(change.Amount)/float64(m.Levels[rule.Level].Den))
			if rule.Verb == ir.Maximize {
				change.Amount = -change.Amount
			}
			costs[rule.Level] += change.Amount
			continue
		}
		for _, binding := range change.Broken {
			out.breach(rule.Name).add(func() Case { return bindingCase(m, binding) })
		}
		if change.Amount < int64(len(change.Broken)) {
			out.Mends = append(out.Mends, rule.Name)
		}
	}
	for _, misfit := range found.Misfits {
		role := &misfit.Assign.Roles[misfit.Side]
		out.breach(words.Side(role)).add(func() Case { return misfitCase(role, misfit, "would have") })
	}
	for _, fitted := range found.Fitted {
		if name := words.Side(&fitted.Assign.Roles[fitted.Side]); !slices.Contains(out.Mends, name) {
			out.Mends = append(out.Mends, name)
		}
	}
	for i, cost := range costs {
		out.Costs = append(out.Costs, float64(cost)/float64(m.Levels[i].Den))
	}
	return out
}

// breach returns the entry of Breaks for a rule, which it adds if need be.
func (p *Price) breach(rule string) *Breach {
	at := slices.IndexFunc(p.Breaks, func(b Breach) bool { return b.Rule == rule })
	if at < 0 {
		at, p.Breaks = len(p.Breaks), append(p.Breaks, Breach{Rule: rule})
	}
	return &p.Breaks[at]
}
