package search

import (
	"math"

	"asgc/backends/internal/search/cooling"
)

const (
	// In a blend, a typical change of one level weighs as much as blendRatio of the next.
	// That is enough to settle it first, and little enough for the next to shape it too.
	blendRatio = 3
	// mostBlended is the most levels in a blend. More would span too many temperatures.
	mostBlended = 4
	// A blend takes this share of a pass. The rest wins back what the higher levels gave up to the lower.
	blendShare = 0.7
	// One long pass in so many has no blend, since a level on its own falls faster.
	unblended = 5
)

// eachLevel shares a budget among the levels, highest first, and calls improve
// for each with the weights set for it. Each goes on from the best of the last.
//
// That alone settles each level with no regard for the next, which then cannot move.
// So a long pass, which is one with standIn, mostly improves a blend of the levels first.
func (w *worker) eachLevel(budget *cooling.Budget, standIn bool, improve func(level int, budget *cooling.Budget)) {
	levels := max(1, w.team.model.Levels())
	if standIn && levels > w.firstLevel+1 && !w.isSettled(levels-2) && w.team.method.Kind == Tabu && !w.random.OneIn(unblended) {
		first := w.firstBlended()
		w.aimAtBlend(first, min(first+mostBlended, levels)-1)
		improve(levels+first, budget.Share(blendShare)) // a blend has temperatures of its own
		if w.resume() {
			w.polish(endless, false, budget)
		}
		return
	}
	for level := w.firstLevel; level < levels; level++ {
		if budget.Done() || w.isSettled(level) {
			continue
		}
		if level > 0 && !w.resume() {
			return
		}
		w.aimAt(level, standIn)
		improve(level, budget.Share(1/float64(levels-level)))
	}
}

// firstBlended returns the first level of a blend. Where there are too many, it leaves out some that are proved.
func (w *worker) firstBlended() int {
	first, best := w.firstLevel, w.best
	for first+mostBlended < len(best.costs) && best.valid() && best.costs[first] == w.enough[first] {
		first++
	}
	return first
}

// aimAtBlend sets the weights for improving some levels at once. The last has weight 1.
func (w *worker) aimAtBlend(first, last int) {
	p, m, s := &w.penalties, w.team.model, w.state
	p.aimed = false
	w.aimAt(last, true)
	p.limits, p.aimed, p.scale = p.limits[:first], false, math.Pow(blendRatio, float64(last-first))
	defer s.UseGuides(true)
	defer p.holdMaxima()
	for account := range s.Weights {
		if account < first || m.IsRule(account) {
			s.Weights[account] *= p.scale
		} else if account < last {
			s.Weights[account] *= math.Pow(blendRatio, float64(last-account))
		}
	}
	for _, guide := range m.Guides {
		if guide.Level >= first && guide.Level < last {
			s.Weights[guide.Account] = w.guideWeight(guide, true) * s.Weights[guide.Level]
		}
	}
}
