package moves_test

import (
	"fmt"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/construct"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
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

// ordered calls for the kinds of move that mixed does not.
const ordered = `
	entity Item for n in 1..12
	entity Group for n in 1..4
	assign Item to Group { Item.groups: 1, Group.items: any }
	require "pinned": Item["1"] in Group["1"].items
	require "room" for g in Group: sum(i.n for i in g.items) <= 30
	forbid "clash" for a, b in pairs(Item) if a.n * b.n % 3 == 1: together(a, b)
	minimize "order" for g in Group, a, b in consecutive(g.items): a.n * b.n * g.n % 7
	avoid "in use" for g in Group: count(g.items) > 0
`

func TestEveryWayMovesAndKeepsSizesAndPins(t *testing.T) {
	kinds := map[moves.Kind]bool{}
	for _, source := range []string{mixed, ordered} {
		s, generator := start(t, source, 1)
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
		for _, way := range generator.Ways() {
			if kinds[way.Kind] = true; made[way] == 0 && (source == mixed || way.Aim != moves.Balance) {
				t.Errorf("%+v gave no move", way)
			}
		}
	}
	for kind := range moves.Row + 1 {
		if !kinds[kind] {
			t.Errorf("no way is of the kind %q", kind)
		}
	}
}

func TestKempeChainsMakeNoConflict(t *testing.T) {
	const pairs = `forbid "clash" for a, b in pairs(Item) if a.n * b.n % 7 == 1: together(a, b)`
	const classes = `require "one" for g in Group, k in 0..19: count(i for i in g.items if k in {i.n % 10, 10 + floor(i.n / 4)}) <= 1`
	for _, rules := range []string{pairs, classes, pairs + "\n" + classes} {
		s, generator := start(t, `
			entity Item for n in 1..39
			entity Group for n in 1..5
			assign Item to Group { Item.groups: 1, Group.items: any }
			`+rules, 1)
		longest := 0
		for range 500 {
			if move := generator.Propose(moves.Way{Kind: moves.Kempe}); move != nil {
				if price := s.Price(move); price > 0 {
					t.Fatalf("%s: %v makes %g more conflicts", rules, move, price)
				}
				s.Apply(move)
				longest = max(longest, len(move)/2)
			}
		}
		if longest < 4 {
			t.Errorf("%s: the longest chain moved %d items", rules, longest)
		}
	}
}

// Each link is priced as if the others were not made, so some chains still go uphill.
func TestPartnerChainsMostlyKeepFriends(t *testing.T) {
	s, generator := start(t, `
		entity Item for n in 1..120
		entity Group for n in 1..12
		assign Item to Group { Item.groups: 1, Group.items: 10 }
		prefer "a friend" for a in Item: any(together(a, b) for b in Item if b != a and b.n - 1 in {a.n * 7 % 120, a.n * 49 % 120, (a.n + 31) % 120})`, 1)
	before, made, uphill := s.Costs()[0], 0, 0
	for range 3000 {
		if move := generator.Propose(moves.Way{Kind: moves.Follow, Aim: moves.Partner}); move == nil {
			continue
		} else if made++; s.Price(move) > 0 {
			uphill++
		} else {
			s.Apply(move)
		}
	}
	if after := s.Costs()[0]; made < 100 || uphill > made/2 || after > before/4 {
		t.Errorf("%d of %d chains went uphill, and the cost fell from %d to %d", uphill, made, before, after)
	}
}

// The neighbours of a pair are all the shifts and swaps that drop it.
func TestNeighboursAreAllShiftsAndSwaps(t *testing.T) {
	s, generator := start(t, `
		entity Item for n in 1..9
		entity Group for n in 1..3
		assign Item to Group { Item.groups: 1, Group.items: 2..4 }`, 1)
	s.Load(ir.Assignment{{{0, 1, 2}, {3, 4, 5, 6}, {7, 8}}})
	seen := map[string]bool{}
	generator.Neighbours(state.OpOn(0, 0, 0, -1), func(move state.Move) bool {
		seen[fmt.Sprint(move)] = true
		return true
	})
	if swaps, shifts := 6, 1; len(seen) != swaps+shifts {
		t.Errorf("got the moves %v, want %d swaps and %d shift", seen, swaps, shifts)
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
