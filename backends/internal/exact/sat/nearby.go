package sat

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"asgc/backends/internal/exact/linear"
	"asgc/backends/internal/model/symmetry"
	"asgc/compile/ir"
)

// neighbourhoods makes probes easy by keeping most of the best answer. Each
// frees the pairs of some groups, or of some items, drawn at random.
type neighbourhoods struct {
	*prober // its formula allows mirror images, which a small change often leads to
	pairs   []symmetry.Pair
	random  *rand.Rand
	share   [2]float64 // for each side, the share of its entities to free
}

func (n *neighbourhoods) prepare(ctx context.Context, exact *prober) (err error) {
	if n.prober != nil {
		return nil
	}
	if n.prober = exact; exact.form.BreaksSymmetry() {
		if n.prober, err = newProber(ctx, exact.job, exact.solver, true); err != nil {
			return err
		}
	}
	n.pairs, n.random, n.share = n.form.Pairs(), rand.New(rand.NewPCG(exact.job.Seed, 0)), [2]float64{0.2, 0.2}
	return nil
}

// improveNearby probes neighbourhoods until they have brought nothing for a while.
func (s *search) improveNearby(ctx context.Context) error {
	n := &s.nearby
	if err := n.prepare(ctx, s.exact); err != nil {
		return err
	}
	if err := n.holdAbove(s.level); err != nil {
		return err
	}
	for improved := true; improved && !s.proved(); {
		var err error
		if improved, err = s.improveOnce(ctx); err != nil {
			return err
		}
	}
	return nil
}

// improveOnce reports whether the best answer got better in the time allowed.
func (s *search) improveOnce(ctx context.Context) (bool, error) {
	n := &s.nearby
	defer n.formula.Rewind(n.formula.Size())
	best, most := s.board.Standing().Best, s.board.Standing().Best.Costs[s.level]-1
	if err := n.limit(s.level, most); err != nil {
		return false, err
	}
	limited, settled := n.formula.Size(), s.settles(most)
	for began := time.Now(); time.Since(began) < 2*s.patience; {
		side := ir.Side(n.random.IntN(2))
		n.keepAllBut(side, best.Assignment)
		result, err := n.probe(ctx, s.first/16, settled)
		switch n.formula.Rewind(limited); {
		case err != nil:
			return false, err
		case settled(s.board.Standing()):
			return true, nil
		case result == refuted:
			n.share[side] = min(n.share[side]*1.05, 0.9)
		default:
			n.share[side] = max(n.share[side]*0.75, 0.001)
		}
	}
	return false, nil
}

// keepAllBut fixes every pair as it is in a, except those of some entities on one side.
func (n *neighbourhoods) keepAllBut(side ir.Side, a ir.Assignment) {
	// Assigns to the same type of group free the same groups.
	free := map[*ir.Entity][]bool{}
	for v, pair := range n.pairs {
		entity := n.job.Model.Assigns[pair.Assign].Roles[side].Owner
		if free[entity] == nil {
			free[entity] = n.draw(entity.Len(), n.share[side])
		}
		if free[entity][[2]int{ir.ItemSide: pair.Item, ir.GroupSide: pair.Group}[side]] {
			continue
		}
		lit := n.encoding.Lit(linear.Var(v))
		if _, holds := slices.BinarySearch(a[pair.Assign][pair.Group], int32(pair.Item)); !holds {
			lit = -lit
		}
		n.formula.Add(lit)
	}
}

// draw marks a share of count things, and at least two if there are that many.
func (n *neighbourhoods) draw(count int, share float64) []bool {
	marks := make([]bool, count)
	for _, i := range n.random.Perm(count)[:min(count, max(2, int(math.Round(share*float64(count)))))] {
		marks[i] = true
	}
	return marks
}
