package columns

import (
	"math"
	"slices"
	"testing"

	"asgc/backends/internal/search/random"
)

func TestLowerHull(t *testing.T) {
	c := lowerHull([]float64{-2, -1, 0, 1, 2, 4}, []float64{90, 3, 0, 5, 2, 8}, 10)
	if !slices.Equal(c.slopes, []float64{-10, -3, 1, 3}) || !slices.Equal(c.ends[1:4], []float64{-1, 0, 2}) {
		t.Errorf("got %v", c)
	}
	if got := [...]float64{c.at(-3), c.at(1), c.at(5)}; got != [...]float64{23, 1, 11} {
		t.Errorf("got the values %v, want 23, 1 and 11", got)
	}
}

// A mix is the best one if its duals give a Lagrangian bound that equals its cost.
func TestMasterReachesItsDualBound(t *testing.T) {
	for seed := range uint64(200) {
		r := random.New(seed, 0)
		m := randomMaster(r)
		for fixed := range 3 {
			for m.improve() {
			}
			if cost, bound := costOfWeights(t, m), dualBound(m); math.Abs(cost-bound) > 1e-4 || math.Abs(cost-m.cost()) > 1e-4 {
				t.Fatalf("seed %d, %d fixed: got the cost %g, which the master puts at %g, and the bound %g", seed, fixed, cost, m.cost(), bound)
			}
			c := m.columns[r.Below(len(m.columns))]
			m.fixed[c.owner] = c
			m.reprice()
		}
	}
}

func randomMaster(r *random.Source) *master {
	owners, curves := 1+r.Below(6), make([]curve, 1+r.Below(12))
	for i := range curves {
		xs, ys := []float64{-9, -2, -1, 0, 1, 3, 9}, make([]float64, 7)
		for at := range xs {
			xs[at] += perturbation * r.Fraction()
			ys[at] = float64(r.Below(20)) + 4*math.Abs(xs[at])
		}
		curves[i] = lowerHull(xs, ys, 15)
	}
	var first []*column
	for owner := range owners {
		first = append(first, &column{owner: owner, norm: 1})
	}
	m := newMaster(first, curves, 1e4, new(int64))
	for range 40 {
		c := &column{owner: r.Below(int(owners)), cost: float64(r.Below(30) - 20), norm: 1}
		for tie := range int32(len(curves)) {
			if weight := r.Below(4) - 1; weight != 0 {
				c.entries = append(c.entries, entry{owners + tie, float64(weight)})
			}
		}
		m.columns = append(m.columns, c)
	}
	return m
}

// costOfWeights works out the cost from the weights of the columns alone, and checks that they are a mix.
func costOfWeights(t *testing.T, m *master) (cost float64) {
	t.Helper()
	totals := make([]float64, len(m.duals))
	for place, v := range m.basis {
		if c, weight := v.column, m.values[place]; c != nil {
			if weight < -tolerance || m.isBarred(c) && weight > tolerance {
				t.Fatalf("got the weight %g for %v", weight, c)
			}
			cost, totals[c.owner] = cost+weight*c.cost, totals[c.owner]+weight
			for _, e := range c.entries {
				totals[e.row] += weight * e.weight
			}
		}
	}
	if slices.ContainsFunc(totals[:len(m.fixed)], func(total float64) bool { return math.Abs(total-1) > tolerance }) {
		t.Fatalf("got the weights %v for the owners, want 1 each", totals[:len(m.fixed)])
	}
	for tie, c := range m.curves {
		cost += c.at(totals[len(m.fixed)+tie])
	}
	return cost
}

func dualBound(m *master) (bound float64) {
	least := slices.Repeat([]float64{math.Inf(1)}, len(m.duals))
	for _, c := range m.columns {
		if !m.isBarred(c) {
			least[c.owner] = min(least[c.owner], m.reduced(c)+m.duals[c.owner])
		}
	}
	for tie, c := range m.curves {
		const far = 100
		row := len(m.fixed) + tie
		for _, end := range c.ends {
			x := min(max(end, -far), far)
			least[row] = min(least[row], c.at(x)+m.duals[row]*x)
		}
	}
	for _, own := range least {
		bound += own
	}
	return bound
}
