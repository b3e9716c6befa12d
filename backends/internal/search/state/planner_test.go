package state_test

import (
	"math"
	"slices"
	"testing"

	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
)

// With a beam that is wide enough, the planner finds what trying every plan finds.
func TestPlannerFindsTheCheapestPlan(t *testing.T) {
	m := lifted(t, `
		entity Nurse for n in 1..4
		entity Shift for day in 1..14, kind in 1..2
		assign Nurse to Shift { Nurse.shifts: at most 1 per day, Shift.staff: any }
		let works(n, d) = any(s.day == d for s in n.shifts)
		forbid "order" for n in Nurse, s, t in consecutive(n.shifts): t.day == s.day + 1 and t.kind < s.kind
		require "longest run" for n in Nurse, d in 1..11: count(s for s in n.shifts if s.day in d..d + 3) <= 3
		require "shortest run" for n in Nurse, d in 2..13: works(n, d) implies works(n, d - 1) or works(n, d + 1)
		require "rest" for n in Nurse, s, t in consecutive(n.shifts): t.day != s.day + 2
		require "no nights" for n in Nurse if n.n == 1: count(s for s in n.shifts if s.kind == 2) <= 0
		require "thirds" for n in Nurse: distinct(floor(s.day / 3) for s in n.shifts if s.kind == 2) <= 2
		minimize "hours" for n in Nurse: abs(sum(6 + s.kind for s in n.shifts) - 56 - n.n)
		minimize "longer kind" for n in Nurse: max(count(s for s in n.shifts if s.kind == 1), count(s for s in n.shifts if s.kind == 2))
		minimize "cover" for s in Shift: 9 * abs(count(s.staff) - 1 - s.day % 2)
		minimize "wishes" for n in Nurse, s in n.shifts: n.n * s.day * s.kind % 5`)
	s, r := state.New(m), random.New(1, 0)
	for i := range s.Weights {
		s.Weights[i] = 1 + 5*r.Fraction()
	}
	planner := state.NewPlanner(s)
	for trial := range 120 {
		// A long stretch gets fewer options, so that all its plans can be tried.
		days, choices := int32(5), int32(2)
		if trial%2 == 0 {
			days, choices = 11, 1
		}
		nurse, first := r.Below(4), r.Below(15-int(days))
		planner.Begin(0, state.Both{nurse, -1})
		plans, around := []state.Move{nil}, [2]state.Both{{-1, -1}, {-1, -1}}
		for _, shift := range s.Roles[0].Members[nurse] {
			if shift/2 < first {
				around[0][0] = shift
			} else if shift/2 >= first+days && around[1][0] < 0 {
				around[1][0] = shift
			}
		}
		for day := first; day < first+days; day++ {
			held, before := int32(-1), plans
			for _, shift := range []int32{2 * day, 2*day + 1} {
				if s.Has(0, nurse, shift) {
					held = shift
				}
			}
			planner.Stage(state.Both{held, -1}, 0)
			others := slices.DeleteFunc([]int32{-1, 2 * day, 2*day + 1}, func(shift int32) bool { return shift == held })
			for _, other := range others[r.Below(3-int(choices)):][:choices] {
				option := slices.DeleteFunc(state.Move{state.OpOn(0, nurse, held, -1), state.OpOn(0, nurse, other, 1)}, func(op state.Op) bool { return op.Ends[1] < 0 })
				planner.Option(option, state.Both{other, -1}, 0)
				for _, plan := range before {
					plans = append(plans, slices.Concat(plan, option))
				}
			}
		}
		want := math.Inf(1)
		for _, plan := range plans[1:] {
			want = min(want, s.Price(plan))
		}
		best := planner.Best(nil, len(plans), max(0, want)+1, around[0], around[1])
		if got := s.Price(best); len(best) == 0 || math.Abs(got-want) > 1e-9 {
			t.Fatalf("got %v at %g, want a plan at %g", best, got, want)
		}
		if r.OneIn(2) {
			best = plans[1+r.Below(len(plans)-1)]
		}
		s.Apply(best)
	}
}
