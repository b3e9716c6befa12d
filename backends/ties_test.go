package backends

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"testing"

	"asgc/backends/internal/model/symmetry"
	"asgc/backends/internal/modeltest"
	"asgc/compile/eval"
)

// scarce has four good places for twelve students who are all alike.
const scarce = `
entity Student for number in 1..12
entity Course { places: int, liked: int } rows """
name,places,liked
Popular,4,2
Other,12,1
"""
assign Student to Course { Student.courses: 1  Course.students: at most places }
maximize "wishes" for s in Student, c in s.courses: c.liked
`

func TestTiesAreFair(t *testing.T) {
	// Each wins a third of the time: 100 of 300, with a standard deviation of 8.
	const seeds, least, most = 300, 70, 130
	model := compiled(t, scarce)
	for _, backend := range []string{"auto", "tabu", "greedy", "exhaustive"} {
		wins := make([]int, 12)
		for seed := range uint64(seeds) {
			result, err := Solve(t.Context(), model, Options{Backend: backend, Seed: seed, Threads: 1, Target: new(16.0)})
			if err != nil {
				t.Fatal(err)
			}
			for _, id := range result.Assignments["Course.students"]["Popular"] {
				number, _ := strconv.Atoi(id)
				wins[number-1]++
			}
		}
		if slices.Min(wins) < least || slices.Max(wins) > most {
			t.Errorf("%s: got the wins %v, want each from %d to %d", backend, wins, least, most)
		}
	}
}

func TestOneSeedGivesOneAnswer(t *testing.T) {
	// In the second model nobody is alike, and yet many plans are best.
	for _, source := range []string{scarce, scarce + `require "low" for c in Course if c.liked == 2: sum(s.number for s in c.students) <= 30`} {
		model, answers := compiled(t, source), map[string]bool{}
		for range 20 {
			result, err := Solve(t.Context(), model, Options{Seed: 3, Threads: 2})
			if err != nil {
				t.Fatal(err)
			}
			answers[fmt.Sprint(result.Assignments)] = true
		}
		if len(answers) != 1 {
			t.Errorf("got %v, want one answer", slices.Collect(maps.Keys(answers)))
		}
	}
}

func TestClassesLookAtAllThatTheModelReads(t *testing.T) {
	m := modeltest.Compile(t, `
entity P { wishes: list of G, family: text, foe: P?, unread: int } rows """
name,wishes,family,foe,unread
0,1;2,a,,1
1,2;1,b,,2
2,1;2,c,,3
3,1;2,d,,4
4,1;2,d,,5
5,1;2,e,6,6
6,1;2,f,,7
7,1;2,g,,8
8,2;1,h,,9
"""
entity G for n in 1..2
matrix bonus[P, G]: int default 0 rows """
p,g,value
7,1,5
"""
assign P to G { P.gs: 1, G.ps: any }
minimize "rank" for p in P, g in p.gs: position(g, p.wishes) - bonus[p, g]
avoid "kin" for a, b in pairs(P) if a.family == b.family: together(a, b)
avoid "foes" for p in P: together(p, p.foe)`)
	var got [][]int
	for _, class := range symmetry.Classes(t.Context(), m) {
		got = append(got, class.Members)
	}
	if want := "[[0 2] [1 8] [3 4]]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestShufflingKeepsTheScoreOfRandomModels(t *testing.T) {
	for seed := range uint64(200) {
		m, source := modeltest.Random(t, seed, modeltest.Tiny)
		classes, tried := symmetry.Classes(t.Context(), m), uint64(0)
		for a := range modeltest.Assignments(m) {
			if tried++; len(classes) == 0 || tried > 40 {
				break
			}
			before, after := eval.Score(m, a), eval.Score(m, symmetry.Shuffle(m, classes, a, tried))
			if before.Valid() != after.Valid() || !slices.Equal(before.Costs, after.Costs) {
				t.Fatalf("got %v after shuffling %v, want %v:\n%s", after.Costs, a, before.Costs, source)
			}
		}
	}
}

