package state

// Retarget sets each guide's threshold a little below the greatest of its values.
func (s *State) Retarget() {
	s.keep(true)
	for _, guide := range s.Model.Guides {
		greatest, mean := s.Input(guide.Nodes[0]), 0.0
		for _, node := range guide.Nodes {
			greatest, mean = max(greatest, s.Input(node)), mean+float64(s.Input(node))/float64(len(guide.Nodes))
		}
		margin := max(1, int64(float64(greatest)-mean)/3)
		for _, node := range guide.Nodes {
			s.graph.feed(node, margin-greatest)
		}
	}
	s.propagate()
	s.keep(false)
}

// Stress says whether guides stand in for their maxima in prices, which saves
// working those out, or only add to them. It calls Reweigh.
func (s *State) Stress(standIn bool) {
	for _, guide := range s.Model.Guides {
		if *s.Emphasis(guide.Peak) = 1; standIn && s.Weights[guide.Account] > 0 {
			*s.Emphasis(guide.Peak) = 0
		}
	}
	s.Reweigh()
}
