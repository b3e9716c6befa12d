package state

import (
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
)

// formulas are the graph's nodes that a Planner's options can reach. A plan holds
// the change of a formula's input from the stage at which that first changes to the
// stage after which it is final. Then the formula is closed: it is charged for,
// and passes its change on.
type formulas struct {
	list    []formula
	indexOf []int32    // by node: its place in list, plus 1
	excess  float64    // what they now cost over their least
	slots   [spans]int // the most that are open at once
	totals  []int32    // the long ones that get a multiplier

	order   []int32
	free    [spans][]int32
	reaches []reach
}

// A span says whether a formula is part of a network's states or is followed through it.
type span uint8

const (
	short span = iota
	long       // it stays open for longTotal stages or more, or depends on one that does
	spans
)

// longTotal lets the windows of a week or so be short, whose states are few.
const longTotal = 10

type formula struct {
	node          int32
	opens, closes int32 // stages
	slot          int32
	span          span
	relayed       bool // a long formula feeds it

	// For the bound on what it will cost: the nodes with an account that it alone
	// feeds, and the change of its input under which they and it cost least, less the multiplier's part.
	followers []lift.Edge
	ideal     int64
	reaches   []reach // by stage
	costs     [4]struct {
		change int64
		cost   float64
	} // the latest results of costOf

	total      reach   // of all the stages
	level      reach   // the changes around ideal that cost the same, if nothing else depends on it
	unit       float64 // the most that one stage changes it by
	multiplier float64
	used       int64 // its change along the cheapest way
}

// A reach is by how much the stages after one can change an input.
type reach struct{ low, high int64 }

// maxFanOut is the most edges that a change is passed along. A node with more is a
// total over many owners, which a trade between two of them hardly moves.
const maxFanOut = 16

func (f *formulas) clear() {
	for _, formula := range f.list {
		f.indexOf[formula.node] = 0
	}
	f.list, f.totals, f.excess = f.list[:0], f.totals[:0], 0
}

// touch notes that a node's input changes at a stage, and returns its index.
func (f *formulas) touch(node, stage int32) int32 {
	if f.indexOf[node] == 0 {
		f.list = slices.Grow(f.list, 1)[:len(f.list)+1]
		own := &f.list[len(f.list)-1]
		*own = formula{node: node, opens: stage, closes: stage, followers: own.followers[:0]}
		f.indexOf[node] = int32(len(f.list))
	}
	index := f.indexOf[node] - 1
	f.list[index].opens, f.list[index].closes = min(f.list[index].opens, stage), max(f.list[index].closes, stage)
	return index
}

func (g *graph) edgesOf(n *node) []lift.Edge {
	if n.to-n.from > maxFanOut {
		return nil
	}
	return g.edges[n.from:n.to]
}

// link adds the nodes that follow from those that the options feed, and tells each stage which of them it closes.
func (f *formulas) link(s *State, stages []stage, options []option) {
	g := &s.graph
	for i := int32(0); int(i) < len(f.list); i++ { // the list grows meanwhile
		f.spread(g, i, false)
	}
	f.order = f.order[:0]
	for _, formula := range f.list {
		f.order = append(f.order, formula.node)
	}
	slices.Sort(f.order) // every edge leads to a later node
	for i, node := range f.order {
		f.order[i] = f.indexOf[node] - 1
		if own := &f.list[f.order[i]]; own.closes-own.opens >= longTotal {
			own.span, own.opens = long, 0
		}
		f.spread(g, f.order[i], true)
	}
	f.slots, f.free = [spans]int{}, [spans][]int32{f.free[short][:0], f.free[long][:0]}
	for at := range stages {
		stage := &stages[at]
		for span := range spans {
			stage.closing[span], stage.open[span] = stage.closing[span][:0], stage.open[span][:0]
		}
		for _, index := range f.order {
			own := &f.list[index]
			if free := &f.free[own.span]; int(own.opens) == at {
				if own.slot = int32(f.slots[own.span]); len(*free) > 0 {
					own.slot, *free = (*free)[len(*free)-1], (*free)[:len(*free)-1]
				} else {
					f.slots[own.span]++
				}
			}
			if int(own.closes) == at && g.nodes[own.node].join != lift.JoinSecond {
				stage.closing[own.span] = append(stage.closing[own.span], index)
			}
		}
		for _, index := range f.order {
			if own := &f.list[index]; int(own.closes) == at {
				f.free[own.span] = append(f.free[own.span], own.slot)
			}
		}
	}
	f.prepareBounds(s, stages, options)
	s.Work += int64(len(f.list) * (8 + len(stages)/2))
}

// spread lists the nodes that a formula feeds. Once all are listed and it is their
// turn in order, timed passes its stage of closing on to them as well.
func (f *formulas) spread(g *graph, index int32, timed bool) {
	n := &g.nodes[f.list[index].node]
	for _, edge := range g.edgesOf(n) {
		first, last := edge.Node, edge.Node
		switch g.nodes[edge.Node].join {
		case lift.JoinNone:
		case lift.JoinSecond:
			first--
		default:
			last++
		}
		for node := first; node <= last && !g.nodes[first].muted; node++ {
			if isNew := f.indexOf[node] == 0; timed {
				if next := &f.list[f.touch(node, f.list[index].closes)]; f.list[index].span == long {
					next.span, next.relayed = long, true
				}
			} else if isNew {
				own := &f.list[f.touch(node, 0)]
				own.opens, own.closes = math.MaxInt32, -1
			}
		}
	}
}

