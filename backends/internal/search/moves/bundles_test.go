package moves

import (
	"slices"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/random"
)

func analyse(t *testing.T, source string) (*lift.Model, *Structure) {
	t.Helper()
	m, err := lift.Build(t.Context(), modeltest.Compile(t, source))
	if err != nil {
		t.Fatal(err)
	}
	return m, Analyse(m, nil, nil)
}

func TestCheapListsAreInOrderAndLeaveOutTheDearest(t *testing.T) {
	_, s := analyse(t, `
		entity Item for n in 1..200
		entity Group for n in 1..200
		assign Item to Group { Item.groups: 1, Group.items: any }
		forbid "own" for g in Group, i in g.items: i.n == g.n
		minimize "far" for g in Group, i in g.items: if i.n == 1 and g.n > 4 then 1000 else abs(i.n - g.n) + (g.n > i.n) / 2`)
	l := s.layouts[0]
	if got, want := l.cheapPlaces[0], []int32{1, 2, 3}; !slices.Equal(got, want) {
		t.Errorf("got %v for the item that minds most groups, want %v", got, want)
	}
	if got, want := l.cheapPlaces[100], []int32{99, 101, 98, 102}; len(got) != cheapCount || !slices.Equal(got[:4], want) {
		t.Errorf("got the places %v, want %d that begin with %v", got, cheapCount, want)
	}
	if got, want := l.cheapMovers[100], []int32{101, 99, 102, 98}; !slices.Equal(got[:4], want) {
		t.Errorf("got the movers %v, want them to begin with %v", got, want)
	}
}

func TestTwinsDifferInOneField(t *testing.T) {
	m, s := analyse(t, `
		entity Item for n in 1..5
		entity Slot for day in 1..3, room in 1..4
		assign Item to Slot { Item.slots: 1, Slot.items: any }`)
	fields, ids := s.layouts[0].fields, m.Role(1).Owner.IDs
	if len(fields) != 2 {
		t.Fatalf("got %d fields, want the day and the room", len(fields))
	}
	place := int32(slices.Index(ids, "2-3"))
	if day, room := ids[fields[0].twin(place, 0)], ids[fields[1].twin(place, 0)]; day != "1-3" || room != "2-1" {
		t.Errorf("got the twins %s and %s of 2-3, want 1-3 and 2-1", day, room)
	}
}

func TestAHierarchyJoinsOnlyPartners(t *testing.T) {
	const ring = 512
	_, s := analyse(t, `
		entity Item for n in 0..511
		entity Group for n in 1..2
		assign Item to Group { Item.groups: 1, Group.items: at most 260 }
		prefer "next" for a, b in consecutive(Item): together(a, b)
		forbid "apart": together(Item["7"], Item["8"])`)
	levels, finer := s.Hierarchy(0, 2, random.New(1, 0)), ring
	if len(levels) < 2 {
		t.Fatalf("got %d levels, want at least 2", len(levels))
	}
	for _, clusters := range levels {
		count := int(slices.Max(clusters)) + 1
		if stretches := len(slices.Compact(slices.Clone(clusters))); stretches != count || count >= finer || clusters[7] == clusters[8] {
			t.Errorf("got %d clusters in %d stretches after %d; want fewer, each in one piece and without a conflict", count, stretches, finer)
		}
		finer = count
	}
}
