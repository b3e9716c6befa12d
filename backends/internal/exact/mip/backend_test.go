package mip

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"asgc/backends/internal/exact/linear"
	"asgc/backends/internal/exact/linear/lineartest"
	"asgc/backends/internal/exact/mip/highs"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
	"asgc/compile/ir"
)

const parcels = `
entity Parcel for n in 1..8
entity Van for n in 1..2
assign Parcel to Van { Parcel.vans: 1  Van.parcels: at least 1 }
let load(v) = sum(100000000 * (p.n % 3 + 1) + p.n * p.n for p in v.parcels)
`

func TestProofs(t *testing.T) {
	needHiGHS(t)
	for name, rules := range map[string]string{
		"no goal":                 `require "r" for v in Van: count(v.parcels) == 4`,
		"infeasible":              `require "r" for v in Van: count(v.parcels) % 2 == v.n - 1`,
		"a limit missed by one":   `require "r" for v in Van: load(v) <= 900000064 + v.n` + "\n" + `maximize "g": load(Van["1"])`,
		"a cost too fine to see":  `minimize "g" for v in Van, p in v.parcels: 10000000000000 * v.n * (p.n % 2) + (p.n * v.n) % 5` + "\n" + `require "r" for v in Van: count(v.parcels) <= 5`,
		"a fine level held":       `maximize "g" priority 1: load(Van["1"]) - 300000000 * count(Van["1"].parcels)` + "\n" + `minimize "h" for p in Van["1"].parcels: p.n`,
		"a wide variable":         `minimize "g": max(100 * load(v) + v.n for v in Van)`,
		"means in six places":     `minimize "g": spread(mean(p.n * p.n for p in v.parcels) for v in Van)`,
		"three levels in a cycle": `minimize "a" priority 2: abs(count(Van["1"].parcels) - 3)` + "\n" + `maximize "b" priority 1: min(p.n for p in Van["2"].parcels)` + "\n" + `minimize "c": distinct(p.n % 2 for p in Van["1"].parcels)`,
	} {
		t.Run(name, func(t *testing.T) {
			m := modeltest.Compile(t, parcels+rules)
			costs, _, feasible := modeltest.BruteForce(m)
			checkProof(t, Backend{}, run.Job{Model: m}, costs, feasible)
		})
	}
}

// At a tight tolerance, a run of HiGHS on such a model can end one carry above the optimum.
func TestOneRunIsNoProofInSixPlaces(t *testing.T) {
	needHiGHS(t)
	m := modeltest.Compile(t, `
		entity Item { level: int } rows """
level
7
3
3
2
7
4
"""
		entity Group for n in 1..2
		assign Item to Group { Item.groups: 1  Group.items: any }
		require "apart": Item["3"] in Group["1"].items and Item["4"] in Group["2"].items
		maximize "together" for i, j in pairs(Item): count(i.groups & j.groups)^2
		minimize "even" for g in Group: abs(mean(i.level for i in g.items) - mean(j.level for j in Item))`)
	costs, _, _ := modeltest.BruteForce(m)
	for seed := range uint64(15) {
		checkProof(t, Backend{}, run.Job{Model: m, Seed: 1115 + seed}, costs, true)
	}
}

func TestHugeNumbersGiveAnAnswerButNoProof(t *testing.T) {
	needHiGHS(t)
	m := modeltest.Compile(t, parcels+`minimize "g": max(100000 * load(v) + v.n for v in Van)`)
	var notices []string
	s, err := solve(t, Backend{NoProof: func(text string) { notices = append(notices, text) }}, run.Job{Model: m})
	if costs, _, _ := modeltest.BruteForce(m); err != nil || s.Best == nil || s.Optimal() || s.Bounds[0] > costs[0] {
		t.Errorf("got %+v and error %v, want an answer and a bound under %v", s, err, costs)
	}
	if len(notices) != 1 || !strings.Contains(notices[0], `no proof`) || !strings.Contains(notices[0], `goal "g" needs whole numbers up to`) {
		t.Errorf("got the notices %q, want one that names the goal", notices)
	}
}

func TestARunWithoutHopeOfAProofStopsOnceItStalls(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m := modeltest.Compile(t, parcels+`minimize "g": count(Van["1"].parcels)`)
		s := session{job: &run.Job{Model: m, Board: run.NewBoard(m, run.NoBound, func() {}, nil)}}
		request := highs.Request{Improved: func(values []int64) { s.job.Board.Offer(run.Answer{Costs: values}) }}
		began := time.Now()
		ctx, cancel := s.untilStalled(t.Context(), &request)
		defer cancel()
		if time.Sleep(5 * time.Second); ctx.Err() != nil {
			t.Error("it stopped before there was an answer")
		}
		request.Improved([]int64{5})
		time.Sleep(4 * time.Second)
		request.Improved([]int64{6})
		if <-ctx.Done(); time.Since(began) != 10*time.Second {
			t.Errorf("it stopped after %v, want twice the 5 s that the answer took", time.Since(began))
		}
	})
}

func TestAValidStartIsAnAnswerAtOnce(t *testing.T) {
	needHiGHS(t)
	m := modeltest.Compile(t, parcels+`minimize "g": count(Van["1"].parcels)`)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	job := run.Job{Model: m, Board: run.NewBoard(m, run.NoBound, func() {}, nil), Start: ir.Assignment{{{0, 1, 2}, {3, 4, 5, 6, 7}}}}
	err := Backend{}.Solve(ctx, &job)
	if s := job.Board.Standing(); err != nil || s.Best == nil || s.Best.Costs[0] != 3 || s.Optimal() {
		t.Errorf("got %+v and error %v, want the start, unproved", s, err)
	}
}

func TestAMissingSolverIsAnError(t *testing.T) {
	_, err := solve(t, Backend{Path: t.TempDir() + "/highs"}, run.Job{Model: modeltest.Compile(t, parcels)})
	if _, ok := errors.AsType[*highs.MissingError](err); !ok {
		t.Errorf("got %v, want a *highs.MissingError", err)
	}
}

func TestNarrowingKeepsTheSolutions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		p := lineartest.Random(random)
		for i := range p.Rows {
			row, scale := &p.Rows[i], int64(1)<<random.IntN(45)
			for j := range row.Terms {
				row.Terms[j].Coefficient = row.Terms[j].Coefficient*scale + random.Int64N(scale)
			}
			// A limit at or next to some point's sum makes the lowest digits count.
			var point []int64
			for _, v := range p.Variables {
				point = append(point, v.Low+random.Int64N(v.High-v.Low+1))
			}
			sum := linear.Sum(row.Terms, point) + random.Int64N(3) - 1
			if row.Low != linear.NoLow {
				row.Low = sum
			}
			if row.High != linear.NoHigh {
				row.High = sum
			}
		}
		narrow := narrowed(p)
		if slices.ContainsFunc(narrow.Rows, func(r linear.Row) bool { return largest(r.Terms) > maxCoefficient }) {
			t.Fatalf("a large coefficient is left in %v", narrow.Rows)
		}
		for point := range lineartest.Points(p) {
			if got, want := narrow.Check(narrow.extended(slices.Clip(point))), p.Check(point); (got == nil) != (want == nil) {
				t.Fatalf("%v at %v: got %v, want %v", p.Rows, point, got, want)
			}
		}
	}
}
