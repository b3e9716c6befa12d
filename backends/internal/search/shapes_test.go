package search_test

import (
	"fmt"
	"slices"
	"testing"

	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
	"asgc/backends/internal/search"
)

// Each of these has a cost that counting proves to be the least, so the search
// must reach it and stop long before its budget.
func TestKnownOptimaAreReachedAndProved(t *testing.T) {
	rounds := func(groups, size, days int) string {
		return fmt.Sprintf(`
			entity Player for n in 1..%d
			entity Flight for day in 1..%d, n in 1..%d
			assign Player to Flight { Player.flights: 1 per day, Flight.players: %d }
			minimize "meetings" for a, b in pairs(Player): meetings(a, b)^2`, groups*size, days, groups, size)
	}
	for _, c := range []struct {
		name, source string
		want         []int64
	}{
		{"Kirkman's schoolgirls", rounds(5, 3, 7), []int64{105}},
		{"32 golfers for nine days", rounds(8, 4, 9), []int64{432}},
		{"every pair three times", rounds(5, 4, 19), []int64{190 * 9}},
		{"a perfect schedule twice", rounds(4, 4, 10), []int64{120 * 4}},
		// 41 judges fill seven panels of five and two of three. Field 0 has 21 of
		// them, so twelve are repeats; the other four fields have five each.
		{"panels with a gap in their sizes", `
			entity Judge for n in 1..41
			entity Match for n in 1..9
			assign Judge to Match { Judge.matches: at most 1, Match.panel: {3, 5} }
			let field(j) = if j.n <= 21 then 0 else 1 + j.n % 4
			maximize "full" priority 1 for m in Match: count(m.panel) == 5
			minimize "repeats" weight 1 for m in Match: count(m.panel) - distinct(field(j) for j in m.panel)
			maximize "full again" weight 100 for m in Match: count(m.panel) == 5`, []int64{-7, 12 - 700}},
		// Filling the last panel takes a chain that ends at one of the two judges left over.
		{"the last seats under many conflicts", `
			entity Judge for n in 1..300
			entity Match for n in 1..60
			assign Judge to Match { Judge.matches: at most 1, Match.panel: {3, 5} }
			forbid "conflict" for m in Match, j in m.panel: (j.n * j.n + m.n * 7 + j.n * m.n) % 11 < 5
			maximize "full" for m in Match: count(m.panel) == 5`, []int64{-60}},
		// Seven of 20 are marked, so with 2, 2, 2 and 1 the distances from 7/4 add up to 6/4.
		{"an even spread around a mean", `
			entity Pupil for n in 1..20
			entity Class for n in 1..4
			assign Pupil to Class { Pupil.classes: 1, Class.pupils: 5 }
			let marked(c) = count(p for p in c.pupils if p.n % 3 == 1)
			minimize "uneven" for c in Class: abs(marked(c) - mean(marked(d) for d in Class))`, []int64{6}},
	} {
		t.Run(c.name, func(t *testing.T) {
			const budget = 200_000_000
			got := solve(t, search.Method{}, run.Job{Model: modeltest.Compile(t, c.source), Seed: 1, MaxMoves: budget}, run.NoBound)
			if !slices.Equal(got.Best.Costs, c.want) || !got.Optimal() || got.Moves > budget/2 {
				t.Errorf("got %v with bounds %v after %d moves, want %v proved", got.Best.Costs, got.Bounds, got.Moves, c.want)
			}
		})
	}
}

// The engines for special shapes give what trying every assignment gives.
func TestSpecialShapesAgreeWithBruteForce(t *testing.T) {
	const entities = `
		entity Item for n in 1..8
		entity Group for n in 1..3
		let noise(a, b) = (a.n * a.n * %d + b.n * b.n * 7 + a.n * b.n * 13) %% 23
	`
	for name, rules := range map[string]string{
		"pair weights": `
			assign Item to Group { Item.groups: 1, Group.items: 2..n + 2 }
			forbid "apart" for a, b in pairs(Item) if noise(a, b) < 2: together(a, b)
			forbid "barred" for g in Group, i in g.items: noise(i, g) == 5
			maximize "mix" for g in Group, a, b in pairs(g.items): noise(a, b) / 8
			minimize "fit" for g in Group, i in g.items: noise(g, i) / 4`,
		"capacities": `
			assign Item to Group { Item.groups: 1, Group.items: 1..4 }
			require "room" for g in Group: sum(noise(g, i) for i in g.items) <= 30
			require "enough" for g in Group: sum(i.n for i in g.items) >= 6
			minimize "cost" for g in Group, i in g.items: noise(i, g) - noise(g, i)`,
	} {
		for seed := range uint64(8) {
			m := modeltest.Compile(t, fmt.Sprintf(entities, seed+1)+rules)
			want, _, feasible := modeltest.BruteForce(m)
			got := solve(t, search.Method{}, run.Job{Model: m, Seed: seed, MaxMoves: 300_000}, run.NoBound)
			if feasible != (got.Best != nil) || feasible && !slices.Equal(got.Best.Costs, want) {
				t.Errorf("%s, seed %d: got %v, want %v", name, seed, got.Best, want)
			}
		}
	}
}

// Every item can have the value 0, but the maximum falls only when the last one does.
func TestMaximumOfManyIsLowered(t *testing.T) {
	m := modeltest.Compile(t, `
		entity Item for n in 1..120
		entity Group for n in 1..30
		assign Item to Group { Item.groups: 1, Group.items: 4 }
		let rank(i, g) = if i.n % 30 + 1 == g.n then 0 else 1 + (i.n * i.n * 31 + g.n * g.n * 17 + i.n * g.n) % 7
		minimize "worst": max(rank(i, g) for i in Item, g in i.groups)`)
	got := solve(t, search.Method{RandomStart: true}, run.Job{Model: m, Threads: 2, MaxMoves: 3_000_000}, run.NoBound)
	if !got.Optimal() {
		t.Errorf("got %v, want 0", got.Best.Costs)
	}
}
