package search

import (
	"slices"
	"strings"
	"testing"
)

func costing(cost int64) rank { return rank{costs: []int64{cost}} }

func TestTheLastRoundGoesToTheFirstStrategyAndTheBestOfTheOthers(t *testing.T) {
	for name, c := range map[string]struct {
		reached [3]int64 // in each round, from 100
		want    []string
	}{
		"the first gains nothing": {[3]int64{150, 99, 90}, []string{"first", "third"}},
		"the first gains most":    {[3]int64{90, 94, 100}, []string{"first", "second"}},
		"the others are far back": {[3]int64{50, 99, 100}, []string{"first", "first"}},
	} {
		p := newPortfolio([]strategy{{name: "first", grows: true}, {name: "second"}, {name: "third"}})
		for range 3 {
			var results []result
			for i, cost := range c.reached {
				results = append(results, result{i, costing(cost)})
			}
			p.learn(costing(100), results)
		}
		var got []string
		for _, turn := range slices.Concat(p.allot(2, true)...) {
			got = append(got, turn.name)
		}
		if slices.Sort(got); !slices.Equal(got, c.want) {
			t.Errorf("%s: got the turns %v, want %v", name, got, c.want)
		}
	}
}

func TestAnUnknownMechanismIsRefused(t *testing.T) {
	t.Setenv(offVariable, "pool,window")
	if off, err := readSwitches(); err != nil || !off.isOff("window") || off.isOff("swap") {
		t.Errorf("got %v, %v; want the two that are named", off, err)
	}
	t.Setenv(offVariable, "pool,windows")
	if _, err := readSwitches(); err == nil || !strings.Contains(err.Error(), `got "windows"`) {
		t.Errorf("got the error %v, want one that names the mechanism", err)
	}
}