// prepareBounds gives a bound to each formula that stays open for a while and has a cost.
func (f *formulas) prepareBounds(s *State, stages []stage, options []option) {
	g := &s.graph
	f.reaches = append(f.reaches[:0], make([]reach, len(f.list)*len(stages))...)
	for index := range f.list {
		f.list[index].reaches = f.reaches[index*len(stages):][:len(stages)]
	}
	for at, stage := range stages {
		for _, option := range options[stage.from:stage.to] {
			for _, feed := range option.feeds {
				r := &f.list[feed.formula].reaches[at]
				r.low, r.high = min(r.low, feed.change), max(r.high, feed.change)
			}
		}
	}
	for _, index := range f.order {
		own, total := &f.list[index], reach{}
		for at, r := range slices.Backward(own.reaches) {
			own.reaches[at], total = total, reach{total.low + r.low, total.high + r.high}
			own.unit = max(own.unit, float64(r.high), -float64(r.low))
		}
		n := &g.nodes[own.node]
		if n.account >= 0 {
			f.excess += s.Excess(own.node)
		}
		low, high := g.functions[n.function].At(n.input+total.low)-n.output, g.functions[n.function].At(n.input+total.high)-n.output
		for _, edge := range g.edgesOf(n) {
			next := &g.nodes[edge.Node]
			if next.account >= 0 && next.join == lift.JoinNone && len(s.Model.Graph.Notes[edge.Node].Inputs) == 1 {
				own.followers = append(own.followers, edge)
			} else if other := f.indexOf[edge.Node]; other > 0 {
				r := &f.list[other-1].reaches[own.closes]
				r.low, r.high = r.low+min(0, edge.Coefficient*low, edge.Coefficient*high), r.high+max(0, edge.Coefficient*low, edge.Coefficient*high)
			}
		}
		if own.opens == own.closes || n.join != lift.JoinNone || own.costOf(s, total.low) == 0 && own.costOf(s, total.high) == 0 {
			continue
		}
		if own.total = total; own.span == long && !own.relayed {
			f.totals = append(f.totals, index)
		}
		if n.account < 0 || len(own.followers) > 0 || s.Excess(own.node) > 0 {
			own.findIdeal(s)
		}
		if own.span == short && len(own.followers) == len(g.edgesOf(n)) {
			own.findLevel(s)
		}
		for at := own.opens; at < own.closes; at++ {
			stages[at].open[own.span] = append(stages[at].open[own.span], index)
		}
	}
}

// findIdeal moves ideal to where the formula costs least, less the multiplier's
// part, and returns that. It takes the cost to be convex. Where it is not, the beam is only steered less well.
func (f *formula) findIdeal(s *State) (least float64) {
	least = f.costOf(s, f.ideal) - f.multiplier*float64(f.ideal)
	for stride := f.total.high - f.total.low; stride > 0; stride = (stride + 1) / 2 * min(stride-1, 1) {
		for _, change := range [...]int64{max(f.ideal-stride, f.total.low), min(f.ideal+stride, f.total.high)} {
			if cost := f.costOf(s, change) - f.multiplier*float64(change); cost < least {
				f.ideal, least = change, cost
			}
		}
	}
	return least
}

// findLevel looks for the changes next to ideal that cost the same. It goes no further than the counts in a short window do.
func (f *formula) findLevel(s *State) {
	cost := f.costOf(s, f.ideal)
	f.level = reach{f.ideal, f.ideal}
	for f.level.low > max(f.total.low, f.ideal-longTotal) && f.costOf(s, f.level.low-1) == cost {
		f.level.low--
	}
	for f.level.high < min(f.total.high, f.ideal+longTotal) && f.costOf(s, f.level.high+1) == cost {
		f.level.high++
	}
}

// costOf returns what a change of the input would cost in the formula's own account and its followers'.
func (f *formula) costOf(s *State, change int64) float64 {
	g := &s.graph
	n := &g.nodes[f.node]
	change = g.functions[n.function].At(n.input+change) - n.output
	cost := s.priceOf(n, change)
	for _, edge := range f.followers {
		next := &g.nodes[edge.Node]
		cost += s.priceOf(next, g.functions[next.function].At(next.input+edge.Coefficient*change)-next.output)
	}
	return cost
}

// bound returns the least that an open formula can come to cost after a stage, less the tolls on the way there.
func (f *formulas) bound(s *State, p *plan, values []int64, index, stage int32) float64 {
	own := &f.list[index]
	value, r := values[own.slot], own.reaches[stage]
	if value+r.low >= own.level.low && value+r.high < own.level.high {
		// Whatever follows, it costs the same. All such plans get one value, so that they merge.
		f.add(p, values, index, own.level.high-r.high-value)
	}
	change := min(max(own.ideal, value+r.low), value+r.high)
	toll := own.multiplier * float64(change-value)
	if change == 0 {
		return -toll
	}
	known := &own.costs[uint64(change)*goldenRatio>>62]
	if known.change != change {
		known.change, known.cost = change, own.costOf(s, change)
	}
	return known.cost - toll
}

func (f *formulas) add(p *plan, values []int64, index int32, change int64) {
	values[f.list[index].slot] += change
	factor := uint64(index+1) * goldenRatio
	p.hash += uint64(change) * (factor ^ factor>>29)
}

// take returns the change of a formula's input, and frees its slot.
func (f *formulas) take(p *plan, values []int64, index int32) int64 {
	change := values[f.list[index].slot]
	f.add(p, values, index, -change)
	return change
}
