package mip

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"asgc/backends/internal/exact/linear"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
)

var wideModels = flag.Uint64("wide", 12, "the number of random models with wide numbers")

// wideModel returns a model whose goal needs a variable of up to about 10 to the given power.
func wideModel(random *rand.Rand, power int) string {
	goals := []struct {
		text   string
		places int // by which the goal's variable is wider than the data
	}{
		{`minimize "g": spread(mean(i.w for i in g.items) for g in Group)`, 6},
		{`maximize "g": min(mean(i.w for i in g.items) for g in Group)`, 6},
		{`minimize "g" for g in Group: abs(mean(i.w for i in g.items) - mean(j.w for j in Item))`, 6},
		{`minimize "g": max(sum(i.w for i in g.items) + g.n for g in Group)`, 1},
		{`maximize "g": spread(sum(i.w * g.n for i in g.items) for g in Group)`, 1},
		{`minimize "g" priority 1: spread(sum(i.w for i in g.items) for g in Group)` + "\n" + `minimize "h" for g in Group: g.n * count(g.items)`, 1},
	}
	goal, unit, rows := goals[random.IntN(len(goals))], int64(1), ""
	for range power - goal.places - 1 {
		unit *= 10
	}
	// Values that differ only in their last digits are the hard case.
	noise := []int64{min(unit, 10), unit}[random.IntN(2)]
	for i := range 5 + random.IntN(2) {
		rows += fmt.Sprintf("i%d,%d\n", i, unit*(1+random.Int64N(8))+random.Int64N(noise))
	}
	return fmt.Sprintf(`entity Item { w: int } rows """
id,w
%s"""
entity Group for n in 1..%d
assign Item to Group { Item.groups: 1, Group.items: 1..4 }
%s`, rows, 2+random.IntN(2), goal.text)
}

func TestMeansOfRatingsAreProved(t *testing.T) {
	needHiGHS(t)
	m := modeltest.Compile(t, `
		entity Player for elo in {1510, 1623, 1387, 1955, 1742, 1208, 1834, 1466, 2101}
		entity Team for n in 1..3
		assign Player to Team { Player.teams: 1, Team.players: 2..4 }
		minimize "even": spread(mean(p.elo for p in t.players) for t in Team)`)
	checkProof(t, Backend{}, run.Job{Model: m}, []int64{6 * m.Levels[0].Den}, true)
}

func TestDigitsStandForTheirVariable(t *testing.T) {
	wide := linear.Variable{Low: -maxNumeral, High: maxNumeral / 4}
	terms := []linear.Term{{Var: 0, Coefficient: 3}, {Var: 1, Coefficient: -1}}
	p := &linear.Problem{Variables: []linear.Variable{wide, wide}, Rows: []linear.Row{{Terms: terms, Low: -1, High: 1}}, Objectives: []linear.Objective{{Terms: terms}}}
	narrow := narrowed(p)
	if !narrow.trusted() {
		t.Fatalf("a wide variable is left in %v", narrow.Variables)
	}
	for _, first := range []int64{0, -1, 1023, -1025, wide.Low / 3, wide.High / 3, wide.High/3 + 1} {
		for miss := int64(-2); miss <= 2; miss++ {
			point := []int64{first, 3*first + miss}
			digits := narrow.extended(point)
			if got, want := narrow.Check(digits), p.Check(point); (got == nil) != (want == nil) || narrow.Objectives[0].Value(digits) != -miss {
				t.Errorf("at %v: got %v and a cost of %d, want %v and %d", point, got, narrow.Objectives[0].Value(digits), want, -miss)
			}
		}
	}
}

// Run more with, for example, -args -wide=500.
func TestWideNumbersAreProved(t *testing.T) {
	needHiGHS(t)
	for seed := range *wideModels {
		source := wideModel(rand.New(rand.NewPCG(seed, 7)), 10+int(seed%3))
		m := modeltest.Compile(t, source)
		costs, _, feasible := modeltest.BruteForce(m)
		if !checkProof(t, Backend{}, run.Job{Model: m, Seed: seed}, costs, feasible) {
			t.Logf("seed %d:\n%s", seed, source)
		}
	}
}
