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
	indexOf []int32 // by node: its place in list, plus 1
	excess  float64 // what they now cost over their least
	slots   int     // the most that are open at once

	order, free []int32 // scratch space
	reaches     []reach
}

type formula struct {
	node          int32
	opens, closes int32 // stages
	slot          int32

	// For the bound on what it will cost: the nodes with an account that it alone
	// feeds, and the change of its input under which they and it cost least.
	followers []lift.Edge
	ideal     int64
	reaches   []reach // by stage
	costs     [4]struct {
		change int64
		cost   float64
	} // the latest results of costOf

	total reach // of all the stages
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
	f.list, f.excess = f.list[:0], 0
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
		f.spread(g, f.order[i], true)
	}
	f.slots, f.free = 0, f.free[:0]
	for at := range stages {
		f.giveSlots(g, &stages[at], int32(at))
	}
	f.prepareBounds(s, stages, options)
	s.Work += int64(len(f.list) * (8 + len(stages)/2))
}

// giveSlots gives a slot to each formula that opens at a stage, and then frees the slots of those that it closes.
func (f *formulas) giveSlots(g *graph, s *stage, at int32) {
	s.closing, s.open = s.closing[:0], s.open[:0]
	for _, index := range f.order {
		if own := &f.list[index]; own.opens == at {
			if len(f.free) == 0 {
				f.free, f.slots = append(f.free, int32(f.slots)), f.slots+1
			}
			own.slot, f.free = f.free[len(f.free)-1], f.free[:len(f.free)-1]
		}
	}
	for _, index := range f.order {
		if own := &f.list[index]; own.closes == at {
			if f.free = append(f.free, own.slot); g.nodes[own.node].join != lift.JoinSecond {
				s.closing = append(s.closing, index)
			}
		}
	}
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
				f.touch(node, f.list[index].closes)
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
		own.total = total
		if n.account < 0 || len(own.followers) > 0 || s.Excess(own.node) > 0 {
			own.findIdeal(s)
		}
		for at := own.opens; at < own.closes; at++ {
			stages[at].open = append(stages[at].open, index)
		}
	}
}

// findIdeal moves ideal to where the formula costs least. It takes the cost to be
// convex. Where it is not, the beam is only steered less well.
func (f *formula) findIdeal(s *State) {
	least := 0.0
	for stride := f.total.high - f.total.low; stride > 0; stride = (stride + 1) / 2 * min(stride-1, 1) {
		for _, change := range [...]int64{max(f.ideal-stride, f.total.low), min(f.ideal+stride, f.total.high)} {
			if cost := f.costOf(s, change); cost < least {
				f.ideal, least = change, cost
			}
		}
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

// bound returns the least that an open formula can come to cost after a stage.
func (f *formulas) bound(s *State, values []int64, index, stage int32) float64 {
	own := &f.list[index]
	value, r := values[own.slot], own.reaches[stage]
	change := min(max(own.ideal, value+r.low), value+r.high)
	if change == 0 {
		return 0
	}
	known := &own.costs[uint64(change)*goldenRatio>>62]
	if known.change != change {
		known.change, known.cost = change, own.costOf(s, change)
	}
	return known.cost
}

func (f *formulas) add(p *plan, values []int64, index int32, change int64) {
	values[f.list[index].slot] += change
	factor := uint64(index+1) * goldenRatio
	p.hash += uint64(change) * (factor ^ factor>>29)
}

// release returns the change of a formula's input, and frees its slot.
func (f *formulas) release(p *plan, values []int64, index int32) int64 {
	change := values[f.list[index].slot]
	f.add(p, values, index, -change)
	return change
}

// close charges a plan for a formula whose input is final, and passes its change on.
func (f *formulas) close(s *State, p *plan, values []int64, index int32) {
	g, own := &s.graph, &f.list[index]
	n := &g.nodes[own.node]
	if values[own.slot] == 0 && n.join == lift.JoinNone {
		return
	}
	input := n.input + f.release(p, values, index)
	if n.join != lift.JoinNone {
		input = n.join.Apply(input, g.nodes[own.node+1].input+f.release(p, values, f.indexOf[own.node+1]-1))
	}
	change := g.functions[n.function].At(input) - n.output
	p.cost += s.priceOf(n, change)
	for _, edge := range g.edgesOf(n) {
		if next := f.indexOf[edge.Node] - 1; next >= 0 {
			f.add(p, values, next, edge.Coefficient*change)
		}
	}
}
