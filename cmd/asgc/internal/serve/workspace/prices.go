package workspace

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/ir"
)

// pricingTime is how long one request prices for. The page then shows what it has, and asks for the rest.
const pricingTime = 15 * time.Millisecond

// prices is a build's pricer, and the assignment that it was last given.
type prices struct {
	sync.Mutex
	pricer *backends.Pricer
	of     *view.Solution
}

// use readies the pricer for a scene. The caller holds the lock.
func (p *prices) use(s *scene) error {
	if p.of == s.checked {
		return nil
	}
	p.of = nil
	if err := p.pricer.Use(s.assigned); err != nil {
		return err
	}
	p.of = s.checked
	return nil
}

// preparePrices does beforehand the work that the first price of a scene needs.
func (w *Workspace) preparePrices() {
	p := w.scene.Load().working.prices
	p.Lock()
	defer p.Unlock()
	if s := w.scene.Load(); s.working.prices == p && w.ctx.Err() == nil {
		_ = p.use(s) // Prices meets the same failure, and reports it
	}
}

// A Quote is the prices of moving one name.
type Quote struct {
	Facts  []view.Fact `json:"facts,omitempty"` // about the name
	Prices []Price     `json:"prices"`          // for the first few targets, and at least one
}

// A Price is what one move would do.
type Price struct {
	Refusal string    `json:"refusal,omitempty"` // why it cannot be made at all
	Costs   []float64 `json:"costs,omitempty"`   // added to each priority's cost, highest first
	Goals   []string  `json:"goals,omitempty"`   // how each goal changes, if it does
	Breaks  []Break   `json:"breaks,omitempty"`
	Mends   []string  `json:"mends,omitempty"`
}

// A Break is a rule that a move would break, and the first case of it.
type Break struct {
	Rule  string `json:"rule"`
	Case  string `json:"case"`
	Short string `json:"short"`          // the one or the other, for the little room at the target
	More  int    `json:"more,omitempty"` // the number of other cases
}

// Prices prices the moves of a name to some targets, in order, until a short time is up.
func (w *Workspace) Prices(revision int, name Spot, targets []Spot) (*Quote, error) {
	s := w.scene.Load()
	if revision != s.revision {
		return nil, ErrStale
	} else if !s.shows(name) {
		return nil, errNoSpot
	}
	p := s.working.prices
	p.Lock()
	defer p.Unlock()
	if err := p.use(s); err != nil {
		return nil, err
	}
	quote := &Quote{Facts: s.checked.Facts(s.assign(name).Roles[ir.ItemSide].Owner, int(name.Item), ""), Prices: []Price{}}
	goals, began := s.checked.Goals(), time.Now()
	for _, target := range targets {
		if len(quote.Prices) > 0 && time.Since(began) > pricingTime {
			break
		}
		edits, err := s.edits(name, target)
		if errors.Is(err, errNoSpot) {
			return nil, err
		} else if err != nil {
			quote.Prices = append(quote.Prices, Price{Refusal: err.Error()})
			continue
		}
		price, err := p.pricer.Price(edits)
		if err != nil {
			p.of = nil
			return nil, err
		}
		quote.Prices = append(quote.Prices, s.priceInWords(price, goals, target))
	}
	return quote, nil
}

func (s *scene) priceInWords(price backends.Price, goals []view.Goal, target Spot) Price {
	out := Price{Mends: price.Mends}
	if slices.ContainsFunc(price.Costs, func(cost float64) bool { return cost != 0 }) {
		out.Costs = price.Costs
	}
	for i, goal := range goals {
		if change := price.Goals[i]; change != 0 {
			sign := "+"
			if change < 0 {
				sign = "−"
			}
			out.Goals = append(out.Goals, fmt.Sprintf("%s %s%s", goal.Name, sign, view.Number(math.Abs(change))))
		}
	}
	for _, breach := range price.Breaks {
		out.Breaks = append(out.Breaks, Break{breach.Rule, breach.Cases[0].Text, s.short(breach, target), breach.Count - 1})
	}
	return out
}

// short returns a rule's name. Sizes have none, so for those it returns the case, without what the target already says.
func (s *scene) short(breach backends.Breach, target Spot) string {
	if slices.ContainsFunc(s.checked.Model.Rules, func(rule *ir.Rule) bool { return rule.Name == breach.Rule }) {
		return breach.Rule
	}
	first := breach.Cases[0]
	kind, rest, _ := strings.Cut(first.Text, " ")
	if groups := s.assign(target).Roles[ir.GroupSide].Owner; kind == groups.Name && target.Group != view.None && first.Who[kind] == groups.IDs[target.Group] {
		return strings.TrimPrefix(rest, first.Who[kind]+" ")
	}
	return rest
}
