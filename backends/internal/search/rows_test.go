package search

import (
	"slices"
	"sync/atomic"
	"testing"

	"asgc/backends/internal/run"
	"asgc/backends/internal/search/moves"
)

// A ladder tells a molten walker by the share of its moves that it makes.
func TestARowCountsOnlyTheShiftsThatItTests(t *testing.T) {
	m := lifted(t, `
		entity Item for n in 1..200
		entity Group for n in 1..40
		assign Item to Group { Item.groups: 1, Group.items: any }
		avoid "clash" for a, b in pairs(Item) if a.n * b.n % 3 == 1: together(a, b)`)
	alone := &team{problem: newProblem(t.Context(), m, nil), job: &run.Job{}, halt: new(atomic.Bool)}
	w := newWorker(t.Context(), alone, 0)
	w.load(nil, false)
	w.aimAt(0, true)
	const scans, molten = 1000, 1e9
	row, before := slices.IndexFunc(w.annealer.mix.Operators, (*moves.Operator).IsRow), w.meter.Moves
	for range scans {
		w.annealer.scanRow(row, molten)
	}
	// The first shift is made, unless it is to the mover's own place or to none.
	if got := w.meter.Moves - before; got < scans || got > scans*11/10 {
		t.Errorf("got %d moves for %d rows, want about one for each", got, scans)
	}
}
