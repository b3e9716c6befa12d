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
		// A rotation knows nothing of the other rule, so its schedule has to be renumbered.
		{"a perfect schedule with a rule on the side", rounds(5, 3, 7) + `
			require "opening": Player["1"] in Flight["1-3"].players and Player["9"] in Flight["1-3"].players`, []int64{105}},
		{"no pair twice, as a rule", `
			entity Player for n in 1..16
			entity Flight for day in 1..5, n in 1..4
			assign Player to Flight { Player.flights: 1 per day, Flight.players: 4 }
			require "once" for a, b in pairs(Player): meetings(a, b) <= 1
			avoid "never" for a, b in pairs(Player): meetings(a, b) == 0`, []int64{0}},
		{"whist, with every partner once and every opponent twice", `
			entity Player for n in 1..12
			entity Side for round in 1..11, court in 1..3, end in 1..2
			assign Player to Side { Player.sides: 1 per round, Side.players: 2 }
			avoid "partners again" for a, b in pairs(Player): meetings(a, b) > 1
			minimize "opponents again" for a, b in pairs(Player):
			  max(0, count(s for s in a.sides, t in b.sides if s.round == t.round and s.court == t.court and s.end != t.end) - 2)`, []int64{0}},
		{"parties at full tables", `
			entity Guest for n in 1..60
			entity Table for n in 1..6
			assign Guest to Table { Guest.tables: 1, Table.guests: at most 10 }
			let party(g) = 4 * floor((g.n - 1) / 10) + (if g.n % 10 in 1..4 then 0 else if g.n % 10 in 5..7 then 1 else if g.n % 10 == 0 then 3 else 2)
			require "parties" for a, b in pairs(Guest) if party(a) == party(b): together(a, b)
			avoid "strangers" for t in Table, a, b in pairs(t.guests): floor((a.n - 1) / 10) != floor((b.n - 1) / 10)`, []int64{0}},
		// Each class and each teacher has a lesson in every period.
		{"a full timetable", `
			entity Lesson for class in 1..12, n in 1..12
			entity Period for day in 1..4, hour in 1..3
			assign Lesson to Period { Lesson.periods: 1, Period.lessons: any }
			require "a class" for p in Period, c in 1..12: count(l for l in p.lessons if l.class == c) <= 1
			forbid "a teacher" for a, b in pairs(Lesson) if a.n == b.n: together(a, b)
			avoid "one subject twice in a day" for a, b in pairs(Lesson) if a.class == b.class and a.n % 3 == b.n % 3:
			  any(p.day == q.day for p in a.periods, q in b.periods)`, []int64{0}},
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

// Models with rows and relaxations give what trying every assignment gives.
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
