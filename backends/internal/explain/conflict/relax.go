package conflict

import (
	"context"
	"slices"
	"time"

	"asgc/backends/internal/exact/mip/highs"
	"asgc/backends/internal/explain/counting"
	"asgc/backends/internal/model/variant"
	"asgc/compile/ir"
)

const (
	// onTheWay is the most time for a small model in which only some parts may
	// break. A proof about that one would settle nothing.
	onTheWay = time.Second
	// polishing is the most time that is spent on the goals of a relaxed assignment.
	polishing = 400 * time.Millisecond
)

// A Relaxation is an assignment that breaks little.
type Relaxation struct {
	Assignment ir.Assignment
	Damage     int64 // as variant.Soften counts it
	Smallest   bool  // proved: no assignment does less

	soft []variant.Part
}

// Relax looks for the assignment that does least damage, until the deadline of
// ctx, which must have one. It returns nil if it finds none. Between equals it
// prefers to break rules rather than sizes, which are mostly facts.
func (s Solvers) Relax(ctx context.Context, m *ir.Model, conflicts []*Conflict) (*Relaxation, error) {
	defer highs.KeepWarm()()
	floor := int64(1)
	var blamed []variant.Part
	for _, c := range conflicts {
		if blamed = variant.Union(m, blamed, c.Parts); c.Proof != nil {
			floor = max(floor, c.Proof.Deficit())
		}
	}
	var best *Relaxation
	tries := choices(m, blamed)
	for i, soft := range tries {
		q := question{model: variant.Soften(m, soft, false), floor: floor, patience: share(ctx, len(tries)-i)}
		if counting.Check(ctx, q.model, variant.Parts(q.model)) != nil {
			continue
		}
		_, affordable := size(q.model)
		if affordable && i < len(tries)-1 {
			q.patience = min(q.patience, onTheWay)
		}
		if best != nil {
			if !affordable {
				break // a search does no better for being given more freedom
			}
			q.start = best.Assignment
		}
		standing, err := s.race(ctx, q)
		if err != nil {
			return best, err
		}
		if found := standing.Best; found != nil && (best == nil || found.Costs[0] < best.Damage) {
			best = &Relaxation{Assignment: found.Assignment, Damage: found.Costs[0], soft: soft}
		}
		if i == len(tries)-1 {
			floor = standing.Bounds[0]
		}
		if best != nil && best.Damage <= floor {
			best.Smallest = true
			break
		}
	}
	if best == nil || len(m.Levels) == 0 {
		return best, nil
	}
	return best, s.polish(ctx, m, best)
}

// choices returns ever wider sets of parts to soften. The last is all of them.
func choices(m *ir.Model, blamed []variant.Part) [][]variant.Part {
	rules := func(parts []variant.Part) []variant.Part {
		return slices.DeleteFunc(slices.Clone(parts), func(p variant.Part) bool { return p.Rule == nil })
	}
	all := variant.Parts(m)
	tries := [][]variant.Part{rules(blamed), rules(all), blamed, all}
	if len(tries[0]) == 0 {
		tries = tries[2:]
	}
	return slices.CompactFunc(tries, func(a, b []variant.Part) bool {
		return slices.EqualFunc(a, b, func(p, q variant.Part) bool { return p.Requirement == q.Requirement && len(p.Cases) == len(q.Cases) })
	})
}

// share returns one of n equal parts of the time that is left.
func share(ctx context.Context, n int) time.Duration {
	deadline, _ := ctx.Deadline()
	return time.Until(deadline) / time.Duration(n)
}

// polish improves a relaxed assignment's goals, at no more damage.
func (s Solvers) polish(ctx context.Context, m *ir.Model, r *Relaxation) error {
	q := question{model: variant.Soften(m, r.soft, true), start: r.Assignment, patience: polishing}
	standing, err := Solvers{Search: s.Search, Seed: s.Seed}.race(ctx, q)
	if found := standing.Best; err == nil && found != nil && found.Costs[0] <= r.Damage {
		r.Assignment, r.Damage = found.Assignment, found.Costs[0]
	}
	return err
}
