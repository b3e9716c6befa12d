package prices

import (
	"fmt"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/compile/ir"
)

// jobs returns the prices of a model with two limits for each group and limits on its size.
func jobs(tb testing.TB, items, groups, variant int) (Prices, *ir.Model) {
	tb.Helper()
	m := modeltest.Compile(tb, fmt.Sprintf(`
		entity Job for n in 1..%d
		entity Agent for n in 1..%d
		let share = count(Job) / count(Agent)
		assign Job to Agent { Job.agents: 1, Agent.jobs: 1..ceil(share) + 1 }
		let noise(a, b) = 1 + (a.n * a.n * %d + b.n * b.n * 7 + a.n * b.n * 13) %% 23
		forbid "unable" for a in Agent, j in a.jobs: j.n == a.n
		require "room" for a in Agent: sum(noise(j, a) for j in a.jobs) <= 12 * share
		require "enough" for a in Agent: sum(j.n %% 3 for j in a.jobs) >= 1
		minimize "cost" for a in Agent, j in a.jobs: 40 - noise(j, a) + noise(a, j) / 4`, items, groups, variant))
	lifted, err := lift.Build(tb.Context(), m)
	if err != nil {
		tb.Fatal(err)
	}
	return Relax(tb.Context(), lifted), m
}

func TestBoundIsUnderTheOptimumAndNearIt(t *testing.T) {
	for variant := range 12 {
		p, m := jobs(t, 8, 2, variant)
		costs, _, feasible := modeltest.BruteForce(m)
		if feasible && (p.Bound > float64(costs[0]) || p.Bound < 0.9*float64(costs[0])) {
			t.Errorf("variant %d: got the bound %g for the optimum %d", variant, p.Bound, costs[0])
		}
	}
}

func TestTollsChargeForScarceRoomAlone(t *testing.T) {
	for room, scarce := range map[int]bool{10: true, 100: false} {
		m, err := lift.Build(t.Context(), modeltest.Compile(t, fmt.Sprintf(`
			entity Job for n in 1..6
			entity Agent for n in 1..2
			assign Job to Agent { Job.agents: 1, Agent.jobs: any }
			require "room" for a in Agent if a.n == 1: sum(j.n for j in a.jobs) <= %d
			minimize "cost" for a in Agent, j in a.jobs: 100 * a.n + j.n`, room)))
		if err != nil {
			t.Fatal(err)
		}
		// The four smallest jobs fill the cheap agent, so room is worth between 100/5 and 100/4.
		tolls := Relax(t.Context(), m).Tolls
		if scarce != (tolls != nil) || scarce && (tolls[0] < 101+20 || tolls[0] > 101+25 || tolls[1] != 201) {
			t.Errorf("got the tolls %v with room for %d", tolls, room)
		}
	}
}
