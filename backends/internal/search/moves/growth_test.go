package moves

import (
	"slices"
	"testing"

	"asgc/backends/internal/search/random"
)

const office = `
	entity Person for n in 0..99
	entity Desk for n in 0..49
	assign Person to Desk { Person.desks: 1, Desk.people: 2 }
	let tied(a, b) = a.n < b.n and (a.n * b.n + a.n + b.n) % 23 == 0
`

func TestOnlyAGoalThatDrawsAFewTogetherGivesLinks(t *testing.T) {
	const ties = ` for a in Person, b in Person if tied(a, b), d in a.desks, e in b.desks: `
	for goal, want := range map[string]bool{
		`minimize "far"` + ties + `abs(d.n - e.n)`:                                        true,
		`maximize "near"` + ties + `max(0, 5 - abs(d.n - e.n))`:                           true,
		`minimize "near"` + ties + `max(0, 5 - abs(d.n - e.n))`:                           false,
		`forbid "far"` + ties + `abs(d.n - e.n) > 9`:                                      false,
		`minimize "all" for a, b in pairs(Person), d in a.desks, e in b.desks: d.n * e.n`: false,
	} {
		m, s := analyse(t, office+goal)
		if got := s.HasLinks(); got != want || len(m.Products) == 0 {
			t.Errorf("%s: got links %v from %d products, want %v", goal, got, len(m.Products), want)
		}
	}
}

func TestEachInAGrowthOrderHasTheMostLinksWithThoseBefore(t *testing.T) {
	_, s := analyse(t, office+`
		minimize "far" for a in Person, b in Person if tied(a, b), d in a.desks, e in b.desks: abs(d.n - e.n)`)
	links := s.layouts[0].links
	for seed := range uint64(20) {
		order := s.GrowthOrder(0, random.New(seed, 0))
		if got := slices.Compact(slices.Sorted(slices.Values(order))); len(got) != len(links) || len(order) != len(links) {
			t.Fatalf("seed %d: got %v, want each person once", seed, order)
		}
		linked := make([]int, len(links))
		for at, mover := range order {
			if slices.ContainsFunc(order[at:], func(later int32) bool { return linked[later] > linked[mover] }) {
				t.Fatalf("seed %d: person %d comes before one with more than its %d links", seed, mover, linked[mover])
			}
			for _, other := range links[mover] {
				linked[other]++
			}
		}
	}
}
