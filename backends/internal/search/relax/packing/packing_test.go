package packing

import (
	"fmt"
	"strings"
	"testing"

	"asgc/backends/internal/model/bound"
	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const fewest = 12

// triplets returns items that fill the fewest bins of 1000 exactly, three to a bin.
func triplets(r *random.Source) string {
	var rows strings.Builder
	for bin := range fewest {
		first := 380 + r.Below(110)
		second := 250 + r.Below(int(1000-first)/2-249)
		fmt.Fprintf(&rows, "%d,%d\n%d,%[2]d\n%[4]d,%[2]d\n", first, bin, second, 1000-first-second)
	}
	return fmt.Sprintf("entity Item { size: int, home: int } rows \"\"\"\nsize,home\n%s\"\"\"\nentity Bin for n in 1..%d\n", &rows, fewest+4)
}

func TestPackingReachesTheBoundInAnyWords(t *testing.T) {
	const (
		assign   = "assign Item to Bin { Item.bins: 1, Bin.items: any }\n"
		capacity = "require \"room\" for b in Bin: sum(i.size for i in b.items) <= 1000\n"
		used     = "avoid \"used\" for b in Bin: count(b.items) > 0\n"
	)
	for seed, rules := range []string{
		assign + capacity + used,
		"assign Bin to Item { Bin.items: at most 3, Item.bins: 1 }\n" + capacity + used,
		assign + capacity + `minimize "used": count(b for b in Bin if sum(i.size for i in b.items) > 0)`,
		assign + capacity + `minimize "used": distinct(b for i in Item, b in i.bins)`,
		assign + capacity + `prefer "used" for b in Bin: count(b.items) == 0`,
		assign + capacity + `minimize "used" for b in Bin: min(1, count(b.items))`,
		assign + used + `forbid "over" for b in Bin: sum(i.size / 10 for i in Item if b in i.bins) > 100`,
		assign + capacity + used + `forbid "apart" for a, b in pairs(Item) if a.home == b.home + 1: together(a, b)`,
		assign + capacity + used + `forbid "small" for b in Bin, i in b.items: b.n == 1 and i.home > 5`,
	} {
		r := random.New(uint64(seed), 0)
		m := modeltest.Compile(t, triplets(r)+rules)
		lifted, err := lift.Build(t.Context(), m)
		if err != nil {
			t.Fatal(err)
		}
		p := Relax(lifted)
		if least, _ := bound.Level(t.Context(), lifted, 0); p == nil || least != fewest {
			t.Errorf("%s\ngot the problem %v and the bound %d, want one and %d", rules, p, least, fewest)
			continue
		}
		// All start in the last bin, which does not hold them.
		a := ir.NewAssignment(m)
		for item := range int32(3 * fewest) {
			ends := [2]int32{item, fewest + 3}
			a[0][ends[p.Role.Side()]] = append(a[0][ends[p.Role.Side()]], ends[p.Role.Side().Other()])
		}
		var costs []int64
		for k, budget := NewPacker(p, a, r), cooling.NewMeter().Budget(cooling.Allowance{Work: 20e6}); k.Pack(budget); {
			report := eval.Score(m, k.Assignment())
			if costs = report.Costs; !report.Valid() {
				t.Fatalf("%s\n%v is not valid", rules, k.Assignment())
			}
		}
		if len(costs) == 0 || costs[0] != fewest {
			t.Errorf("%s\ngot %v, want %d", rules, costs, fewest)
		}
	}
}

// With rooms and charges of their own, the bound is never above what brute force finds.
func TestBoundAllowsForUnequalGroups(t *testing.T) {
	met := 0
	for seed := range 60 {
		source := fmt.Sprintf(`
			entity Item for n in 1..5
			entity Bin for n in 1..3
			assign Item to Bin { Item.bins: %s, Bin.items: at most 2 + n }
			require "room" for b in Bin: sum((i.n * %d + b.n * %d) %% 5 for i in b.items) <= 3 + b.n * %[2]d %% 7
			avoid "used" weight 1 + b.n * %[2]d %% 3 / 2 for b in Bin: count(b.items) > 0`, []string{"1", "n % 2..1"}[seed%2], seed, seed/2%2)
		m := modeltest.Compile(t, source)
		lifted, err := lift.Build(t.Context(), m)
		if err != nil {
			t.Fatal(err)
		}
		want, _, feasible := modeltest.BruteForce(m)
		switch got, _ := bound.Level(t.Context(), lifted, 0); {
		case feasible && got > want[0]:
			t.Fatalf("got the bound %d, but the optimum is %d:%s", got, want[0], source)
		case feasible && got == want[0]:
			met++
		}
	}
	if met < 20 {
		t.Errorf("only %d bounds were met", met)
	}
}
