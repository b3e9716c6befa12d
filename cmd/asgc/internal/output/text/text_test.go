package text

import (
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/layout"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile"
	"asgc/compile/ir"
	"asgc/lang"
)

// inRounds returns a solution with groups of five, whose players' ids begin with "1000".
func inRounds(tb testing.TB, groups, days int) *view.Solution {
	tb.Helper()
	file, err := lang.Parse("rounds.asg", fmt.Appendf(nil, `
entity Player for number in 100000001..100000000 + 5 * %d
entity Flight for day in 1..%d, number in 1..%[1]d
assign Player to Flight { Player.flights: 1 per day, Flight.players: 5 }`, groups, days))
	if err != nil {
		tb.Fatal(err)
	}
	model, err := compile.Compile(tb.Context(), file, compile.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	a := ir.NewAssignment(model.Checked())
	for flight := range a[0] {
		for seat := range 5 {
			a[0][flight] = append(a[0][flight], int32(flight%groups*5+seat))
		}
	}
	result, err := backends.Check(model, model.Assignments(a))
	if err != nil {
		tb.Fatal(err)
	}
	s, err := view.NewSolution("rounds.asg", model, result)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func TestAGridShowsEveryPairWithinAnyWidth(t *testing.T) {
	for _, shape := range [][2]int{{1, 1}, {2, 30}, {30, 2}, {9, 9}} {
		s := inRounds(t, shape[0], shape[1])
		for width := 1; width < 200; width += 7 {
			var out strings.Builder
			if err := Text(&out, s, layout.Style{Width: width}); err != nil {
				t.Fatal(err)
			}
			grid, _, _ := strings.Cut(out.String(), "\nfeasible")
			if got, want := strings.Count(grid, "100000001"), shape[1]; got != want || strings.Count(grid, "1000") != 5*shape[0]*shape[1] {
				t.Fatalf("%v in width %d: players are lost or repeated:\n%s", shape, width, grid)
			}
			for line := range strings.SplitSeq(grid, "\n") {
				// A heading and one name need twenty cells.
				if len(line) > max(width, 20) {
					t.Fatalf("%v in width %d: %q is too wide", shape, width, line)
				}
			}
		}
	}
}

func TestJSONHoldsTheAssignments(t *testing.T) {
	s := inRounds(t, 3, 2)
	var out strings.Builder
	if err := JSON(&out, s); err != nil {
		t.Fatal(err)
	}
	var got struct{ Assignments compile.Assignments }
	if err := json.Unmarshal([]byte(out.String()), &got); err != nil || !reflect.DeepEqual(got.Assignments, s.Result.Assignments) {
		t.Errorf("got %s and %v, want %v", out.String(), err, s.Result.Assignments)
	}
}

func TestSizeCountsPairsAndEntities(t *testing.T) {
	if got, want := view.Size(inRounds(t, 3, 4).Model), 15+12+60; got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}

func TestNumber(t *testing.T) {
	for value, want := range map[float64]string{
		0: "0", -1e-9: "0", 100: "100", 1e15: "1000000000000000", -2.5: "-2.5", 2.0 / 3: "0.666667", 9.9999999: "10", 1e-6: "0.000001",
	} {
		if got := view.Number(value); got != want {
			t.Errorf("%v: got %s, want %s", value, got, want)
		}
	}
}

// BenchmarkWriters gives the time for each id, from which a time limit's allowance for output is set.
func BenchmarkWriters(b *testing.B) {
	s := inRounds(b, 5000, 1)
	text := func(w io.Writer, s *view.Solution) error { return Text(w, s, layout.Style{Width: 100}) }
	for name, write := range map[string]func(io.Writer, *view.Solution) error{"text": text, "json": JSON, "csv": CSV} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := write(io.Discard, s); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*view.Size(s.Model)), "ns/id")
		})
	}
}
