package search

import (
	"slices"
	"strings"
	"testing"
	"time"
)

func costing(cost int64) rank { return rank{costs: []int64{cost}} }

// reaching returns a result for each strategy.
func reaching(costs ...int64) (results []result) {
	for i, cost := range costs {
		results = append(results, result{i, costing(cost)})
	}
	return results
}

func namesOf(turns [][]turn) (names []string) {
	for _, turn := range slices.Concat(turns...) {
		names = append(names, turn.name)
	}
	slices.Sort(names)
	return names
}

func TestALongRoundGoesToTheFirstStrategyAndTheBestOfTheOthers(t *testing.T) {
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
			p.learn(costing(100), reaching(c.reached[:]...), false)
		}
		if got := namesOf(p.allot(2, round{late: true, long: true})); !slices.Equal(got, c.want) {
			t.Errorf("%s: got the turns %v, want %v", name, got, c.want)
		}
	}
}

func TestAFruitlessStrategyMakesWayInLateRoundsUnlessItResumes(t *testing.T) {
	for resumes, want := range map[bool][]string{false: {"second", "third"}, true: {"third", "third"}} {
		p := newPortfolio([]strategy{{name: "first"}, {name: "second"}, {name: "third", resumes: resumes}})
		for range 3 {
			p.learn(costing(100), reaching(100, 99, 90), false)
		}
		if got := namesOf(p.allot(2, round{late: true})); !slices.Equal(got, []string{"third", "third"}) {
			t.Errorf("got the turns %v, want both for the leader", got)
		}
		p.learn(costing(90), []result{{2, costing(90)}}, true)
		if got := namesOf(p.allot(2, round{late: true})); !slices.Equal(got, want) {
			t.Errorf("resumes %v: got the turns %v, want %v", resumes, got, want)
		}
	}
}

func TestLateRoundsShareTheTimeThatIsLeft(t *testing.T) {
	const second = 1000 // moves for each pair
	for name, c := range map[string]struct {
		late     bool // the round before was
		leader   int
		left     time.Duration
		want     time.Duration
		wantLong bool
	}{
		"the first has half":                {false, 1, 100 * time.Second, 50 * time.Second, true},
		"the first is never short":          {false, 1, 50 * time.Second, 32 * time.Second, true},
		"the first leaves no scrap":         {false, 1, 36 * time.Second, 36 * time.Second, true},
		"a long run that won has the rest":  {true, 0, 100 * time.Second, 100 * time.Second, true},
		"after one that lost others go on":  {true, 1, 40 * time.Second, 20 * time.Second, false},
		"the last of those leaves no scrap": {true, 1, 12 * time.Second, 12 * time.Second, false},
	} {
		p := newPortfolio(make([]strategy, 2))
		p.credits[c.leader]++
		s := schedule{team: &team{portfolio: p, size: 1, present: round{late: c.late}}}
		s.secondsForWork = 1.0 / second / moveWork
		r := s.lateRound(c.left)
		if got := r.allowance.Time.Round(time.Second); got != c.want || r.long != c.wantLong || !r.late {
			t.Errorf("%s: got %+v, want a late round of %v with long = %v", name, r, c.want, c.wantLong)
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
