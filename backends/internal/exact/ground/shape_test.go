package ground

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"asgc/backends/internal/exact/linear"
	"asgc/backends/internal/exact/mip/highs"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
)

const crews = `
entity Worker for n in 1..6
entity Shift for day in 1..4, hour in 1..3
assign Worker to Shift { Worker.shifts: any  Shift.crew: 1..2 }
`

const crewPairs = 6 * 12

func shapeOf(t *testing.T, source string) *linear.Problem {
	t.Helper()
	return build(t, modeltest.Compile(t, source), Options{KeepSymmetry: true, Names: true}).Problem
}

func countVariables(p *linear.Problem, wanted func(linear.Variable) bool) int {
	return len(slices.DeleteFunc(slices.Clone(p.Variables), func(v linear.Variable) bool { return !wanted(v) }))
}

func isWhole(v linear.Variable) bool { return !v.Continuous }

func TestInadmissiblePairsHaveNoVariable(t *testing.T) {
	for _, rule := range []string{
		`forbid "r" for s in Shift, w in s.crew: w.n == s.day`,
		`require "r" for w in Worker: all(s.day != w.n for s in w.shifts)`,
		`require "r" for w in Worker: count(s for s in w.shifts if s.day == w.n) == 0`,
		`forbid "r" for w in Worker, s in Shift if s.day == w.n: w in s.crew`,
		`require "r" for w in Worker: sum(5 for s in w.shifts if s.day == w.n) <= 4`,
	} {
		if got, want := len(shapeOf(t, crews+rule).Variables), crewPairs-12; got != want {
			t.Errorf("%s: got %d variables, want %d", rule, got, want)
		}
	}
}

func TestWholeVariablesBesideThePairs(t *testing.T) {
	for rule, want := range map[string]int{
		`minimize "r" for w in Worker: count(w.shifts)^2`:                                                  0,
		`minimize "r" for w in Worker: abs(count(w.shifts) - 2.5)`:                                         0,
		`minimize "r": spread(count(w.shifts) for w in Worker)`:                                            0,
		`maximize "r" for s in Shift: min(w.n for w in s.crew)`:                                            0,
		`maximize "r" for w in Worker: distinct(s.day for s in w.shifts)`:                                  0,
		`require "r" for w in Worker: abs(count(w.shifts) - 3) <= 1`:                                       0,
		`minimize "r" for w in Worker: ceil(abs(count(w.shifts) - mean(count(v.shifts) for v in Worker)))`: 2,
		`maximize "r" for w in Worker: abs(count(w.shifts) - 3)`:                                           6,
	} {
		if got := countVariables(shapeOf(t, crews+rule), isWhole) - crewPairs; got != want {
			t.Errorf("%s: got %d, want %d", rule, got, want)
		}
	}
}

func TestArcsStayWithinADay(t *testing.T) {
	p := shapeOf(t, crews+`
		forbid "rest" for w in Worker, s, u in consecutive(w.shifts): s.day == u.day and u.hour == s.hour + 1
		minimize "waiting" for w in Worker, s, u in consecutive(w.shifts) if s.day == u.day: u.hour - s.hour`)
	// Only the arc from the first hour to the third is allowed and matters.
	if got, want := len(p.Variables)-crewPairs, 6*4; got != want {
		t.Errorf("got %d arcs, want %d", got, want)
	}
}

func TestSizesWithGapsMakeTheirFunctionsLinear(t *testing.T) {
	p := shapeOf(t, strings.Replace(crews, "1..2", "{0, 3, 5}", 1)+
		`minimize "r" for s in Shift: (count(s.crew) == 3) + (count(w for w in s.crew) - 4)^3`)
	if got, want := len(p.Variables)-crewPairs, 2*12; got != want {
		t.Errorf("got %d variables beside the pairs, want %d", got, want)
	}
}

func TestProductsAreShared(t *testing.T) {
	p := shapeOf(t, crews+`
		minimize "one way" for s in Shift, v, w in pairs(s.crew): v.n * w.n
		minimize "another" for v, w in pairs(Worker): meetings(v, w)`)
	if got, want := len(p.Variables)-crewPairs, 12*15; got != want {
		t.Errorf("got %d products, want %d", got, want)
	}
}

func TestCoefficientsComeFromTheSizes(t *testing.T) {
	p := shapeOf(t, `
		entity Worker for n in 1..50
		entity Shift for n in 1..2
		assign Worker to Shift { Worker.shifts: any  Shift.crew: at most 4 }
		avoid "crowd" for s in Shift: sum(1000 for w in s.crew) > 2000`)
	for _, row := range p.Rows {
		for _, term := range row.Terms {
			if abs(term.Coefficient) > 2 {
				t.Fatalf("got the coefficient %d, want at most the 2 workers by which a crew can pass the limit", term.Coefficient)
			}
		}
	}
}

func TestAnEvenSpreadIsTheTrivialBound(t *testing.T) {
	p := shapeOf(t, `
		entity Player for n in 1..12
		entity Flight for day in 1..7, n in 1..3
		assign Player to Flight { Player.flights: 1 per day  Flight.players: 4 }
		minimize "uneven" for a, b in pairs(Player): meetings(a, b)^2`)
	// The 66 pairs share 126 meetings: 60 meet twice and 6 once.
	if low, _ := p.Range(p.Objectives[0].Terms); low+p.Objectives[0].Constant != 60*4+6 {
		t.Errorf("got the bound %d, want 246", low+p.Objectives[0].Constant)
	}
}

