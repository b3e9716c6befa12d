package backends

import (
	"reflect"
	"testing"

	"asgc/backends/internal/run"
)

func TestFirstOpenLevelIsNamed(t *testing.T) {
	model := compiled(t, pickOne+`minimize "more" priority -1 for b in Box, t in b.things: 10 * t.price`)
	for name, c := range map[string]struct {
		price  int32
		post   func(*run.Board)
		bounds []*float64
		open   *OpenLevel
	}{
		"a floor is a bound only under levels that are met": {
			3, func(b *run.Board) { b.Floor([]int64{2, 15}) }, []*float64{new(2.0), nil}, &OpenLevel{0, 3, new(2.0), new(1.0 / 3)},
		},
		"the first is proved": {
			2, func(b *run.Board) { b.Floor([]int64{2, 15}) }, []*float64{new(2.0), new(15.0)}, &OpenLevel{1, 20, new(15.0), new(0.25)},
		},
		"a trivial bound has no gap": {
			2, func(b *run.Board) { b.Bound(0, 2); b.Bound(1, 0) }, []*float64{new(2.0), new(0.0)}, &OpenLevel{1, 20, new(0.0), nil},
		},
		"all are proved": {2, func(b *run.Board) { b.Floor([]int64{2, 20}) }, []*float64{new(2.0), new(20.0)}, nil},
	} {
		got, err := posting(func(b *run.Board) {
			c.post(b)
			b.Offer(run.Answer{Assignment: picking(c.price), Costs: []int64{int64(c.price), 10 * int64(c.price)}})
		}).named("fake").solve(t.Context(), model, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(got.Bounds, c.bounds) || !reflect.DeepEqual(got.Open, c.open) || (got.Status == Optimal) != (c.open == nil) {
			t.Errorf("%s: got %s, %v and %+v; want %v and %+v", name, got.Status, got.Bounds, got.Open, c.bounds, c.open)
		}
	}
}
