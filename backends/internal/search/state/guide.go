package state

import "asgc/backends/internal/model/lift"

// Retarget sets each guide's threshold: for a spread to the mean of its values,
// and for a maximum a little below the greatest.
func (s *State) Retarget() {
	const margin = 3 // the threshold lies this part of the way from the greatest to the mean
	s.keep(true)
	for _, guide := range s.Model.Guides {
		if guide.Peaks == nil {
			continue
		}
		greatest, total, count := s.Input(guide.Nodes[0]), int64(0), int64(len(guide.Nodes))
		for _, node := range guide.Nodes {
			greatest, total = max(greatest, s.Input(node)), total+s.Input(node)
		}
		threshold := total / count
		if guide.Kind == lift.GuideMaximum {
			threshold = greatest - max(count, (greatest-threshold)/margin)
		}
		for _, node := range guide.Nodes {
			s.graph.feed(node, -threshold)
		}
	}
	s.propagate()
	s.keep(false)
}

// UseGuides says whether guides stand in for their spreads in prices, which saves
// working those out, or only add to them. It calls Reweigh.
func (s *State) UseGuides(standIn bool) {
	for _, guide := range s.Model.Guides {
		for _, peak := range guide.Peaks {
			if *s.Emphasis(peak) = 1; standIn && guide.Kind == lift.GuideSpread && s.Weights[guide.Account] > 0 {
				*s.Emphasis(peak) = 0
			}
		}
	}
	s.Reweigh()
}

// GuideWeight returns the weight that suits a guide's account as things stand.
func (s *State) GuideWeight(guide lift.Guide) float64 {
	if guide.Kind != lift.GuideLoads {
		return guide.Weight
	}
	full := int64(1)
	for _, node := range guide.Nodes {
		full = max(full, s.Output(node))
	}
	return guide.Weight / float64(full)
}
