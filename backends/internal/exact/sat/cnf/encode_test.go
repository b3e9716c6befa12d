package cnf

import (
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"asgc/backends/internal/exact/linear"
	"asgc/backends/internal/exact/linear/lineartest"
)

// fix sets the literals of the problem's variables to a point.
func fix(e *Encoding, point []int64) values {
	v := make(values, e.Formula.size.Vars+1)
	m := make(Model, len(v))
	e.Assign(m, point)
	for l := range e.Meanings() {
		if v.set(-l); m.Holds(l) {
			v.set(l)
		}
	}
	return v
}

func TestModelsAreTheSolutions(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 600 {
		p := lineartest.Random(random)
		e, err := Encode(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		objective := p.Objectives[0]
		low, high := p.Range(objective.Terms)
		sum, most := e.Sum(objective), objective.Constant+low+random.Int64N(2*(high-low)+1)
		e.Formula.AtMost(sum, most)
		for point := range lineartest.Points(p) {
			model := fix(e, point).complete(&e.Formula)
			if want := p.Check(point) == nil && objective.Value(point) <= most; (model != nil) != want {
				t.Fatalf("%+v at most %d, at %v: got satisfiable = %v", p, most, point, !want)
			}
			if model != nil && (!slices.Equal(e.Values(model), point) || sum.Value(model) != objective.Value(point)) {
				t.Fatalf("%+v at %v: got %v and the sum %d", p, point, e.Values(model), sum.Value(model))
			}
		}
	}
}

func TestBinaryIntegersKeepToTheirRange(t *testing.T) {
	for most := int64(orderMost + 1); most <= 130; most++ {
		e, _ := Encode(t.Context(), &linear.Problem{Variables: []linear.Variable{{High: most}}})
		for n := range int64(1) << e.Formula.size.Vars {
			if got := fix(e, []int64{n}).complete(&e.Formula) != nil; got != (n <= most) {
				t.Fatalf("%d at most %d: got %v", n, most, got)
			}
		}
	}
}

func terms(coefficients ...int64) []linear.Term {
	var out []linear.Term
	for v, coefficient := range coefficients {
		out = append(out, linear.Term{Var: linear.Var(v), Coefficient: coefficient})
	}
	return out
}

func TestChoicesRaiseTheLowerBound(t *testing.T) {
	for _, c := range []struct {
		least int64
		costs []linear.Term
		want  int64
	}{{1, terms(5, 3, 9), 3}, {1, terms(5, 3), 0}, {0, terms(5, 3, 9), 0}, {0, terms(-5, -3, 9), -5}} {
		e, _ := Encode(t.Context(), &linear.Problem{
			Variables: slices.Repeat([]linear.Variable{{High: 1}}, 3),
			Rows:      []linear.Row{{Terms: terms(1, 1, 1), Low: c.least, High: 1}},
		})
		if got := e.Sum(linear.Objective{Terms: c.costs}).Low(); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestNamesAndText(t *testing.T) {
	e, _ := Encode(t.Context(), &linear.Problem{
		Variables: []linear.Variable{{Name: "in", High: 1}, {Name: "size", Low: 2, High: 4}, {Name: "load", Low: 1, High: 128}},
		Rows:      []linear.Row{{Terms: terms(2, -1), Low: linear.NoLow, High: -2}, {Low: 1, High: 1, Redundant: true}},
	})
	names := maps.Collect(e.Meanings())
	if len(names) != 10 || names[1] != "in" || names[3] != "size >= 4" || names[6] != "load: add 4 to 1" {
		t.Errorf("got %v", names)
	}
	var text strings.Builder
	if err := e.Formula.WriteDIMACS(&text); err != nil || text.String() != "p cnf 10 2\n-3 2 0\n-1 3 0\n" {
		t.Errorf("got %q, %v", text.String(), err)
	}
}

func TestSizeErrorNamesTheLargestOrigin(t *testing.T) {
	row := func(origin string, n int) linear.Row {
		return linear.Row{Terms: terms(slices.Repeat([]int64{1}, n)...), Low: linear.NoLow, High: 1, Origin: origin}
	}
	p := &linear.Problem{Variables: slices.Repeat([]linear.Variable{{High: 1}}, 6), Rows: []linear.Row{row("wide", 6), row("narrow", 3)}}
	var tooLarge *SizeError
	if _, err := encode(t.Context(), p, 16); !errors.As(err, &tooLarge) || tooLarge.Origin != "wide" {
		t.Errorf("got %v, want the origin wide", err)
	}
}
