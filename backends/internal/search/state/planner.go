package state

import (
	"cmp"
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/ir"
)

// A Planner finds a cheap way to change a stretch of one or two owners' sets, by a
// beam search over the values that the kernels hold for those owners.
//
// The stretch is cut into stages in the members' order, each with a few options.
// Sums over the owners' members, the formulas on those, and sequences are followed
// exactly from stage to stage; two partial plans that agree in all of them that is
// still open have the same future, so only the cheaper is kept. Everything else is
// priced for each option by itself, so the result has to be priced again.
type Planner struct {
	state    *State
	role     lift.Role
	owners   [2]int32  // the second may be -1
	sequence *sequence // of the role, if any

	stages  []stage
	options []option
	ops     Move
	feeds   []feed
	formulas

	plans, children []plan
	values          [2][]int64 // of the plans and of the children: formulas.slots for each
	trail           []step
	seen            [seenSize]int32 // by hash: a child's index plus 1
}

type stage struct {
	options []option
	closing []int32 // the formulas whose inputs are final after it, in order
	open    []int32 // those that have a bound and are not
}

type option struct {
	ops   Move
	held  [2]int32 // what each owner then holds in this stage, or -1
	cost  float64
	feeds []feed
}

// A feed is a change of a formula's input.
type feed struct {
	formula int32
	change  int64
}

type plan struct {
	cost, rank float64 // so far, and with a guess at what is to come
	hash       uint64  // of its values
	last       [2]int32
	changed    bool
	stratum    uint8
	values     int32 // its place in Planner.values
	step
}

// A step is a plan's last option, and its steps before that in the trail.
type step struct{ before, stage, option int32 }

const seenSize = 1 << 10

// NewPlanner returns a planner on a state.
func NewPlanner(s *State) *Planner {
	return &Planner{state: s, formulas: formulas{indexOf: make([]int32, len(s.graph.nodes))}}
}

// Begin starts a stretch of some owners of a role.
func (p *Planner) Begin(role lift.Role, owners [2]int32) {
	p.role, p.owners, p.sequence = role, owners, nil
	if at := slices.IndexFunc(p.state.direct.sequences, func(k sequence) bool { return k.role == role }); at >= 0 {
		p.sequence = &p.state.direct.sequences[at]
	}
	p.stages, p.options, p.ops, p.feeds = p.stages[:0], p.options[:0], p.ops[:0], p.feeds[:0]
	p.clear()
}

// Stage starts the next stage, whose first option is to keep what the owners hold.
func (p *Planner) Stage(held [2]int32, bonus float64) {
	p.stages = slices.Grow(p.stages, 1)[:len(p.stages)+1] // which reuses the lists of earlier stretches
	p.options = append(p.options, option{held: held, cost: -bonus})
	p.stages[len(p.stages)-1].options = p.options[len(p.options)-1:]
}

// Option adds an option to the stage: a move that concerns only the stage's members.
func (p *Planner) Option(move Move, held [2]int32, bonus float64) {
	s, firstFeed := p.state, len(p.feeds)
	cost := s.PriceSingles(move)
	s.price = 0
	for _, k := range s.direct.pairs {
		s.runPairs(k, move)
	}
	s.runCounters(move)
	for i := range s.sums {
		s.runSums(&s.sums[i], move)
	}
	// What the owners' own sums were fed is taken out, and the rest is priced as usual.
	if g := &s.graph; len(g.heads) > 0 {
		for index := g.heads[0]; index != endOfList; index = g.nodes[index].next {
			if n := &g.nodes[index]; n.pending != 0 && s.Model.Graph.Notes[index].Site.Role == p.role {
				p.feeds = append(p.feeds, feed{p.touch(index, int32(len(p.stages)-1)), n.pending})
				n.pending = 0
			}
		}
	}
	s.propagate()
	p.ops = append(p.ops, move...)
	p.options = append(p.options, option{p.ops[len(p.ops)-len(move):], held, cost + s.price - bonus, p.feeds[firstFeed:]})
	own := &p.stages[len(p.stages)-1].options
	*own = p.options[len(p.options)-len(*own)-1:]
	s.Work += int64(len(p.feeds) - firstFeed)
}

// Best appends the cheapest plan that changes anything, of those that a beam of
// the given width finds. around holds each owner's members just before and just
// after the stretch, or -1. Plans that cost more than tolerance may be passed over.
func (p *Planner) Best(move Move, width int, tolerance float64, around [2][2]int32) Move {
	p.link(p.state, p.stages)
	p.plans, p.trail = append(p.plans[:0], plan{last: [2]int32{around[0][0], around[1][0]}, step: step{before: -1, stage: -1}}), p.trail[:0]
	p.values[0] = append(p.values[0][:0], make([]int64, p.slots)...)
	// A plan is hopeless once it is further behind keeping everything than all that could be gained.
	keeping, gains := p.plans[0], p.excess
	for _, stage := range p.stages {
		cheapest := slices.MinFunc(stage.options, func(a, b option) int { return cmp.Compare(a.cost, b.cost) })
		gains += stage.options[0].cost - cheapest.cost + math.Abs(p.follow(&keeping, stage.options[0].held))
	}
	gains += math.Abs(p.follow(&keeping, [2]int32{around[0][1], around[1][1]})) + tolerance
	keeping = p.plans[0]
	for at, stage := range p.stages {
		keeping.cost += stage.options[0].cost + p.follow(&keeping, stage.options[0].held)
		p.expand(int32(at), keeping.cost+gains)
		if len(p.children) > width {
			p.stratify(&p.stages[at])
			selectBest(p.children, width)
			p.children = p.children[:width]
		}
		p.plans, p.children, p.values = p.children, p.plans, [2][]int64{p.values[1], p.values[0]}
	}
	best, least := step{stage: -1}, math.Inf(1)
	for i := range p.plans {
		plan := &p.plans[i]
		if cost := plan.cost + p.follow(plan, [2]int32{around[0][1], around[1][1]}); plan.changed && cost < least {
			best, least = plan.step, cost
		}
	}
	for ; best.stage >= 0; best = p.trail[best.before] {
		move = append(move, p.stages[best.stage].options[best.option].ops...)
	}
	return move
}

