package search

import (
	"slices"
	"strings"
	"testing"
)

func costing(cost int64) *solution { return &solution{rank: rank{costs: []int64{cost}}} }

func TestTheBestAnnealingKeepsHalfOfTheLastRoundWhileItPromisesAGain(t *testing.T) {
	for fall, want := range map[int64][]string{15: {"good", "polish"}, 1: {"polish", "polish"}} {
		p := newPortfolio([]strategy{{name: "polish"}, {name: "idle"}, {name: "good", grows: true}, {name: "poor", grows: true}})
		for round := range int64(3) {
			best := costing(100 - round)
			var results []result
			for i, found := range []*solution{costing(99 - round), best, costing(135 - fall*round), costing(150)} {
				results = append(results, result{turn: turn{p.strategies[i], i, 1}, best: found})
			}
			p.learn(best, costing(99-round), results)
		}
		var got []string
		for _, turn := range slices.Concat(p.allot(2, true)...) {
			got = append(got, turn.name)
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("with a fall of %d in each round: got the turns %v, want %v", fall, got, want)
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
