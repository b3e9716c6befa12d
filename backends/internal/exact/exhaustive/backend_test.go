package exhaustive

import (
	"context"
	"errors"
	"flag"
	"slices"
	"strings"
	"testing"
	"time"

	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

var models = flag.Uint64("models", 250, "how many random models to try")

func solve(ctx context.Context, m *ir.Model, prepare func(*run.Job)) (run.Standing, error) {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	job := &run.Job{Model: m, Board: run.NewBoard(m, run.NoBound, cancel, nil), Threads: 1}
	if prepare != nil {
		prepare(job)
	}
	err := Backend{}.Solve(ctx, job)
	return job.Board.Standing(), err
}

func TestAgreesWithBruteForce(t *testing.T) {
	for seed := range *models {
		m, source := modeltest.Random(t, seed, modeltest.Tiny)
		want, _, feasible := modeltest.BruteForce(m)
		got, err := solve(t.Context(), m, nil)
		if err != nil || got.Infeasible == feasible || feasible && (!got.Optimal() || !slices.Equal(got.Best.Costs, want)) {
			t.Fatalf("seed %d: got %+v, %v, want %v (feasible = %v)\n%s", seed, got, err, want, feasible, source)
		}
	}
}

// decide sets every pair, and reports whether the circuit accepts the assignment.
func decide(c *unrolled, a ir.Assignment) bool {
	for i, assign := range c.model.Assigns {
		for group, items := range a[i] {
			for item := range assign.Roles[ir.ItemSide].Owner.Len() {
				value := ir.Truth(slices.Contains(items, int32(item))).N
				c.narrow(c.pair(assign, ir.ItemSide, item, group), value, value)
				c.propagate()
			}
		}
	}
	return c.propagate()
}

// checkCircuit compares the circuit with the evaluator on every assignment. It
// must never reject or overprice a valid one, and unless loosened it must be exact.
func checkCircuit(t *testing.T, m *ir.Model, source string) (exact bool) {
	t.Helper()
	c, err := unroll(t.Context(), m, true)
	if err != nil {
		t.Fatal(err)
	}
	root, infeasible, exact := len(c.trail), c.failed, c.loosened == 0
	for a := range modeltest.Assignments(m) {
		report, accepted := eval.Score(m, a), !infeasible && decide(c, a)
		if report.Valid() != accepted && (exact || !accepted) {
			t.Fatalf("%v: got accepted = %v\n%s", a, accepted, source)
		}
		for level, want := range report.Costs {
			if got := c.interval(c.costs[level]); report.Valid() && (got.low > want || got.high < want || exact && !got.fixed()) {
				t.Fatalf("%v: got %v at level %d, want %d\n%s", a, got, level, want, source)
			}
		}
		c.undo(root)
	}
	return exact
}

func TestCircuitEqualsTheEvaluator(t *testing.T) {
	var exact uint64
	for seed := range *models {
		if m, source := modeltest.Random(t, seed, modeltest.Tiny); checkCircuit(t, m, source) {
			exact++
		}
	}
	if t.Logf("%d of %d circuits are exact", exact, *models); exact < *models*9/10 {
		t.Error("want nine in ten")
	}
}

const guests = `
entity Guest for number in 1..4
entity Table for number in 1..2
assign Guest to Table { Guest.tables: at most 1  Table.guests: any }
`

func TestWhatHasNoGateIsLeftToTheEvaluator(t *testing.T) {
	const shuffled = `{g.number * 3 % 4 % 3 for g in t.guests}`
	for _, rules := range []string{
		`maximize "rises" for t in Table, a, b in consecutive(` + shuffled + `): b - a`,
		`maximize "rises" for t in Table: sum(b - a for a, b in pairs(` + shuffled + `))`,
		`require "falls" for t in Table, a, b in consecutive(` + shuffled + `): b < a
		 maximize "seated" for g in Guest: count(g.tables)`,
		`maximize "loads": distinct(sum(g.number^7 for g in t.guests) for t in Table)`,
	} {
		m := modeltest.Compile(t, guests+rules)
		if checkCircuit(t, m, rules) {
			t.Errorf("%s: the circuit is exact, so this tests nothing", rules)
		}
		want, _, _ := modeltest.BruteForce(m)
		if got, err := solve(t.Context(), m, nil); err != nil || !got.Optimal() || !slices.Equal(got.Best.Costs, want) {
			t.Errorf("%s: got %+v, %v, want %v", rules, got, err, want)
		}
	}
}

// jobs has 10^30 assignments, and its bound is the optimum.
const jobs = `
entity Job for number in 1..30
entity Agent for number in 1..10
assign Job to Agent { Job.agents: 1  Agent.jobs: any }
minimize "cost" for j in Job, a in j.agents: 1 + (j.number + a.number) % 10
`

func TestTheBoardsBestPrunes(t *testing.T) {
	m := modeltest.Compile(t, jobs)
	cold, err := solve(t.Context(), m, nil)
	if err != nil || !cold.Optimal() || cold.Best.Costs[0] != 30 {
		t.Fatalf("got %+v, %v, want the optimum 30", cold, err)
	}
	for name, prepare := range map[string]func(*run.Job){
		"board": func(job *run.Job) { job.Board.Offer(*cold.Best) },
		"start": func(job *run.Job) { job.Start = cold.Best.Assignment },
	} {
		if warm, err := solve(t.Context(), m, prepare); err != nil || !warm.Optimal() || warm.Moves > 0 {
			t.Errorf("%s: got %+v, %v, want a proof without search", name, warm, err)
		}
	}
}

func TestALackOfSeatsNeedsNoSearch(t *testing.T) {
	m := modeltest.Compile(t, `
entity Player for number in 1..30
entity Table for day in 1..2, number in 1..7
assign Player to Table { Player.tables: 1 per day  Table.players: at most 6 - day }
minimize "cost" for p in Player, t in p.tables: p.number * t.number`)
	if got, err := solve(t.Context(), m, nil); err != nil || !got.Infeasible || got.Moves > 0 {
		t.Errorf("got %+v, %v, want infeasible at once", got, err)
	}
}

func TestAStopProvesNothing(t *testing.T) {
	m := modeltest.Compile(t, jobs+`minimize "balance" for a in Agent: sum(j.number for j in a.jobs)^2`)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	got, err := solve(ctx, m, func(job *run.Job) {
		job.Board = run.NewBoard(m, run.NoBound, cancel, func(s run.Standing) {
			if s.Best != nil {
				cancel()
			}
		})
	})
	if err != nil || got.Best == nil || got.Optimal() {
		t.Errorf("during the search: got %+v, %v", got, err)
	}
	if got, err = solve(ctx, m, nil); err != nil || got.Best != nil || got.Infeasible {
		t.Errorf("before it: got %+v, %v", got, err)
	}
}

func TestRefusesHugeModels(t *testing.T) {
	for part, source := range map[string]string{
		"assign Agent.jobs": strings.ReplaceAll(jobs, "1..30", "1..3000"),
		`goal "triples"`: strings.ReplaceAll(jobs, "1..30", "1..300") +
			`avoid "triples" for a in Agent, i, j in pairs(a.jobs), k in a.jobs: i.number + j.number == k.number`,
	} {
		_, err := solve(t.Context(), modeltest.Compile(t, source), nil)
		if refusal, ok := errors.AsType[*run.TooLargeError](err); !ok || refusal.Part != part {
			t.Errorf("got %v, want a refusal of %s", err, part)
		}
	}
}
