package search_test

import (
	"slices"
	"strings"
	"testing"

	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search"
)

func TestPlanNamesRewritesMovesRelaxationsAndCliffs(t *testing.T) {
	const model = `
		entity Item for n in 1..24
		entity Group for n in 1..4
		assign Item to Group { Item.groups: 1, Group.items: 4..8 }
	`
	for rule, want := range map[string][]string{
		`require "r": together(Item["1"], Item["2"])`:                                                                         {"merged items", "the 24 of Item become 23"},
		`forbid "r" for a, b in pairs(Item) if a.n * b.n % 3 == 1: together(a, b)`:                                            {`"r" becomes a conflict graph`, "Kempe chain"},
		`minimize "r": spread(sum(i.n for i in g.items) for g in Group)`:                                                      {"distance from the mean"},
		`minimize "r" for g in Group, a, b in consecutive(g.items): a.n * b.n % 5`:                                            {"sequence", "a stretch of Item in one Group: exchange"},
		`minimize "r" for g in Group, i in g.items: i.n * g.n % 7`:                                                            {"variable depth", "the whole model is a min-cost flow"},
		`minimize "s" for g in Group, i in g.items: i.n * g.n % 7 require "r" for g in Group: sum(i.n for i in g.items) < 90`: {`flow without "r"`},
		`minimize "r" for g in Group, a, b in consecutive({i.n % 9 for i in g.items}): a * b`:                                 {`"r" needs the general kernel`},
	} {
		plan, err := search.NewPlan(t.Context(), modeltest.Compile(t, model+rule))
		if err != nil {
			t.Fatal(err)
		}
		got := strings.Join(slices.Concat(plan.Steps[0].Kernels, plan.Rewrites, plan.Bundles, plan.Moves, plan.Relaxations, plan.Cliffs), "\n")
		for _, text := range want {
			if !strings.Contains(got, text) {
				t.Errorf("%s: got\n%s\nwant it to hold %q", rule, got, text)
			}
		}
	}
}

func TestLoadsAreGuidedOnlyWhereTheirLevelHasNoOtherGoal(t *testing.T) {
	const bins = `
		entity Item for n in 1..12
		entity Bin for n in 1..6
		assign Item to Bin { Item.bins: 1, Bin.items: at most 4 }
		require "some in use": count(b for b in Bin if count(b.items) > 0) >= 2
		avoid "used" for b in Bin: count(b.items) > 0
	`
	for other, want := range map[string]bool{
		"": true,
		`minimize "way" priority -1 for b in Bin, i in b.items: b.n * i.n % 5`: true,
		`minimize "way" for b in Bin, i in b.items: b.n * i.n % 5`:             false,
	} {
		plan, err := search.NewPlan(t.Context(), modeltest.Compile(t, bins+other))
		if err != nil {
			t.Fatal(err)
		}
		if got := slices.Contains(plan.Rewrites, `"used" is guided by the squares of the loads`); got != want {
			t.Errorf("with %q: got %q", other, plan.Rewrites)
		}
	}
}
