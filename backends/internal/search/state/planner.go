package state

import (
	"cmp"
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
)

// A Planner finds a cheap way to change a stretch of one or two owners' sets, by a beam
// search over the values that the kernels hold for those owners.
//
// The stretch is cut into stages in the members' order, each with a few options.
// Sums over the owners' members, the formulas on those, and sequences are followed
// exactly from stage to stage. Everything else is priced for each option by
// itself, so the result has to be priced again.
type Planner struct {
	state  *State
	role   lift.Role
	owners Both

	stages  []stage
	options []option
	ops     Move
	feeds   []feed

	formulas
	beam
	trail []step
}

// Both has a number for each of a Planner's two owners, or -1 for none.
type Both [2]int32

type stage struct {
	from, to      int32   // its options
	greatest      int32   // of the members that they hold
	closing, open []int32 // the formulas whose inputs are final after it, in order, and those with a bound whose are not
}

type option struct {
	ops   Move
	held  Both // what the owners then hold in this stage
	cost  float64
	feeds []feed
}

// A feed is a change of a formula's input.
type feed struct {
	formula int32
	change  int64
}

// NewPlanner returns a planner on a state.
func NewPlanner(s *State) *Planner {
	return &Planner{state: s, formulas: formulas{indexOf: make([]int32, len(s.graph.nodes))}}
}

// Begin starts a stretch of some owners' sets.
func (p *Planner) Begin(role lift.Role, owners Both) {
	p.role, p.owners = role, owners
	p.stages, p.options, p.ops, p.feeds = p.stages[:0], p.options[:0], p.ops[:0], p.feeds[:0]
	p.clear()
}

// Stage starts the next stage, whose first option is to keep what the owners hold.
func (p *Planner) Stage(held Both, bonus float64) {
	p.stages = slices.Grow(p.stages, 1)[:len(p.stages)+1] // which reuses the lists of earlier stretches
	p.options = append(p.options, option{held: held, cost: -bonus})
	own := &p.stages[len(p.stages)-1]
	own.from, own.to, own.greatest = int32(len(p.options)-1), int32(len(p.options)), max(held[0], held[1])
}

// Option adds an option to the stage: a move that concerns only the stage's members.
func (p *Planner) Option(move Move, held Both, bonus float64) {
	s, firstFeed := p.state, len(p.feeds)
	cost := s.PriceSingles(move) - bonus
	s.price = 0
	for _, k := range s.direct.pairs {
		s.runPairs(k, move)
	}
	s.runCounters(move)
	// What the owners' own sums are fed is taken out, and the rest is priced as usual.
	s.intercept(move, func(node int32, change int64) bool {
		if s.Model.Graph.Notes[node].Site.Role != p.role {
			return false
		}
		p.feeds = append(p.feeds, feed{p.touch(node, int32(len(p.stages)-1)), change})
		return true
	})
	p.ops = append(p.ops, move...)
	p.options = append(p.options, option{p.ops[len(p.ops)-len(move):], held, cost + s.price, p.feeds[firstFeed:]})
	own := &p.stages[len(p.stages)-1]
	own.to, own.greatest = own.to+1, max(own.greatest, held[0], held[1])
	s.Work += int64(len(p.feeds) - firstFeed)
}

// Best appends the cheapest plan that changes anything, of those that a beam of the given width finds. before and
// after are the owners' members next to the stretch. Plans that cost more than tolerance may be passed over.
func (p *Planner) Best(move Move, width int, tolerance float64, before, after Both) Move {
	p.link(p.state, p.stages, p.options)
	p.start(plan{last: before, step: step{-1, -1}}, p.formulas.slots)
	p.trail = p.trail[:0]
	gains := tolerance + p.mostGain(before, after)
	for at := range int32(len(p.stages)) {
		p.branch(at, gains)
		p.advance(width)
	}
	best := plan{cost: math.Inf(1), step: step{-1, -1}}
	for _, own := range p.plans {
		if own.cost += p.follow(&own.last, after); own.changed && own.cost < best.cost {
			best = own
		}
	}
	for at := best.step; at.option >= 0; at = p.trail[at.before] {
		move = append(move, p.options[at.option].ops...)
	}
	return move
}

// follow lets the owners go on from their last members to the next, and returns what the sequences charge for that.
func (p *Planner) follow(last *Both, next Both) (cost float64) {
	for side, member := range next {
		if member >= 0 {
			cost, last[side] = cost+p.state.PriceNeighbours(p.role, p.owners[side], last[side], member), member
		}
	}
	return cost
}

// mostGain returns the most that a plan can save over keeping everything.
func (p *Planner) mostGain(last, after Both) float64 {
	gain := p.excess
	for _, stage := range p.stages {
		kept := &p.options[stage.from]
		gain += kept.cost - slices.MinFunc(p.options[stage.from:stage.to], byCost).cost
		gain += math.Abs(p.follow(&last, kept.held))
	}
	return gain + math.Abs(p.follow(&last, after))
}

func byCost(a, b option) int { return cmp.Compare(a.cost, b.cost) }

// branch gives each plan a child for each of a stage's options. A child is hopeless once
// it is further behind keeping everything than all that could be gained.
func (p *Planner) branch(at int32, gains float64) {
	stage, limit := &p.stages[at], math.Inf(1)
	p.open(len(p.plans) * int(stage.to-stage.from))
	// The plan that keeps everything comes first, and so does its own child.
	kept := slices.IndexFunc(p.plans, func(own plan) bool { return !own.changed })
	p.plans[0], p.plans[kept] = p.plans[kept], p.plans[0]
	for _, parent := range p.plans {
		p.trail = append(p.trail, parent.step)
		for i := stage.from; i < stage.to; i++ {
			child := parent
			child.step, child.changed = step{int32(len(p.trail) - 1), i}, parent.changed || i > stage.from
			if p.take(&child, at, limit); child.rank <= limit {
				p.keep(&child)
			}
			if !child.changed {
				limit = child.cost + gains
			}
		}
	}
	// That child stays, and so does the best that has come back to it, since every plan near those needs them.
	for i := range p.children {
		if p.children[i].hasFutureOf(&p.children[0]) {
			p.children[i].rank = math.Inf(-1)
		}
	}
	p.state.Work += int64(len(p.plans) * int(stage.to-stage.from))
}

// take lets a plan take the option of its last step. It closes the formulas that
// are then final, and ranks the plan by the bounds of the others, at least as far as a limit.
func (p *Planner) take(child *plan, at int32, limit float64) {
	stage, option := &p.stages[at], &p.options[child.option]
	child.cost += option.cost + p.follow(&child.last, option.held)
	if child.rank = child.cost; child.rank > limit {
		return
	}
	for side, last := range child.last {
		if last >= 0 && p.state.reachOf(p.role, p.owners[side], last) <= stage.greatest+1 {
			child.last[side] = -1 // so that plans merge
		}
	}
	values := p.inherit(child)
	for _, f := range option.feeds {
		p.add(child, values, f.formula, f.change)
	}
	for _, index := range stage.closing {
		p.close(p.state, child, values, index)
	}
	child.rank = child.cost
	for i := 0; i < len(stage.open) && child.rank <= limit; i++ {
		child.rank += p.bound(p.state, values, stage.open[i], at)
	}
	p.state.Work += int64(2 + len(stage.closing)/3 + len(stage.open)/4)
}
