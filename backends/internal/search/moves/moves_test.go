package moves_test

import (
	"slices"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/construct"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
)

func start(t *testing.T, source string, seed uint64) (*state.State, *moves.Generator) {
	t.Helper()
	m, err := lift.Build(t.Context(), modeltest.Compile(t, source))
	if err != nil {
		t.Fatal(err)
	}
	s, d := state.New(m), random.New(seed, 0)
	if builder := (construct.Builder{State: s, Random: d}); !builder.Complete(t.Context()) {
		t.Fatal("the sizes were not met")
	}
	return s, moves.NewGenerator(s, d)
}

const mixed = `
	entity Item for n in 1..12
	entity Group for n in 1..8
	assign Item to Group { Item.groups: 1..2, Group.items: 1..4 }
	require "pinned": Item["1"] in Group["1"].items
	require "bonded": together(Item["2"], Item["3"])
	minimize "classes" for g in Group, k in 0..2: count(i for i in g.items if i.n % 3 == k)^2
`

func TestEveryWayMovesAndKeepsSizesAndPins(t *testing.T) {
	s, generator := start(t, mixed, 1)
	made := map[moves.Way]int{}
	for range 300 {
		generator.Survey()
		for _, way := range generator.Ways() {
			move := generator.Propose(way)
			if move == nil {
				continue
			}
			s.Apply(move)
			generator.Made(move)
			if made[way]++; s.Misfits() > 0 || !s.Has(0, 0, 0) {
				t.Fatalf("%+v gave %v, which breaks a size or the pin", way, move)
			}
		}
	}
	for kind := range moves.Bonded + 1 {
		if !slices.ContainsFunc(generator.Ways(), func(w moves.Way) bool { return w.Kind == kind }) {
			t.Errorf("no way has kind %d", kind)
		}
	}
	for _, way := range generator.Ways() {
		if made[way] == 0 {
			t.Errorf("%+v gave no move", way)
		}
	}
}

func TestSizeIsHandedAcrossAGap(t *testing.T) {
	s, generator := start(t, `
		entity Item for n in 1..8
		entity Group for n in 1..2
		assign Item to Group { Item.groups: 1, Group.items: {3, 5} }`, 1)
	before := len(s.Roles[1].Members[0])
	for range 200 {
		if move := generator.Propose(moves.Way{Kind: moves.Resize}); move != nil {
			if s.Apply(move); len(s.Roles[1].Members[0]) == 8-before {
				return
			}
		}
	}
	t.Error("the groups never exchanged their sizes")
}

func TestGraftsLeadToTheDonor(t *testing.T) {
	s, generator := start(t, mixed, 1)
	other, _ := start(t, mixed, 2)
	donor := generator.NewDonor(other.Assignment())
	for range 500 {
		if move := generator.Graft(donor); move != nil {
			if s.Apply(move); s.Misfits() > 0 {
				t.Fatalf("%v breaks a size", move)
			}
		}
	}
	if left := generator.NewDonor(other.Assignment()).Differences(); donor.Differences() == 0 || left > 0 {
		t.Errorf("%d of %d differences are left", left, donor.Differences())
	}
}
