package columns_test

import (
	"math"
	"sync/atomic"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/construct"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/relax/columns"
	"asgc/backends/internal/search/state"
)

// Nurse n can work three days in five from day n on, always in kind 1 + n % 2. That
// puts three on every shift and grants every wish, so the optimum is 0.
const roster = `
	entity Nurse for n in 1..10
	entity Shift for day in 1..15, kind in 1..2
	forbid "order" for n in Nurse, s, t in consecutive(n.shifts): t.day == s.day + 1 and t.kind < s.kind
	require "longest run" for n in Nurse, d in 1..12: count(s for s in n.shifts if s.day in d..d + 3) <= 3
	require "days" for n in Nurse: count(n.shifts) == 9
	avoid "wishes" for n in Nurse, s in n.shifts: (n.n * s.day + s.kind) % 3 == 0 and (s.kind != 1 + n.n % 2 or (s.day + 4 * n.n) % 5 > 2)
`

func started(t *testing.T, source string) *state.State {
	t.Helper()
	m, err := lift.Build(t.Context(), modeltest.Compile(t, source))
	if err != nil {
		t.Fatal(err)
	}
	s := state.New(m)
	if builder := (construct.Builder{State: s, Random: random.New(1, 0)}); !builder.Complete(t.Context()) {
		t.Fatal("got no start")
	}
	for account := m.Levels(); m.IsRule(account); account++ {
		s.Weights[account] = 1e4
	}
	return s
}

func TestDivesReachTheOptimumHoweverCoverIsSaid(t *testing.T) {
	const free = "assign Nurse to Shift { Nurse.shifts: at most 1 per day, Shift.staff: any }\n"
	for name, cover := range map[string]string{
		"as a goal": free + `minimize "cover" for s in Shift: 20 * max(0, 3 - count(s.staff)) + max(0, count(s.staff) - 3)`,
		"as a rule": free + `require "cover" for s in Shift: count(s.staff) >= 3`,
		"as a size": "assign Nurse to Shift { Nurse.shifts: at most 1 per day, Shift.staff: 3 }",
	} {
		s := started(t, roster+cover)
		search, meter := columns.NewSearch(columns.Relax(s), s, random.New(1, 0)), cooling.Meter{Work: &s.Work, Halt: new(atomic.Bool)}
		for dives := 0; !s.Valid() || s.Costs()[0] > 0; dives++ {
			if dives == 6 {
				t.Fatalf("%s: got the cost %v, %d misfits and the broken rules %v", name, s.Costs(), s.Misfits(), s.Broken())
			}
			// Short budgets make it break off and go on again.
			for search.Begin(2, &meter); search.Diving(); {
				if a := search.Dive(meter.Budget(cooling.Allowance{Work: 100_000}), false); a != nil {
					s.Load(a)
				}
			}
		}
	}
}

func TestADiveInAHurryEndsWithinItsBudget(t *testing.T) {
	s := started(t, roster+"assign Nurse to Shift { Nurse.shifts: at most 1 per day, Shift.staff: 3 }")
	search, meter := columns.NewSearch(columns.Relax(s), s, random.New(1, 0)), cooling.Meter{Work: &s.Work, Halt: new(atomic.Bool)}
	search.Begin(2, &meter)
	if change, ok := search.Outlook(); !ok || math.Abs(change) > 1e-9 {
		t.Errorf("got the outlook %g, %t before any plan, want 0", change, ok)
	}
	if a := search.Dive(meter.Budget(cooling.Allowance{Work: 1}), true); a == nil || search.Diving() {
		t.Error("got no assignment")
	}
}

func TestOwnersThatNothingTiesAreLeftAlone(t *testing.T) {
	if columns.Relax(started(t, roster+"assign Nurse to Shift { Nurse.shifts: at most 1 per day, Shift.staff: any }")) != nil {
		t.Error("got a relaxation")
	}
}

func TestAGoalOnMeetingsAloneIsLeftAlone(t *testing.T) {
	if columns.Relax(started(t, `
		entity Player for n in 1..8
		entity Flight for day in 1..4, n in 1..2
		assign Player to Flight { Player.flights: 1 per day, Flight.players: 4 }
		require "early" for p in Player: count(f for f in p.flights if f.n == 1) <= 3
		minimize "meetings" for a, b in pairs(Player): meetings(a, b)^2`)) != nil {
		t.Error("got a relaxation")
	}
}
