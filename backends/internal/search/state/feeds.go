package state

import "asgc/backends/internal/model/lift"

// intercept runs the sums, and offers what each is fed to a function. What that does not take is passed on.
func (s *State) intercept(move Move, takes func(node int32, change int64) bool) {
	for i := range s.sums {
		s.runSums(&s.sums[i], move)
	}
	for _, index := range s.graph.heads {
		for ; index != endOfList; index = s.graph.nodes[index].next {
			if n := &s.graph.nodes[index]; n.pending != 0 && takes(index, n.pending) {
				n.pending = 0
			}
		}
	}
	s.propagate()
}

// Feeds appends what a move adds to the inputs of the sums that tie the owners of
// a role to each other: all those that are not over one such owner's own set.
func (s *State) Feeds(feeds []lift.Edge, move Move, role lift.Role) []lift.Edge {
	s.graph.skipping = false // the answer must not depend on the weights
	s.intercept(move, func(node int32, change int64) bool {
		if s.Model.Graph.Notes[node].Site.Role != role {
			feeds = append(feeds, lift.Edge{Node: node, Coefficient: change})
		}
		return true
	})
	s.graph.skipping = true
	return feeds
}

// PriceFeed returns the price of changing one node's input and nothing else.
func (s *State) PriceFeed(node int32, change int64) float64 {
	s.price = 0
	s.graph.feed(node, change)
	s.propagate()
	return s.price
}
