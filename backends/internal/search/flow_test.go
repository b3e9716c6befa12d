package search_test

import (
	"slices"
	"testing"

	"asgc/backends/internal/model/variant"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
	"asgc/backends/internal/search"
	"asgc/compile/ir"
)

// panels has more pairs than get a full table, and only a few with a bid.
const panels = `
	entity Paper for n in 1..900
	entity Reviewer for n in 1..600
	assign Reviewer to Paper { Reviewer.papers: at most 6, Paper.reviewers: 3 }
	let eager(r, p) = r.n % 97 == p.n % 97
`

func TestFlowsAreProvedWithoutAMove(t *testing.T) {
	const bids = `maximize "bids" priority 1 for p in Paper, r in p.reviewers: 2.5 * eager(r, p) + 1` + "\n"
	for _, rules := range []string{
		bids,
		bids + `minimize "even": variance(count(r.papers) for r in Reviewer)`,
		bids + `minimize "even": spread(count(r.papers) for r in Reviewer)`,
		bids + `minimize "even" for r in Reviewer: abs(count(r.papers) - mean(count(s.papers) for s in Reviewer))`,
		bids + `require "apart" for p in Paper: distinct(r.n % 50 for r in p.reviewers) == 3`,
		bids + `forbid "apart" for p in Paper, r, s in pairs(p.reviewers): r.n % 50 == s.n % 50`,
		bids + `require "quota" for k in 0..49: count(p for p in Paper, r in p.reviewers if r.n % 50 == k) <= 55`,
	} {
		got := solve(t, search.Method{}, run.Job{Model: modeltest.Compile(t, panels+rules), MaxMoves: 1}, run.NoBound)
		if !got.Optimal() || got.Best.Method != "min-cost flow" || got.Moves > 100_000 {
			t.Errorf("%s\ngot the bounds %v after %d moves, and optimal is %t", rules, got.Bounds, got.Moves, got.Optimal())
		}
	}
}

func TestPinsAndChangesStayAFlow(t *testing.T) {
	m := modeltest.Compile(t, panels+`maximize "bids" for p in Paper, r in p.reviewers: eager(r, p)`)
	old, pins := solve(t, search.Method{}, run.Job{Model: m, MaxMoves: 1}, run.NoBound).Best, ir.NewAssignment(m)
	pins[0][0] = []int32{1, 2} // neither is eager
	kept := variant.KeepFirst(variant.Demand(m, "pinned", ir.Require, pins), old.Assignment).Model
	got := solve(t, search.Method{}, run.Job{Model: kept, Start: old.Assignment, MaxMoves: 1}, run.NoBound)
	if !got.Optimal() || got.Best.Costs[0] < 4 || !slices.Contains(got.Best.Assignment[0][0], 2) {
		t.Errorf("got the bounds %v, and optimal is %t; want at least four changes, proved fewest", got.Bounds, got.Optimal())
	}
}

// The two rules count sets that do not nest, so the flow has only one of them.
// From any other start, three times as many moves leave hundreds of bids unmet.
func TestFlowIsMendedToItsBound(t *testing.T) {
	m := modeltest.Compile(t, panels+`
		require "an expert" for p in Paper: any(r.n % 2 == p.n % 2 for r in p.reviewers)
		require "apart" for p in Paper: distinct(r.n % 5 for r in p.reviewers) == count(p.reviewers)
		maximize "bids" for p in Paper, r in p.reviewers: eager(r, p)`)
	got := solve(t, search.Method{}, run.Job{Model: m, MaxMoves: 300_000}, run.NoBound)
	if !got.Optimal() || got.Best.Costs[0] != -2700 {
		t.Errorf("got the bounds %v, and optimal is %t; want every bid met", got.Bounds, got.Optimal())
	}
}
