package search

import (
	"slices"

	"asgc/backends/internal/search/state"
)

// A breakout holds the weights that a tabu search has raised at local optima (Morris, 1993), so that they can fall
// back.
type breakout struct {
	state    *state.State
	first    []float64 // by account: its weight before it was raised, or 0
	accounts []int32
	nodes    []int32
	calls    int
}

func newBreakout(s *state.State) breakout {
	return breakout{state: s, first: make([]float64, len(s.Weights))}
}

const (
	// At a local optimum a broken rule's weight rises by ruleRise times its first value.
	// An account that pools many bindings rises more slowly, since it is nearly always broken.
	ruleRise, pooledRise = 0.3, 0.03
	// A goal's fault rises by goalRise, gently, because the goal is still to be minimised.
	goalRise = 0.01
	// All that have risen fall back by this fraction at each local optimum. That is done
	// once in fadeEvery times, since it visits them all.
	riseFade, fadeEvery = 0.002, 8
)

func (t *breakout) raiseAccount(account int) {
	s := t.state
	if t.first[account] == 0 {
		t.first[account], t.accounts = s.Weights[account], append(t.accounts, int32(account))
	}
	step := ruleRise
	if _, single := s.BreachOf(int32(account)); !single && s.Model.IsRule(account) {
		step = pooledRise
	}
	s.Weights[account] += step * t.first[account]
}

func (t *breakout) raiseNode(node int32) {
	emphasis := t.state.Emphasis(node)
	if *emphasis == 1 {
		t.nodes = append(t.nodes, node)
	}
	*emphasis += goalRise
}

// fade lets every raised weight fall back a little.
func (t *breakout) fade() {
	if t.calls++; t.calls%fadeEvery == 0 {
		t.keep(1 - fadeEvery*riseFade)
	}
}

// release gives every weight its first value.
func (t *breakout) release() { t.keep(0) }

// keep cuts what has been added to each weight down to a fraction.
func (t *breakout) keep(fraction float64) {
	const negligible = 0.001
	s := t.state
	s.Work += int64(len(t.accounts)+len(t.nodes)) / 2
	t.accounts = slices.DeleteFunc(t.accounts, func(account int32) bool {
		first := t.first[account]
		added := fraction * (s.Weights[account] - first)
		if added <= negligible*first {
			added, t.first[account] = 0, 0
		}
		s.Weights[account] = first + added
		return added == 0
	})
	t.nodes = slices.DeleteFunc(t.nodes, func(node int32) bool {
		emphasis := s.Emphasis(node)
		if *emphasis = 1 + float32(fraction)*(*emphasis-1); *emphasis <= 1+negligible {
			*emphasis = 1
		}
		return *emphasis == 1
	})
}