// expand makes a child of each plan for each of a stage's options.
func (p *Planner) expand(at int32, limit float64) {
	stage, slots := &p.stages[at], p.slots
	p.children = p.children[:0]
	p.values[1] = slices.Grow(p.values[1][:0], len(p.plans)*len(stage.options)*slots)[:len(p.plans)*len(stage.options)*slots]
	clear(p.seen[:])
	for _, parent := range p.plans {
		before := int32(len(p.trail))
		p.trail = append(p.trail, parent.step)
		for i := range stage.options {
			option, child := &stage.options[i], parent
			child.step, child.values, child.changed = step{before, at, int32(i)}, int32(len(p.children)*slots), parent.changed || i > 0
			if child.cost += option.cost + p.follow(&child, option.held); child.cost > limit {
				continue
			}
			values := p.values[1][child.values:][:slots]
			copy(values, p.values[0][parent.values:])
			p.state.Work += int64(3 + len(stage.closing)/3 + len(stage.open)/4)
			for _, f := range option.feeds {
				p.add(&child, values, f.formula, f.change)
			}
			for _, index := range stage.closing {
				p.close(p.state, &child, values, index)
			}
			child.rank = child.cost
			for i := 0; i < len(stage.open) && child.rank <= limit; i++ {
				child.rank += p.bound(p.state, values, stage.open[i], at)
			}
			if child.rank <= limit {
				p.keep(child, values)
			}
		}
	}
	p.state.Work += int64(len(p.plans) * len(stage.options))
}

// keep adds a child, unless one with the same future is cheaper.
func (p *Planner) keep(child plan, values []int64) {
	key := child.hash + uint64(child.last[0])<<40 + uint64(child.last[1])<<20 + uint64(ir.Truth(child.changed).N)
	seen := &p.seen[key*goldenRatio>>32%seenSize]
	if *seen > 0 {
		if twin := &p.children[*seen-1]; twin.hash == child.hash && twin.last == child.last && twin.changed == child.changed {
			if child.cost < twin.cost {
				child.values = twin.values
				*twin = child
				copy(p.values[1][twin.values:], values)
			}
			return
		}
	}
	p.children = append(p.children, child)
	*seen = int32(len(p.children))
}

// follow lets each owner go on to a next member, and returns what its sequences charge for that.
func (p *Planner) follow(plan *plan, next [2]int32) (cost float64) {
	s := p.state
	k := p.sequence
	if k == nil {
		plan.last = [2]int32{}
		return 0
	}
	for i, owner := range p.owners {
		if next[i] < 0 {
			continue
		}
		if plan.last[i] >= 0 {
			for j, weight := range k.weights.at(owner, plan.last[i], next[i]) {
				cost += s.Weights[k.sinks[j][owner]] * float64(weight)
			}
		}
		plan.last[i] = next[i]
	}
	return cost
}

// selectBest puts the n plans of the least rank first.
func selectBest(plans []plan, n int) {
	for low, high := 0, len(plans)-1; low < high; {
		pivot, i, j := plans[(low+high)/2].rank, low, high
		for i <= j {
			for plans[i].rank < pivot {
				i++
			}
			for plans[j].rank > pivot {
				j--
			}
			if i <= j {
				plans[i], plans[j] = plans[j], plans[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case n <= j:
			high = j
		case n >= i:
			low = i
		default:
			return
		}
	}
}

const (
	// A total that stays open for longTotal stages or more sorts plans into strata, by a hash.
	longTotal, strata = 12, 128
	// strataShare is how far a plan is ranked within its stratum, and not against all.
	strataShare = 0.9
)

// stratify ranks each child mainly against those that have used as much of the
// totals that stay open longest. Plans that spend such a total early would else
// crowd out those that save it for later.
func (p *Planner) stratify(stage *stage) {
	var least [strata]float64
	for i := range least {
		least[i] = math.Inf(1)
	}
	for i := range p.children {
		child, key := &p.children[i], uint64(0)
		for _, index := range stage.open {
			if f := &p.list[index]; f.closes-f.opens >= longTotal {
				key = (key + uint64(p.values[1][child.values+f.slot])) * goldenRatio
				key ^= key >> 29
			}
		}
		child.stratum = uint8(key * goldenRatio >> 32 % strata)
		least[child.stratum] = min(least[child.stratum], child.rank)
	}
	for i := range p.children {
		p.children[i].rank -= strataShare * least[p.children[i].stratum]
	}
}
