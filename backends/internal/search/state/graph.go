package state

import (
	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/cacheline"
)

// A node fills one cache line.
type node struct {
	lift.Node
	input, pending, output int64
	next                   int32 // in its depth's list of nodes to look at, or idle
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
}

// startGraph works out every node while nothing feeds any.
func (s *State) startGraph() {
	from, g := &s.Model.Graph, &s.graph
	*g = graph{make([]node, len(from.Nodes)), cacheline.Slice[int32](from.Depth), from.Edges, from.Functions}
	for i := range g.heads {
		g.heads[i] = endOfList
	}
	for i := range g.nodes {
		g.nodes[i] = node{Node: from.Nodes[i], input: from.Notes[i].Offset, next: idle}
	}
	for i := range g.nodes {
		n := &g.nodes[i]
		switch n.Join {
		case lift.JoinSecond:
			continue
		case lift.JoinNone:
			n.output = g.functions[n.Function].At(n.input)
		default:
			n.output = g.functions[n.Function].At(n.Join.Apply(n.input, g.nodes[i+1].input))
		}
		if n.Account >= 0 {
			s.book(n.Account, n.Coefficient*n.output)
		}
		for _, edge := range g.edges[n.From:n.To] {
			g.nodes[edge.Node].input += edge.Coefficient * n.output
		}
	}
}

// Output returns the present output of a node.
func (s *State) Output(node int32) int64 { return s.graph.nodes[node].output }

// Input returns the present input of a node.
func (s *State) Input(node int32) int64 { return s.graph.nodes[node].input }

// Marginal returns what a change of a node's input would cost in the node's own
// account, leaving out the nodes that it feeds.
func (s *State) Marginal(node int32, change int64) float64 {
	n := &s.graph.nodes[node]
	if n.Account < 0 {
		return 0
	}
	return s.Weights[n.Account] * float64(n.Coefficient*(s.graph.functions[n.Function].At(n.input+change)-n.output))
}

// feed adds to a node's input for the move in hand.
func (g *graph) feed(index int32, change int64) {
	n := &g.nodes[index]
	n.pending += change
	if n.next == idle {
		n.next, g.heads[n.Depth] = g.heads[n.Depth], index
	}
}

// propagate passes on what was fed, shallowest first, so that each node is
// worked out once and only from final inputs.
func (s *State) propagate() {
	g := &s.graph
	for depth, index := range g.heads {
		g.heads[depth] = endOfList
		for index != endOfList {
			n, at := &g.nodes[index], index
			index, n.next = n.next, idle
			if s.Work++; n.pending == 0 {
				continue
			}
			var input int64
			if n.Join == lift.JoinNone {
				input = n.take(s.keeping)
			} else {
				n, input = s.join(at)
			}
			change := g.functions[n.Function].At(input) - n.output
			if change == 0 {
				continue
			}
			if s.keeping {
				n.output += change
			}
			if n.Account >= 0 {
				s.charge(n.Account, n.Coefficient*change)
			}
			for _, edge := range g.edges[n.From:n.To] {
				g.feed(edge.Node, edge.Coefficient*change)
			}
		}
	}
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
	if nodes[index].Join == lift.JoinSecond {
		index--
	}
	n := &nodes[index]
	return n, n.Join.Apply(n.take(s.keeping), nodes[index+1].take(s.keeping))
}
