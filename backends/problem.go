package backends

import (
	"maps"
	"math"
	"slices"
	"sync"
	"time"

	"asgc/backends/internal/model/variant"
	"asgc/backends/internal/model/words"
	"asgc/backends/internal/run"
	"asgc/compile"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// The names of the rules that stand for pins.
const (
	fixedName     = "pinned"
	forbiddenName = "forbidden by a pin"
)

// The range of Options.ChangeCost.
const (
	leastChangeCost = 1e-6
	mostChangeCost  = 1e12
)

// tieBreaking is how long a run may go on for fewer changes, where those come last.
const tieBreaking = time.Second

// A problem is a model with the pins and the old solution of some options
// written into it. It turns what back ends find back into the user's terms.
type problem struct {
	model   *compile.Model
	options Options
	pinned  *ir.Model        // the model with its pins, as rules after its own
	keeping *variant.Keeping // pinned with the changes counted, or nil
	start   ir.Assignment
}

func newProblem(model *compile.Model, options Options) (*problem, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	p := &problem{model: model, options: options, pinned: model.Checked()}
	var err error
	if options.Start != nil {
		if p.start, err = model.Resolve(options.Start); err != nil {
			return nil, err
		}
	}
	if pins := options.Pins; pins != nil {
		if err := p.demand(fixedName, ir.Require, pins.Assignments); err != nil {
			return nil, err
		}
		if err := p.demand(forbiddenName, ir.Forbid, pins.Forbidden); err != nil {
			return nil, err
		}
	}
	if options.Keep != nil {
		err = p.keep()
	}
	return p, err
}

func (p *problem) demand(name string, verb ir.Verb, ids compile.Assignments) error {
	pairs, err := p.model.Resolve(ids)
	if err == nil {
		p.pinned = variant.Demand(p.pinned, name, verb, pairs)
	}
	return err
}

func (p *problem) keep() error {
	old, err := p.model.Resolve(p.options.Keep.Assignments)
	if err != nil {
		return err
	}
	if p.start == nil {
		p.start = old
	}
	if p.options.ChangeCost == 0 {
		p.keeping = variant.KeepFirst(p.pinned, old)
		return nil
	}
	p.keeping, err = variant.KeepPriced(p.pinned, old, ir.Value{N: int64(math.Round(p.options.ChangeCost * ir.Million)), D: ir.Million})
	return err
}

// solved returns the model that back ends are given.
func (p *problem) solved() *ir.Model {
	if p.keeping != nil {
		return p.keeping.Model
	}
	return p.pinned
}

// newBoard returns a board that calls finish once the user's target is reached.
// Where changes come first, they must also be proved fewest.
func (p *problem) newBoard(finish func(), changed func(run.Standing)) *run.Board {
	target := targetCost(p.pinned, p.options.Target)
	if p.keeping == nil {
		return run.NewBoard(p.pinned, target, finish, changed)
	}
	finishSoon := sync.OnceFunc(func() { time.AfterFunc(tieBreaking, finish) })
	board := run.NewBoard(p.keeping.Model, run.NoBound, finish, func(s run.Standing) {
		if changed(s); p.onlyTiesRemain(s) && p.options.MaxMoves == 0 {
			finishSoon()
		}
		if target != run.NoBound && s.Best != nil && p.costs(s.Best)[0] <= target && (!p.keeping.First() || p.fewest(s)) {
			finish()
		}
	})
	if p.keeping.First() {
		board.Bound(0, p.keeping.Fewest())
	}
	return board
}

// onlyTiesRemain reports whether changes come last, and every goal is proved optimal.
func (p *problem) onlyTiesRemain(s run.Standing) bool {
	goals := len(p.pinned.Levels)
	return p.keeping.Last() && s.Best != nil && slices.Equal(s.Best.Costs[:goals], s.Bounds[:goals])
}

// costs returns an answer's costs in the user's levels.
func (p *problem) costs(answer *run.Answer) []int64 {
	if p.keeping == nil {
		return answer.Costs
	}
	return p.keeping.Costs(answer.Assignment, answer.Costs)
}

func (p *problem) objective(answer *run.Answer) float64 { return objective(p.pinned, p.costs(answer)) }

// fewest reports whether it is proved that no valid assignment has fewer changes than the best.
func (p *problem) fewest(s run.Standing) bool {
	return p.keeping.First() && s.Best != nil && s.Best.Costs[0] <= s.Bounds[0]
}

// inUserTerms returns a standing with the costs and bounds of the user's levels. Beside
// changes it has a bound only if that holds for every assignment with as few.
func (p *problem) inUserTerms(s run.Standing) run.Standing {
	switch {
	case p.keeping == nil || p.keeping.Last():
		return s
	case p.fewest(s):
		s.Bounds = s.Bounds[1:]
	default:
		s.Bounds = slices.Repeat([]int64{run.NoBound}, len(p.pinned.Levels))
	}
	if s.Best != nil {
		s.Best = &run.Answer{Costs: p.costs(s.Best)}
	}
	return s
}

func (p *problem) result(o *outcome) *Result {
	if p.keeping == nil {
		return o.result(p.model)
	}
	own := *o
	if o.Best != nil {
		own.report = &eval.Report{Costs: p.costs(o.Best), Values: o.report.Values}
	}
	result := own.result(p.model)
	if result.setBounds(p.pinned, p.inUserTerms(o.Standing)); result.Status == Optimal {
		result.Open = nil // with a price on changes, no level has a bound of its own
	}
	if o.Best != nil {
		result.Changes = p.changes(o.Best.Assignment)
		result.Changes.Fewest = p.fewest(o.Standing)
		if p.onlyTiesRemain(o.Standing) {
			result.Status = Optimal
		}
	}
	return result
}

// staleness returns a warning if the solution to keep, or else to start from,
// is not valid as it stands.
func (p *problem) staleness() []string {
	old, what := p.start, "the starting solution"
	if p.options.Keep != nil {
		old, what = p.keeping.Old, "the old solution"
	} else if p.options.Start == nil {
		return nil
	}
	var names []string
	for _, breach := range breaches(p.pinned, old, eval.Score(p.pinned, old)) {
		names = append(names, `"`+breach.Rule+`"`)
	}
	if names == nil {
		return nil
	}
	return []string{what + " breaks " + words.List(names) + ", so it has to change"}
}

// Changes are the differences from an old solution.
type Changes struct {
	Count  int      `json:"count"`  // of the pairs in List that are not Gone
	Fewest bool     `json:"fewest"` // proved: no valid assignment has fewer
	List   []Change `json:"list"`   // by assign and group, then those that are Gone
}

// A Change is a pair that only one of two solutions has.
type Change struct {
	Assign string `json:"assign"` // such as "Match.panel"
	Item   string `json:"item"`
	Group  string `json:"group"`
	Added  bool   `json:"added"` // it is new, not old
	Gone   bool   `json:"gone"`  // it is old, and its item or group has left the data
}

func changesBetween(m *ir.Model, old, now ir.Assignment) *Changes {
	list := []Change{}
	for _, change := range variant.Changes(old, now) {
		assign := m.Assigns[change.Assign]
		item, group := assign.Roles[ir.ItemSide].Owner.IDs[change.Item], assign.Roles[ir.GroupSide].Owner.IDs[change.Group]
		list = append(list, Change{Assign: assign.Name(), Item: item, Group: group, Added: change.Added})
	}
	return &Changes{Count: len(list), List: list}
}

func (p *problem) changes(now ir.Assignment) *Changes {
	changes := changesBetween(p.pinned, p.keeping.Old, now)
	if p.options.Keep == nil {
		return changes
	}
	for _, assign := range p.pinned.Assigns {
		dropped := p.options.Keep.Dropped[assign.Name()]
		for _, group := range slices.Sorted(maps.Keys(dropped)) {
			for _, item := range dropped[group] {
				changes.List = append(changes.List, Change{Assign: assign.Name(), Item: item, Group: group, Gone: true})
			}
		}
	}
	return changes
}