func TestDistancesFromTheMeanNeedNoWholePairs(t *testing.T) {
	solver := findHiGHS(t)
	// At best 14 or 16 shifts go to six workers: two are off by 2/3, and four by 1/3.
	const gap = "(count(w.shifts) - mean(count(v.shifts) for v in Worker))"
	for cost, want := range map[string]float64{gap + "^2": 1.333332, "abs" + gap: 8.0 / 3, "(6 * " + gap + ")^2": 48} {
		m := modeltest.Compile(t, crews+`
			require "total": sum(count(s.crew) for s in Shift) in 14..16
			minimize "uneven" for w in Worker: `+cost)
		p := build(t, m, Options{KeepSymmetry: true}).Problem
		for v := range crewPairs {
			p.Variables[v].Continuous = true
		}
		result, err := solver.Solve(t.Context(), highs.Request{Problem: p, Objective: p.Objectives[0]})
		if got := m.Levels[0].Value(result.Bound); err != nil || got != want {
			t.Errorf("%s: got the bound %v and error %v, want %v", cost, got, err, want)
		}
	}
}

const crowd = `
entity Person for n in 1..2000
entity Team for n in 1..100
assign Person to Team { Person.teams: 1  Team.members: any }
minimize "small" for t in Team: count(t.members)^2
minimize "clashes" for t in Team, a, b in pairs(t.members): (a.n * b.n) % 7
`

func TestRefusalNamesThePart(t *testing.T) {
	m := modeltest.Compile(t, crowd)
	for limit, want := range map[int]string{0: `goal "clashes"`, 1000: "assign Team.members"} {
		_, err := Build(t.Context(), m, Options{Backend: "mip", Limit: limit})
		if refusal, ok := errors.AsType[*run.TooLargeError](err); !ok || refusal.Part != want || refusal.Backend != "mip" {
			t.Errorf("limit %d: got %v, want a refusal of %s", limit, err, want)
		}
	}
}

func TestInadmissiblePairsDoNotCountAgainstTheLimit(t *testing.T) {
	m := modeltest.Compile(t, crowd+`require "near" for p in Person, t in p.teams: (p.n + t.n) % 50 == 0`)
	if size := Estimate(m); size.Terms <= DefaultLimit {
		t.Fatalf("got an estimate of %d terms, want one past the limit", size.Terms)
	}
	if got := countVariables(build(t, m, Options{KeepSymmetry: true}).Problem, isWhole); got != 4000 {
		t.Errorf("got %d pairs, want 4000", got)
	}
}

func TestEstimateIsNear(t *testing.T) {
	for _, rule := range []string{
		"",
		`minimize "r" for s in Shift, v, w in pairs(s.crew): v.n * w.n`,
		`minimize "r" for v, w in pairs(Worker): meetings(v, w)^2`,
		`minimize "r" for w in Worker, s, u in consecutive(w.shifts): s.hour * u.day`,
		`minimize "r" for w in Worker: abs(count(w.shifts) - mean(count(v.shifts) for v in Worker))`,
		`require "r" for w in Worker, d in 1..4: count(s for s in w.shifts if s.day == d) <= 1`,
	} {
		var terms int64
		for _, row := range shapeOf(t, crews+rule).Rows {
			terms += int64(len(row.Terms))
		}
		if got := Estimate(modeltest.Compile(t, crews+rule)).Terms; got > 4*terms || terms > 4*got {
			t.Errorf("%s: got an estimate of %d terms, want about %d", rule, got, terms)
		}
	}
}

// endingContext ends after its error has been asked for a number of times.
type endingContext struct {
	context.Context
	left int
}

func (c *endingContext) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestGroundingStopsWithTheContext(t *testing.T) {
	m := modeltest.Compile(t, strings.Replace(crowd, "2000", "100", 1))
	if _, err := Build(&endingContext{t.Context(), 3}, m, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestSymmetryIsBrokenUnlessKept(t *testing.T) {
	m := modeltest.Compile(t, `
		entity Player for n in 1..4
		entity Flight for day in 1..2, n in 1..2
		assign Player to Flight { Player.flights: 1 per day  Flight.players: 2 }`)
	solver := findHiGHS(t)
	// The second day repeats the first or does not, and all else is a mirror image.
	for keep, want := range map[bool]int{true: 36, false: 2} {
		form, got := build(t, m, Options{KeepSymmetry: keep}), 0
		for _, a := range everyAssignment(m) {
			result, err := solver.Solve(t.Context(), highs.Request{Problem: pinned(form, a)})
			if err != nil {
				t.Fatal(err)
			}
			got += int(bit(result.Status == highs.Optimal))
		}
		if got != want {
			t.Errorf("KeepSymmetry=%v: got %d solutions, want %d", keep, got, want)
		}
	}
}

func BenchmarkBuild(b *testing.B) {
	for name, source := range map[string]string{
		"tiny":  modeltest.Source(1, modeltest.Tiny),
		"pairs": strings.Replace(strings.Replace(crowd, "1..100", "1..10", 1), "2000", "150", 1),
	} {
		m := modeltest.Compile(b, source)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Build(b.Context(), m, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
