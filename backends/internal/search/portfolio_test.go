package search

import (
	"strings"
	"testing"
)

func costing(cost int64) *solution { return &solution{rank: rank{costs: []int64{cost}}} }

func TestTheBestAnnealingKeepsHalfOfTheLastRound(t *testing.T) {
	p := newPortfolio([]strategy{{name: "polish"}, {name: "idle"}, {name: "good", anneals: true}, {name: "poor", anneals: true}})
	for round := range int64(3) {
		best := costing(100 - round)
		var results []result
		for i, found := range []*solution{costing(99 - round), best, costing(120), costing(150)} {
			results = append(results, result{turn: turn{p.strategies[i], i, 1}, best: found})
		}
		p.learn(best, results)
	}
	turns := p.allot(2, true)
	if len(turns[0])+len(turns[1]) != 2 || turns[0][0].index+turns[1][0].index != 2 || turns[0][0].index == 1 {
		t.Errorf("got the turns %+v, want a worker each for the strategy that gains and the better annealing", turns)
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
