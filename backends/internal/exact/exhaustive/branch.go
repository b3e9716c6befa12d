package exhaustive

import "math"

// branch chooses a pair and the value to try first. It puts a member into the
// most pressing quota; with every quota met, it decides the first open pair.
// It reports false if it has narrowed the circuit instead.
func (s *search) branch(firstOpen int32) (pair wire, value int64, ok bool) {
	pair = wire{gate: firstOpen, scale: 1}
	if s.filling = s.pressing(); s.filling == nil {
		in, inFits := s.try(pair, 1)
		if !inFits {
			s.narrow(pair, 0, 0)
			return pair, 0, false
		}
		if out, outFits := s.try(pair, 0); !outFits || in < out {
			value = 1
		}
		return pair, value, true
	}
	cheapest := math.Inf(1)
	for _, gate := range s.filling.pairs {
		if s.intervals[gate].fixed() || s.ctx.Err() != nil {
			continue
		}
		candidate := wire{gate: gate, scale: 1}
		if len(s.costs) == 0 {
			return candidate, 1, true
		}
		switch cost, fits := s.try(candidate, 1); {
		case !fits:
			if s.narrow(candidate, 0, 0); !s.propagate() {
				return pair, 0, false
			}
		case cost < cheapest:
			pair, cheapest, ok = candidate, cost, true
		}
	}
	return pair, 1, ok && !s.interval(pair).fixed()
}

// try looks one decision ahead. It estimates the cost, and reports false at a dead end.
func (s *search) try(pair wire, value int64) (estimate float64, fits bool) {
	defer s.undo(len(s.trail))
	s.narrow(pair, value, value)
	if fits = s.propagate(); fits && len(s.costs) > 0 {
		estimate = float64(s.interval(s.costs[s.level]).low)
	}
	return estimate, fits
}

// pressing returns the unmet quota with the fewest ways left for its number of failures, or nil.
func (s *search) pressing() *quota {
	var chosen *quota
	fewest := math.Inf(1)
	for i := range s.quotas {
		q := &s.quotas[i]
		needed, open := s.interval(q.count).low, int64(0)
		if needed == 0 {
			continue
		}
		for _, gate := range q.pairs {
			needed -= s.intervals[gate].low
			open += s.intervals[gate].high - s.intervals[gate].low
		}
		if ways := float64(open-needed+1) / float64(q.failures+1); needed > 0 && open > 0 && ways < fewest {
			chosen, fewest = q, ways
		}
	}
	return chosen
}

// blame counts a dead end against the quota of the last decision.
func (s *search) blame() {
	if s.filling != nil {
		s.filling.failures++
	}
}
