package state_test

import (
	"math"
	"slices"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/construct"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
)

// A complete row holds what pricing each of its moves by itself gives.
func TestRowsEqualPrices(t *testing.T) {
	compared := 0
	for seed := range *models {
		m, source := modeltest.Random(t, seed, modeltest.Medium)
		model, err := lift.Build(t.Context(), m)
		if err != nil {
			t.Fatal(err)
		}
		if compared += compareRows(t, model, seed); t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, source)
		}
	}
	if compared < int(*models) {
		t.Errorf("compared only %d prices on random models", compared)
	}
	for _, rules := range []string{
		`maximize "g" for g in Group, a, b in pairs(g.items): hypot(a.n, b.n)
		 minimize "h" for g in Group, i in g.items: i.n * g.n % 13
		 forbid "r" for a, b in consecutive(Item): together(a, b)
		 forbid "s" for g in Group, i in g.items: i.n % 7 == g.n`,
		`minimize "g" for a, b in pairs(Item), g in a.groups, h in b.groups: a.n * b.n % 11 * ((g.n + 2 * h.n) % 5)
		 forbid "r" for a, b in consecutive(Item), g in a.groups, h in b.groups: g.n > h.n + a.n % 4`,
	} {
		if compareRows(t, lifted(t, fewGroups+rules), 1) == 0 {
			t.Errorf("got no complete rows for %s", rules)
		}
	}
}

// compareRows goes through some rows, making one move of each, and returns how many prices it compared.
func compareRows(t *testing.T, m *lift.Model, seed uint64) (compared int) {
	t.Helper()
	s, r := state.New(m), random.New(seed, 0)
	rows, generator := s.Rows(m.MoverRole(0)), moves.NewGenerator(s, moves.Analyse(m, nil, nil), r)
	if builder := (construct.Builder{State: s, Random: r}); m.Levels() == 0 || rows == nil || !rows.Complete || !builder.Complete(t.Context()) {
		return 0
	}
	for range 20 {
		s.Surcharge(0.5)
		mover, last := r.Below(len(rows.At)), state.Move(nil)
		check := func(place, other int32, estimate float32) {
			if move := generator.Relocate(rows, mover, place, other); move != nil {
				if price := s.Price(move); math.Abs(price-float64(estimate)) > 1e-4*(1+math.Abs(price)+float64(m.Source.Levels[0].Den)) {
					t.Errorf("%v: the row gives %g, and pricing %g", move, estimate, price)
				}
				compared, last = compared+1, slices.Clone(move)
			}
		}
		for place, price := range rows.Shifts(mover) {
			if price < state.Barred && rows.MayLeave(mover) && rows.MayEnter(mover, int32(place)) {
				check(int32(place), -1, price)
			}
		}
		swaps := rows.Swaps(mover, 0)
		for other, place := range rows.At {
			if price := swaps.Price(other); price < state.Barred && place != rows.None && rows.At[mover] != rows.None {
				check(place, int32(other), price)
			}
		}
		s.Apply(last)
	}
	return compared
}
