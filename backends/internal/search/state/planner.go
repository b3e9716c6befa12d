package state

import (
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
)

// A Planner finds a cheap way to change a stretch of one or two owners' sets, as a
// shortest path over the values that the kernels hold for those owners.
//
// The stretch is cut into stages in the members' order, each with a few options.
// Sums over the owners' members, the formulas on those, and sequences are followed
// exactly from stage to stage. Everything else is priced for each option by
// itself, so the result has to be priced again.
//
// It works in three steps. What looks back only a few stages has few states, and
// becomes a network. Totals over many stages get Lagrange multipliers, which give
// each junction of the network a bound on the cost to come. Then a beam search
// follows the totals through the network, by that bound.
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
	neighbours [2]neighbourTable // by owner
	network
	beam
	trail       []step
	multipliers []float64 // by node: the best so far, from which the next stretch starts
}

// A stage lists, for each span, the formulas whose inputs are final after it, in
// order, and those that have a bound and are not.
type stage struct {
	from, to      int32 // its options
	least         int32 // of the members that the first owner may hold
	closing, open [spans][]int32
}

func (s *stage) offer(held [2]int32) {
	if held[0] >= 0 {
		s.least = min(s.least, held[0])
	}
}

type option struct {
	ops   Move
	held  [2]int32 // what each owner then holds in this stage, or -1
	cost  float64
	toll  float64 // what its feeds cost at the multipliers
	feeds []feed
}

// A feed is a change of a formula's input.
type feed struct {
	formula int32
	change  int64
}

// NewPlanner returns a planner on a state.
func NewPlanner(s *State) *Planner {
	return &Planner{state: s, multipliers: make([]float64, len(s.graph.nodes)), formulas: formulas{indexOf: make([]int32, len(s.graph.nodes))}}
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
	own := &p.stages[len(p.stages)-1]
	own.from, own.to, own.least = int32(len(p.options)-1), int32(len(p.options)), math.MaxInt32
	own.offer(held)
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
	p.options = append(p.options, option{ops: p.ops[len(p.ops)-len(move):], held: held, cost: cost + s.price - bonus, feeds: p.feeds[firstFeed:]})
	own := &p.stages[len(p.stages)-1]
	own.to++
	own.offer(held)
	s.Work += int64(len(p.feeds) - firstFeed)
}

// leastJunctions is the least width of the network. Nothing but the cost so far
// says which junctions matter, so it should hold all of one owner's.
const leastJunctions = 64

// Best appends the cheapest plan that changes anything, of those that beams of
// the given width find. around holds each owner's members just before and just
// after the stretch, or -1. Plans that cost more than tolerance may be passed over.
func (p *Planner) Best(move Move, width int, tolerance float64, around [2][2]int32) Move {
	if len(p.stages) == 0 {
		return move
	}
	p.link(p.state, p.stages, p.options)
	keeping := p.lay(max(width, leastJunctions), tolerance, around)
	limit := keeping + tolerance + p.excess
	if p.weighTotals(keeping+tolerance) > limit {
		return move
	}
	for at := p.search(width, limit); at.option >= 0; at = p.trail[at.before] {
		move = append(move, p.options[at.option].ops...)
	}
	return move
}
