package state_test

import (
	"strings"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/construct"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

func TestTheQuickPriceOfLoadsEqualsThePlainOne(t *testing.T) {
	rules := map[string]string{
		"weights by group": `require "r" for g in Group: sum(i.n * g.n % 11 for i in g.items) <= 100`,
		"shared weights": `
			require "r" for g in Group: sum(i.n % 11 for i in g.items) <= 100
			require "s" for g in Group: sum(i.n % 3 for i in g.items) <= 20`,
	}
	for name, rule := range rules {
		t.Run(name, func(t *testing.T) {
			s, d := state.New(lifted(t, fewGroups+rule)), random.New(1, 0)
			(&construct.Builder{State: s, Random: d}).Complete(t.Context())
			role, charged := lift.RoleOf(0, ir.GroupSide), 0
			for range 500 {
				group, coming, going := d.Below(6), d.Below(120), int32(-1)
				if s.Has(role, group, coming) {
					continue
				}
				move := state.Move{state.OpOn(role, group, coming, 1)}
				if d.OneIn(2) {
					going = d.Pick(s.Roles[role].Members[group])
					move = append(move, state.OpOn(role, group, going, -1))
				}
				got, want := 0.0, s.Price(move)
				for number := range strings.Count(rule, "require") {
					load := s.LoadOf(role, group, 0, number) // the first item counts in every sum
					got += s.PriceChanges(&[2]state.Load{load}, [2]int64{load.Weight(coming) - load.Weight(going)})
				}
				if got != want {
					t.Fatalf("move %v: got %g, want %g", move, got, want)
				}
				if want != 0 {
					charged++
				}
			}
			if charged == 0 {
				t.Error("no move had a price")
			}
		})
	}
}
