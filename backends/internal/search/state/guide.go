package state

import "asgc/backends/internal/model/lift"

// Retarget sets the thresholds of the guides from a level on: for a spread to the mean
// of its values, and for a maximum a little below the greatest.
func (s *State) Retarget(level int) {
	const margin = 3 // the threshold lies this part of the way from the greatest to the mean
	for _, guide := range s.Model.Guides {
		if guide.Peaks == nil || guide.Level < level {
			continue
		}
		greatest, mean := s.heights(guide)
		if guide.Kind == lift.GuideMaximum {
			s.raiseThreshold(guide, greatest-max(int64(len(guide.Nodes)), (greatest-mean)/margin))
		} else {
			s.raiseThreshold(guide, mean)
		}
	}
}

// Hold sets the threshold of a maximum's guide to the greatest value, so that the guide charges for each that
// passes it.
func (s *State) Hold(guide lift.Guide) {
	greatest, _ := s.heights(guide)
	s.raiseThreshold(guide, greatest)
}

// heights returns the greatest and the mean of a guide's values, over its threshold.
func (s *State) heights(guide lift.Guide) (greatest, mean int64) {
	greatest, total := s.Input(guide.Nodes[0]), int64(0)
	for _, node := range guide.Nodes {
		greatest, total = max(greatest, s.Input(node)), total+s.Input(node)
	}
	return greatest, total / int64(len(guide.Nodes))
}

func (s *State) raiseThreshold(guide lift.Guide, by int64) {
	s.keep(true)
	for _, node := range guide.Nodes {
		s.graph.feed(node, -by)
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
