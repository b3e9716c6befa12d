package search

import (
	"reflect"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

func lifted(t *testing.T, source string) *lift.Model {
	t.Helper()
	m, err := lift.Build(t.Context(), modeltest.Compile(t, source))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestARecordKeepsTheLatestOfEquals(t *testing.T) {
	m := lifted(t, `
		entity Item for n in 1..1
		entity Group for n in 1..3
		assign Item to Group { Item.groups: 1, Group.items: any }
		avoid "last" for g in Group, i in g.items: g.n == 3`)
	s := state.New(m)
	s.Load(ir.Assignment{{{0}, {}, {}}})
	r := record{state: s, room: 8}
	r.note(nil)
	for from := range int32(2) {
		move := state.Move{state.OpOn(0, 0, from, -1), state.OpOn(0, 0, from+1, 1)}
		if s.Apply(move); r.note(move) {
			t.Errorf("%v counts as a gain", move)
		}
	}
	if got, want := r.solution().assignment, (ir.Assignment{{{}, {0}, {}}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
