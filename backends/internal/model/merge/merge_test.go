package merge_test

import (
	"flag"
	"fmt"
	"maps"
	"slices"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/model/merge"
	"asgc/backends/internal/modeltest"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

var models = flag.Uint64("models", 600, "the number of random models")

// The merged model has just the valid assignments of the original, at the same costs.
func TestMergingKeepsEveryValidAssignment(t *testing.T) {
	merged := 0
	for seed := range *models {
		m, source := modeltest.Random(t, seed, modeltest.Tiny)
		if compare(t, m) {
			merged++
		}
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, source)
		}
	}
	if merged < int(*models)/300 {
		t.Errorf("only %d of %d models had items to merge", merged, *models)
	}
	for _, sizes := range []string{"Item.groups: 1, Group.items: 1..3", "Item.groups: at most 1, Group.items: {0, 2, 4}", "Item.groups: n % 6 > 0, Group.items: any"} {
		m := modeltest.Compile(t, `
			entity Item for n in 1..6
			entity Group for n in 1..3
			assign Item to Group { `+sizes+` }
			require "bonds" for a, b in pairs(Item) if a.n + b.n == 5 and a.n == 1 or a.n == 2 and b.n == 3: together(a, b)
			minimize "order" for g in Group, a, b in consecutive(g.items): (b.n - a.n) * g.n
			maximize "placed" for i in Item: count(i.groups) * i.n`)
		if !compare(t, m) {
			t.Errorf("%s: nothing was merged", sizes)
		}
	}
}

// compare reports whether the model has items to merge.
func compare(t *testing.T, m *ir.Model) bool {
	t.Helper()
	lifted, err := lift.Build(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	merger := merge.New(lifted)
	if merger == nil {
		return false
	}
	got, want := map[string][]int64{}, map[string][]int64{}
	for a := range modeltest.Assignments(m) {
		if report := eval.Score(m, a); report.Valid() {
			want[fmt.Sprint(a)] = report.Costs
			if back := merger.Expand(merger.Contract(a)); fmt.Sprint(back) != fmt.Sprint(a) {
				t.Errorf("%v came back as %v", a, back)
			}
		}
	}
	for a := range modeltest.Assignments(merger.Model) {
		if report := eval.Score(merger.Model, a); report.Valid() {
			got[fmt.Sprint(merger.Expand(a))] = report.Costs
		}
	}
	if !maps.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got the valid assignments %v, want %v", got, want)
	}
	return true
}