func plansOf(t *testing.T, source string, options Options) []*Result {
	t.Helper()
	result, err := Solve(t.Context(), compiled(t, source), options)
	if errors.Is(err, ErrSolver) && options.Backend == "mip" && os.Getenv("CI") != "true" {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	return append([]*Result{result}, result.Alternatives...)
}

func TestAlternatives(t *testing.T) {
	const pairing = `
entity Person for number in 1..4
entity Table for number in 1..%d
assign Person to Table { Person.tables: 1  Table.people: %s }
minimize "gaps" for t in Table, a, b in pairs(t.people): abs(a.number - b.number)^2
`
	const nights = `
entity Nurse for number in 1..3
entity Night for number in 1..3
assign Nurse to Night { Nurse.nights: 1  Night.nurses: 1 }
forbid "away": Night[1] in Nurse[1].nights`
	const rounds = `
entity Person for number in 1..4
entity Table for round in 1..2, number in 1..2
assign Person to Table { Person.tables: 1 per round  Table.people: 2 }
minimize "again" for a, b in pairs(Person): max(0, meetings(a, b) - 1)`
	for _, backend := range []string{"auto", "tabu", "sat", "exhaustive", "mip"} {
		t.Run(backend, func(t *testing.T) {
			for _, c := range []struct {
				source string
				differ int
				want   []float64
			}{
				{nights, 0, []float64{0, 0, 0, 0}},
				{nights, 5, []float64{0, 0}},
				{fmt.Sprintf(pairing, 2, "2"), 0, []float64{2, 8, 10}},
				{fmt.Sprintf(pairing, 4, "{0, 2}"), 0, []float64{2, 8, 10}},
				{fmt.Sprintf(pairing, 2, "2"), 5, []float64{2}},
				{rounds, 0, []float64{0, 0, 0, 2, 2, 2}},
			} {
				var got []float64
				seen := map[string]bool{}
				for i, plan := range plansOf(t, c.source, Options{Backend: backend, Threads: 1, Solutions: 8, Differ: c.differ}) {
					got, seen[fmt.Sprint(plan.Assignments)] = append(got, plan.Objective), true
					if i > 0 && plan.Changes.Count < max(c.differ, 1) {
						t.Errorf("got %d changes, want at least %d", plan.Changes.Count, c.differ)
					}
				}
				if !slices.Equal(got, c.want) || len(seen) != len(got) {
					t.Errorf("got %d different plans at %v, want %v:%s", len(seen), got, c.want, c.source)
				}
			}
		})
	}
}

// TestAlternativesOfRandomModels compares with the best two assignments, where no group is like another.
func TestAlternativesOfRandomModels(t *testing.T) {
	for seed := range uint64(60) {
		m, source := modeltest.Random(t, seed, modeltest.Tiny)
		var costs [][]int64
		for a := range modeltest.Assignments(m) {
			if report := eval.Score(m, a); report.Valid() {
				costs = append(costs, report.Costs)
			}
		}
		if _, renamed := renameable(t.Context(), m); len(costs) < 2 || len(renamed) > 0 {
			continue
		}
		slices.SortFunc(costs, slices.Compare)
		plans := plansOf(t, source, Options{Backend: "exhaustive", Solutions: 2})
		for level := 0; len(plans) == 2 && level < len(m.Levels); level++ {
			if plans[1].Levels[level] != m.Levels[level].Value(costs[1][level]) {
				t.Errorf("got %v for the second plan, want the costs %v:\n%s", plans[1].Levels, costs[1], source)
			}
		}
		if len(plans) != 2 {
			t.Errorf("got %d plans, want 2:\n%s", len(plans), source)
		}
	}
}

// A search that proves nothing may find its best plan last.
func TestUnprovedAlternativesComeBestFirst(t *testing.T) {
	const source = `
entity Person for number in 1..12
entity Team for number in 1..3
assign Person to Team { Person.teams: 1  Team.people: 4 }
minimize "friction" for t in Team, a, b in pairs(t.people): a.number * b.number % 11`
	for seed := range uint64(10) {
		plans := plansOf(t, source, Options{Backend: "greedy", RandomStart: true, Threads: 1, Seed: 10 * seed, Solutions: 3, Differ: 4})
		for i, plan := range plans[1:] {
			if plan.Objective < plans[i].Objective || plan.Changes.Count < 4 {
				t.Errorf("got %v after %v, with %d changes; want no better, and at least 4", plan.Objective, plans[i].Objective, plan.Changes.Count)
			}
		}
		if checked, err := Check(compiled(t, source), plans[0].Assignments); err != nil || checked.Objective != plans[0].Objective || len(plans[0].Goals) != 1 {
			t.Errorf("got %+v and %v, want the score %v", checked, err, plans[0].Goals)
		}
	}
}
