package state

// Retarget sets each guide's threshold a little below the greatest of its values.
func (s *State) Retarget() {
	s.keeping = true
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
	s.keeping = false
}
