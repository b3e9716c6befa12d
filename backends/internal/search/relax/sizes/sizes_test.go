package sizes_test

import (
	"slices"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/relax/sizes"
	"asgc/compile/ir"
)

func relax(t *testing.T, groupSizes, aim string) *sizes.Problem {
	t.Helper()
	m, err := lift.Build(t.Context(), modeltest.Compile(t, `
		entity Item for n in 1..12
		entity Group for n in 1..3
		assign Item to Group { Item.groups: 1, Group.items: `+groupSizes+` }
		`+aim+` "g" for g in Group, a, b in pairs(g.items): 5 + a.n * b.n % 3`))
	if err != nil {
		t.Fatal(err)
	}
	return sizes.Relax(m)
}

func TestRewardsMakeSizesExtremeAndCostsEven(t *testing.T) {
	start := ir.Assignment{{{0, 1, 2}, {3, 4, 5, 6}, {7, 8, 9, 10, 11}}}
	for aim, want := range map[string][]int{"maximize": {2, 3, 7}, "minimize": {4, 4, 4}} {
		groups := relax(t, "2..7", aim).Start(start, random.New(1, 0), cooling.NewMeter())[0]
		got := []int{len(groups[0]), len(groups[1]), len(groups[2])}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("%s: got the sizes %v, want %v", aim, got, want)
		}
		if items := slices.Sorted(slices.Values(slices.Concat(groups...))); !slices.Equal(items, slices.Concat(start[0]...)) {
			t.Errorf("%s: got the groups %v, want each item once", aim, groups)
		}
	}
}

func TestFixedOrUnlimitedSizesAreLeftAlone(t *testing.T) {
	for _, groupSizes := range []string{"4", "any"} {
		if relax(t, groupSizes, "maximize") != nil {
			t.Errorf("the sizes %q were relaxed", groupSizes)
		}
	}
}
