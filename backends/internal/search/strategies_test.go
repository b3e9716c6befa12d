package search_test

import (
	"slices"
	"testing"

	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
	"asgc/backends/internal/search"
)

// Each optimum is known by construction, and single moves from a random start are slow to reach it.
func TestEachStrategyReachesAnOptimumOfItsKind(t *testing.T) {
	for _, c := range []struct {
		name, source string
		want         []int64
	}{
		// The cells are numbered out of order. A cut across the short side has 12 links.
		{"a mesh in two halves", `
			entity Cell for n in 0..719
			entity Half for n in 1..2
			assign Cell to Half { Cell.halves: 1, Half.cells: at most 370 }
			let at(c) = c.n * 277 % 720
			prefer "links" for a in Cell, b in Cell if at(b) == at(a) + 12 or at(b) == at(a) + 1 and at(b) % 12 > 0:
			  together(a, b)`, []int64{12}},
		// Six tasks begin in each hour, and each lasts two. Only its own worker and two in five of the others can do one.
		{"the fewest workers", `
			entity Task for hour in 0..11, n in 1..6
			entity Worker for n in 1..18
			assign Task to Worker { Task.workers: 1, Worker.tasks: any }
			require "able" for w in Worker, t in w.tasks: w.n == t.n + 6 * (t.hour % 2) or (w.n * t.n + t.hour * 7 + w.n) % 5 < 2
			require "one at a time" for w in Worker, a, b in consecutive(w.tasks): a.hour + 2 <= b.hour
			avoid "called in" for w in Worker: count(w.tasks) > 0`, []int64{12}},
		// Every talk likes the same few hours and rooms, so to mend a clash it must mostly change both.
		{"hours and rooms in two assigns", `
			entity Talk for n in 1..96
			entity Hour for n in 1..12
			entity Room for n in 1..8
			assign Talk to Hour { Talk.hours: 1, Hour.talks: any }
			assign Talk to Room { Talk.rooms: 1, Room.talks: any }
			require "one at a time" for h in Hour, r in Room: count(t for t in h.talks if t in r.talks) <= 1
			minimize "late" for t in Talk, h in t.hours: 9 * h.n + (if h.n == t.n % 12 + 1 then 0 else 1)
			minimize "far" for t in Talk, r in t.rooms: 9 * r.n + (if r.n == ceil(t.n / 12) then 0 else 1)`,
			[]int64{9 * (8*78 + 12*36)}},
		{"rooms in the order of a list", `
			entity Pupil for n in 1..200
			entity Room for n in 1..8
			assign Pupil to Room { Pupil.rooms: 1, Room.pupils: at most 40 }
			require "in order" for a, b in consecutive(Pupil): only(a.rooms) <= only(b.rooms)
			avoid "used" for r in Room: count(r.pupils) > 0`, []int64{5}},
	} {
		t.Run(c.name, func(t *testing.T) {
			job := run.Job{Model: modeltest.Compile(t, c.source), Seed: 1, Threads: 2, MaxMoves: 200_000_000}
			if got := solve(t, search.Method{}, job, c.want[0]); got.Best == nil || !slices.Equal(got.Best.Costs, c.want) {
				t.Errorf("got %+v, want the costs %v", got.Best, c.want)
			}
		})
	}
}

// The services are numbered out of order. They form ten chains, each of which fills a rack.
// From a random start, annealing leaves several chains in two racks.
func TestAGrownStartKeepsLinkedItemsTogether(t *testing.T) {
	m := modeltest.Compile(t, `
		entity Service for n in 0..239
		entity Server for rack in 1..10, n in 1..4
		assign Service to Server { Service.servers: 1, Server.services: 6 }
		let at(v) = v.n * 77 % 240
		let calls(a, b) = at(b) - at(a) in 1..2 and floor(at(a) / 24) == floor(at(b) / 24)
		avoid "traffic" for a in Service, b in Service if calls(a, b), s in a.servers, t in b.servers:
		  s.rack != t.rack`)
	for seed := range uint64(3) {
		job := run.Job{Model: m, Seed: seed, Threads: 2, MaxMoves: 20_000_000}
		if got := solve(t, search.Method{}, job, 0); got.Best == nil || got.Best.Costs[0] != 0 {
			t.Errorf("seed %d: got %+v, want no traffic", seed, got.Best)
		}
	}
}

// Closing a group has a price of over 10¹² here, which no bar on prices may mistake for its own.
func TestAnnealingMendsARuleHoweverLargeTheCosts(t *testing.T) {
	m := modeltest.Compile(t, `
		entity Block for n in 1..60
		assign Block to Block { Block.centres: 1, Block.served: any }
		require "few" : count(c for c in Block if count(c.served) > 0) <= 4
		minimize "way" for b in Block, c in b.centres: 1000000000000 * abs(b.n - c.n)`)
	const optimum = 4 * 56_000_000_000_000 // each centre has seven blocks on either side
	got := solve(t, search.Method{Kind: search.Anneal}, run.Job{Model: m, Seed: 1, MaxMoves: 3_000_000}, optimum)
	if got.Best == nil || got.Best.Costs[0] != optimum {
		t.Errorf("got %+v, want the cost %d", got.Best, optimum)
	}
}

// A rule on pairs of two assigns names pairs that the pool of the one must not try to weigh.
func TestAPoolLeavesOtherAssignsAlone(t *testing.T) {
	m := modeltest.Compile(t, `
		entity Pupil for n in 1..6
		entity Class for day in 1..3, n in 1..2
		entity Room for n in 1..9
		assign Pupil to Class { Pupil.classes: 1 per day, Class.pupils: any }
		assign Pupil to Room { Pupil.rooms: 1, Room.pupils: any }
		forbid "far" for p in Pupil, c in p.classes, r in p.rooms: r.n < 8 or (c.n + r.n) % 2 == 0
		minimize "uneven" for c in Class: (count(c.pupils) - 2)^2`)
	if got := solve(t, search.Method{}, run.Job{Model: m, MaxMoves: 100_000}, run.NoBound); got.Best.Costs[0] != 6 {
		t.Errorf("got %v, want three pupils in each class", got.Best.Costs)
	}
}
