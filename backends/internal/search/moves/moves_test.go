package moves_test

import (
	"fmt"
	"slices"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/construct"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

func start(t *testing.T, source string, seed uint64, off ...string) (*state.State, *moves.Generator) {
	t.Helper()
	m, err := lift.Build(t.Context(), modeltest.Compile(t, source))
	if err != nil {
		t.Fatal(err)
	}
	s, d := state.New(m), random.New(seed, 0)
	if builder := (construct.Builder{State: s, Random: d}); !builder.Complete(t.Context()) {
		t.Fatal("the sizes were not met")
	}
	isOff := func(name string) bool { return slices.Contains(off, name) }
	return s, moves.NewGenerator(s, moves.Analyse(m, nil, isOff), d)
}

// operatorOf returns the first operator of a kind, or with aimed the last.
func operatorOf(t *testing.T, g *moves.Generator, kind moves.Kind, aimed bool) *moves.Operator {
	t.Helper()
	found := slices.DeleteFunc(g.Operators(), func(o *moves.Operator) bool { return o.Kind != kind || o.IsAtFault() || o.IsBalancing() })
	if len(found) == 0 {
		t.Fatalf("no operator is of the kind %+v", kind)
	}
	if aimed {
		return found[len(found)-1]
	}
	return found[0]
}

const mixed = `
	entity Item for n in 1..12
	entity Group for n in 1..8
	assign Item to Group { Item.groups: 1..2, Group.items: 1..4 }
	require "pinned": Item["1"] in Group["1"].items
	require "bonded": together(Item["2"], Item["3"])
	prefer "friends" for a, b in consecutive(Item): any(together(a, c) for c in {b})
	minimize "classes" for g in Group, k in 0..2: count(i for i in g.items if i.n % 3 == k)^2
`

// These call for the kinds of move that mixed does not.
const (
	ordered = `
	entity Item for n in 1..12
	entity Group for side in 1..2, n in 1..3
	assign Item to Group { Item.groups: 1, Group.items: any }
	require "pinned": Item["1"] in Group["1-1"].items
	require "room" for g in Group: sum(i.n for i in g.items) <= 30
	forbid "clash" for a, b in pairs(Item) if a.n * b.n % 3 == 1: together(a, b)
	minimize "order" for g in Group, a, b in consecutive(g.items): a.n * b.n * g.n % 7
	minimize "cost" for g in Group, i in g.items: i.n * (g.n + 3 * g.side) % 11
	avoid "alike" for g in Group, k in 0..1: count(i for i in g.items if i.n % 2 == k) > 2
`
	twofold = `
	entity Item for n in 1..6
	entity Day for n in 1..3
	assign Item to Day { Item.days: 1, Day.items: any }
	assign Item to Day { Item.spares: 1..2, Day.reserves: any }
	require "pinned": Item["1"] in Day["1"].items
	minimize "both" for d in Day: count(d.items & d.reserves)
`
	staged = `
	entity Item for n in 1..5
	entity Group for day in 1..6, n in 1..2
	assign Item to Group { Item.groups: at most 1 per day, Group.items: any }
	require "pinned": Item["1"] in Group["1-1"].items
	minimize "order" for i in Item, g, h in consecutive(i.groups): (g.n + 2 * h.n + i.n) % 3 - 1
`
)

func TestEveryKindMovesAndKeepsSizesAndPins(t *testing.T) {
	made := map[moves.Kind]int{}
	for _, source := range []string{mixed, ordered, staged, twofold} {
		s, generator := start(t, source, 1)
		generator.Noise, generator.Limit = 1, 1000
		operators := generator.Operators()
		for range 100 {
			generator.Survey()
			for _, o := range operators {
				move := generator.Propose(o)
				if move == nil {
					continue
				}
				s.Apply(move)
				generator.Made(move)
				if made[o.Kind]++; s.Misfits() > 0 || !s.Has(0, 0, 0) {
					t.Fatalf("%+v gave %v, which breaks a size or the pin", o.Kind, move)
				}
			}
		}
	}
	for _, kind := range moves.Kinds() {
		if made[kind] == 0 {
			t.Errorf("no move was of the kind %+v", kind)
		}
	}
}

func TestKempeChainsMakeNoConflict(t *testing.T) {
	s, generator := start(t, `
		entity Item for n in 1..39
		entity Group for n in 1..5
		assign Item to Group { Item.groups: 1, Group.items: any }
		forbid "clash" for a, b in pairs(Item) if a.n * b.n % 7 == 1: together(a, b)`, 1)
	longest, kempe := 0, operatorOf(t, generator, moves.Kind{Bundle: "kempe-chain", Placing: "exchange"}, false)
	for range 500 {
		if move := generator.Propose(kempe); move != nil {
			if price := s.Price(move); price > 0 {
				t.Fatalf("%v makes %g more conflicts", move, price)
			}
			s.Apply(move)
			longest = max(longest, len(move)/2)
		}
	}
	if longest < 4 {
		t.Errorf("the longest chain moved %d items", longest)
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
	follow := operatorOf(t, generator, moves.Kind{Bundle: "item", Placing: "follow"}, true)
	for range 3000 {
		if move := generator.Propose(follow); move == nil {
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

// gain returns the first move of a kind that lowers the price of a start, or nil.
func gain(t *testing.T, source string, from ir.Assignment, kind moves.Kind) state.Move {
	t.Helper()
	s, generator := start(t, source, 1)
	for account := s.Model.Levels(); s.Model.IsRule(account); account++ {
		s.Weights[account] = 1000
	}
	for _, guide := range s.Model.Guides {
		s.Weights[guide.Account] = 0
	}
	s.Load(from)
	generator.Limit = -0.5
	o := operatorOf(t, generator, kind, false)
	for range 3000 {
		if move := generator.Propose(o); move != nil && s.Price(move) < 0 {
			return move
		}
	}
	return nil
}

// From each of these starts no shift or swap gains, and one larger move does.
func TestLargeMovesGetPastWhatStopsSmallOnes(t *testing.T) {
	const ring = `
		entity Item for n in 1..5
		entity Group for n in 1..5
		assign Item to Group { Item.groups: 1, Group.items: at most 1 }
		minimize "g" for g in Group, i in g.items: if g.n == i.n % 5 + 1 then 0 else if g.n == i.n then 1 else 9`
	const line = `
		entity Item for n in 1..8
		entity Group for n in 1..8
		assign Item to Group { Item.groups: 1, Group.items: at most 1 }`
	home := ir.Assignment{{{0}, {1}, {2}, {3}, {4}}}
	for _, c := range []struct {
		kind   moves.Kind
		source string
		from   ir.Assignment
	}{
		{moves.Kind{Bundle: "item", Placing: "variable-depth"}, ring, home},
		{moves.Kind{Bundle: "item", Placing: "gather"}, `
			entity Item for n in 1..8
			entity Group for n in 1..2
			assign Item to Group { Item.groups: 1, Group.items: {0, 3..8} }
			minimize "g" for g in Group, i in g.items: if (i.n <= 3) == (g.n == 2) then 0 else 1`,
			ir.Assignment{{{0, 1, 2, 3, 4, 5, 6, 7}, {}}}},
		{moves.Kind{Bundle: "group", Placing: "reinsert"}, `
			entity Item for n in 1..6
			entity Group for n in 1..3
			assign Item to Group { Item.groups: 1, Group.items: at most 3 }
			avoid "used" for g in Group: count(g.items) > 0`,
			ir.Assignment{{{0, 1}, {2, 3}, {4, 5}}}},
		// Each group has room for one, so all three must move at once.
		{moves.Kind{Bundle: "item", Placing: "reinsert"}, `
			entity Item for n in 1..3
			entity Group for n in 1..3
			assign Item to Group { Item.groups: 1, Group.items: at most 2 }
			require "room" for g in Group: sum(2 * i.n + 3 for i in g.items) <= 9
			minimize "g" for g in Group, i in g.items: if g.n == i.n then 5 else if g.n == i.n % 3 + 1 then 4 else 9`,
			ir.Assignment{{{0}, {1}, {2}}}},
		{moves.Kind{Bundle: "class", Placing: "change-field"}, `
			entity Item for n in 1..4
			entity Slot for day in 1..2, room in 1..3
			assign Item to Slot { Item.slots: 1, Slot.items: any }
			require "one kind" for s in Slot: distinct(i.n % 2 for i in s.items) <= 1
			require "own day" for s in Slot, i in s.items: (i.n <= 2) == (s.day == 1)
			require "one room" for k in 0..1: distinct(s.room for i in Item if i.n % 2 == k, s in i.slots) <= 1
			minimize "g" for s in Slot, i in s.items: i.n % 2 * s.room`,
			ir.Assignment{{{1}, {}, {0}, {3}, {}, {2}}}},
		{moves.Kind{Bundle: "item", Placing: "reverse"}, line + `
			minimize "g" for g, h in consecutive(Group), a in g.items, b in h.items: if abs(a.n - b.n) == 1 then 0 else 1`,
			ir.Assignment{{{0}, {1}, {5}, {4}, {3}, {2}, {6}, {7}}}},
		{moves.Kind{Bundle: "item", Placing: "hand-over"}, `
			entity Item for n in 1..2
			entity Group for n in 1..2
			assign Item to Group { Item.groups: at most 1, Group.items: any }
			require "one in all": sum(count(g.items) for g in Group) == 1
			minimize "g" for g in Group, i in g.items: if i.n == 2 and g.n == 2 then 0 else 1`,
			ir.Assignment{{{0}, {}}}},
		{moves.Kind{Bundle: "item", Placing: "swap-all"}, `
			entity Item for n in 1..2
			entity Day for n in 1..2
			entity Room for n in 1..2
			assign Item to Day { Item.days: 1, Day.items: at most 1 }
			assign Item to Room { Item.rooms: 1, Room.items: 1 }
			require "open" for i in Item, d in i.days, r in i.rooms: d.n == r.n
			minimize "g" for d in Day, i in d.items: d.n * i.n`,
			ir.Assignment{{{0}, {1}}, {{0}, {1}}}},
		{moves.Kind{Bundle: "group", Placing: "exchange-all"}, `
			entity Item for n in 1..2
			entity Guard for n in 1..1
			entity Group for n in 1..2
			assign Item to Group { Item.groups: 1, Group.items: any }
			assign Guard to Group { Guard.groups: 1, Group.guards: any }
			require "guarded" for g in Group: count(g.items) <= 2 * count(g.guards)
			minimize "g" for g in Group, i in g.items: g.n`,
			ir.Assignment{{{}, {0, 1}}, {{}, {0}}}},
	} {
		for _, placing := range []string{"shift", "swap"} {
			if move := gain(t, c.source, c.from, moves.Kind{Bundle: "item", Placing: placing}); move != nil {
				t.Errorf("%+v: the %s %v gains already", c.kind, placing, move)
			}
		}
		if gain(t, c.source, c.from, c.kind) == nil {
			t.Errorf("%+v found no gain", c.kind)
		}
	}
}

func TestAGenerousSearchSeldomJustDropsAPair(t *testing.T) {
	s, generator := start(t, `
		entity Item for n in 1..4
		entity Group for n in 1..8
		assign Item to Group { Item.groups: 0..2, Group.items: any }`, 1)
	s.Load(ir.Assignment{{{0}, {1}, {2}, {3}, {}, {}, {}, {}}})
	resize := operatorOf(t, generator, moves.Kind{Bundle: "item", Placing: "resize"}, false)
	countDrops := func(generous bool) (drops int) {
		generator.Generous = generous
		for range 3000 {
			if move := generator.Propose(resize); len(move) == 1 && move[0].Sign < 0 {
				drops++
			}
		}
		return drops
	}
	if usual, generous := countDrops(false), countDrops(true); usual < 900 || generous < 50 || generous > 150 {
		t.Errorf("got %d drops as a rule and %d when generous, want about 1000 and 100", usual, generous)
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
	before, resize := len(s.Roles[1].Members[0]), operatorOf(t, generator, moves.Kind{Bundle: "item", Placing: "resize"}, false)
	for range 200 {
		if move := generator.Propose(resize); move != nil {
			if s.Apply(move); len(s.Roles[1].Members[0]) == 8-before {
				return
			}
		}
	}
	t.Error("the groups never exchanged their sizes")
}
