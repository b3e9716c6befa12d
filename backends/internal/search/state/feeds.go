package state

import "asgc/backends/internal/model/lift"

// Feeds appends what a move adds to the inputs of the sums that tie the owners of
// a role to each other: all those that are not over one such owner's own set.
func (s *State) Feeds(feeds []lift.Edge, move Move, role lift.Role) []lift.Edge {
	g := &s.graph
	g.skipping = false // the answer must not depend on the weights
	for i := range s.sums {
		s.runSums(&s.sums[i], move)
	}
	g.skipping = true
	for _, index := range g.heads {
		for ; index != endOfList; index = g.nodes[index].next {
			n := &g.nodes[index]
			if n.pending != 0 && s.Model.Graph.Notes[index].Site.Role != role {
				feeds = append(feeds, lift.Edge{Node: index, Coefficient: n.pending})
			}
			n.pending = 0
		}
	}
	s.propagate()
	return feeds
}

// PriceFeed returns the price of changing one node's input and nothing else.
func (s *State) PriceFeed(node int32, change int64) float64 {
	s.price = 0
	s.graph.feed(node, change)
	s.propagate()
	return s.price
}
