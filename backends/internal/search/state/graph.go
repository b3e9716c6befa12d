package state

import (
	"cmp"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/cacheline"
	"asgc/compile/ir"
)

// A node is a lift.Node with its values. It fills one cache line.
type node struct {
	input, pending, output, coefficient int64
	account, function, from, to, depth  int32
	next                                int32   // in its depth's list of nodes to look at, or idle
	emphasis                            float32 // multiplies its account's weight
	join                                lift.Join
	muted                               bool // nothing with a weight depends on it
}

const (
	endOfList = -1
	idle      = -2
)

type graph struct {
	nodes     []node
	heads     []int32 // by depth
	edges     []lift.Edge
	functions []lift.Function
	goals     []int32 // the nodes that add to a goal or a guide
	skipping  bool    // muted nodes are not fed
}

// startGraph works out every node while nothing feeds any.
func (s *State) startGraph() {
	from, g := &s.Model.Graph, &s.graph
	*g = graph{nodes: make([]node, len(from.Nodes)), edges: from.Edges, functions: from.Functions}
	for i, n := range from.Nodes {
		g.nodes[i] = node{
			input: from.Notes[i].Offset, coefficient: n.Coefficient, account: n.Account, function: n.Function,
			from: n.From, to: n.To, depth: n.Depth, next: idle, emphasis: 1, join: n.Join,
		}
		if n.Account >= 0 && !s.Model.IsRule(int(n.Account)) {
			g.goals = append(g.goals, int32(i))
		}
	}
	g.deferSlowNodes(from)
	for i := range g.nodes {
		n := &g.nodes[i]
		switch n.join {
		case lift.JoinSecond:
			continue
		case lift.JoinNone:
			n.output = g.functions[n.function].At(n.input)
		default:
			n.output = g.functions[n.function].At(n.join.Apply(n.input, g.nodes[i+1].input))
		}
		if n.account >= 0 {
			s.book(n.account, n.coefficient*n.output)
		}
		for _, edge := range g.edges[n.from:n.to] {
			g.nodes[edge.Node].input += edge.Coefficient * n.output
		}
	}
}

// deferSlowNodes puts the nodes that depend on more than sums deeper than all the others.
func (g *graph) deferSlowNodes(from *lift.Graph) {
	deepest := int32(from.Depth - 1)
	isSlow := func(input lift.Edge) bool { return int(g.nodes[input.Node].depth) >= from.Depth }
	for i, note := range from.Notes {
		switch n := &g.nodes[i]; {
		case n.join == lift.JoinSecond:
			n.depth = g.nodes[i-1].depth
		case note.Inputs == nil && note.Members == nil, slices.ContainsFunc(note.Inputs, isSlow):
			n.depth += int32(from.Depth)
			deepest = max(deepest, n.depth)
		}
	}
	g.heads = cacheline.Slice[int32](int(deepest + 1))
	for i := range g.heads {
		g.heads[i] = endOfList
	}
}

// Output returns the present output of a node.
func (s *State) Output(node int32) int64 { return s.graph.nodes[node].output }

// Input returns the present input of a node.
func (s *State) Input(node int32) int64 { return s.graph.nodes[node].input }

// Slope returns 1 or -1 if a node's output rises or falls with its input, near
// where that is now or else further off, and 0 if that cannot be told.
func (s *State) Slope(node int32) int32 {
	n := &s.graph.nodes[node]
	if n.join != lift.JoinNone {
		return int32(ir.Truth(n.join == lift.JoinGreater).N)
	}
	const stride, farthest = 16, 1 << 16
	f := &s.graph.functions[n.function]
	for step := int64(1); step <= farthest; step *= stride {
		if slope := cmp.Compare(f.At(n.input+step), f.At(n.input-step)); slope != 0 {
			return int32(slope)
		}
	}
	return 0
}

// Excess returns by how much a node with an account costs more than its least.
func (s *State) Excess(node int32) float64 {
	n, note := &s.graph.nodes[node], &s.Model.Graph.Notes[node]
	weight := s.Weights[n.account] * float64(n.emphasis) * float64(n.coefficient)
	return weight*float64(n.output) - min(weight*note.Least, weight*note.Most)
}

// Emphasis returns the factor by which a node's cost counts in prices. It is 1 at
// first, and has no effect on the accounts. Like a weight, it may be set at any time.
func (s *State) Emphasis(node int32) *float32 { return &s.graph.nodes[node].emphasis }

// Reweigh finds the nodes on which nothing with a weight depends, and which
// pricing can therefore skip.
func (s *State) Reweigh() {
	g := &s.graph
	for i := len(g.nodes) - 1; i >= 0; i-- {
		n := &g.nodes[i]
		n.muted = n.account < 0 || s.Weights[n.account] == 0 || n.emphasis == 0
		for _, edge := range g.edges[n.from:n.to] {
			n.muted = n.muted && g.nodes[edge.Node].muted
		}
		if n.join != lift.JoinNone && n.join != lift.JoinSecond {
			g.nodes[i+1].muted = n.muted
		}
	}
	s.Work += int64(len(g.nodes))
}

// feed adds to a node's input for the move in hand.
func (g *graph) feed(index int32, change int64) {
	n := &g.nodes[index]
	if n.muted && g.skipping {
		return
	}
	if n.pending += change; n.next == idle {
		n.next, g.heads[n.depth] = g.heads[n.depth], index
	}
}

// propagate passes on what was fed, shallowest first, so that each node is
// worked out once and only from final inputs.
func (s *State) propagate() { s.propagateUpTo(len(s.graph.heads)) }

func (s *State) propagateUpTo(depths int) {
	g := &s.graph
	for depth, index := range g.heads[:depths] {
		g.heads[depth] = endOfList
		for index != endOfList {
			n, at := &g.nodes[index], index
			index, n.next = n.next, idle
			if s.Work++; n.pending == 0 {
				continue
			}
			var input int64
			if n.join == lift.JoinNone {
				input = n.take(s.keeping)
			} else {
				n, input = s.join(at)
			}
			change := g.functions[n.function].At(input) - n.output
			if change == 0 {
				continue
			}
			if s.price += s.priceOf(n, change); s.keeping {
				if n.output += change; n.account >= 0 {
					s.book(n.account, n.coefficient*change)
				}
			}
			for _, edge := range g.edges[n.from:n.to] {
				g.feed(edge.Node, edge.Coefficient*change)
			}
		}
	}
}

// discard forgets what was fed and has not been passed on.
func (g *graph) discard() {
	for depth, index := range g.heads {
		for g.heads[depth] = endOfList; index != endOfList; {
			n := &g.nodes[index]
			index, n.next, n.pending = n.next, idle, 0
		}
	}
}

// priceOf returns what a change of a node's output adds to a price.
func (s *State) priceOf(n *node, change int64) float64 {
	if n.account < 0 {
		return 0
	}
	return s.Weights[n.account] * float64(n.emphasis) * float64(n.coefficient*change)
}

// take returns the node's input under the move in hand.
func (n *node) take(keep bool) int64 {
	input := n.input + n.pending
	if n.pending = 0; keep {
		n.input = input
	}
	return input
}

// join combines the inputs of a joining node, given either half of it.
func (s *State) join(index int32) (*node, int64) {
	nodes := s.graph.nodes
	if nodes[index].join == lift.JoinSecond {
		index--
	}
	n := &nodes[index]
	return n, n.join.Apply(n.take(s.keeping), nodes[index+1].take(s.keeping))
}
