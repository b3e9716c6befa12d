package view

import (
	"testing"

	"asgc/backends"
)

func TestVerdictGivesTheGapOfTheOpenLevel(t *testing.T) {
	for want, r := range map[string]backends.Result{
		"objective 4, bound 3, gap 25.00%": {Levels: []float64{4}, Open: &backends.OpenLevel{Bound: new(3.0), Gap: new(0.25)}},
		"objective 4":                      {Levels: []float64{4}, Open: &backends.OpenLevel{Bound: new(0.0)}},
		"objective 0 then 4 then 9, level 2 not proved, bound 3, gap 25.00%": {
			Levels: []float64{0, 4, 9}, Gap: new(0.0), Open: &backends.OpenLevel{Index: 1, Bound: new(3.0), Gap: new(0.25)},
		},
		"objective 0 then 4, level 2 not proved": {Levels: []float64{0, 4}, Gap: new(0.0), Open: &backends.OpenLevel{Index: 1, Bound: new(0.0)}},
	} {
		r.Status = backends.Feasible
		if _, got := Verdict(&r); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
