package cooling

import (
	"math"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

// temperaturesOf anneals two-state things in equilibrium, equally many for each of some costs of being on.
func temperaturesOf(l *Ladder, from float64, a Allowance, costs ...float64) (temperatures []float64) {
	budget := NewMeter().Budget(a)
	l.Anneal(func(temperature float64, work int64) (uphill float64) {
		if temperatures = append(temperatures, temperature); a.Time > 0 {
			time.Sleep(time.Millisecond)
		}
		budget.Spend(work, work*MoveWork)
		for _, cost := range costs {
			uphill += float64(work) / float64(len(costs)) / (1 + math.Exp(cost/temperature)) * min(1, cost/temperature)
		}
		return uphill
	}, from, budget)
	return temperatures
}

func shareBetween(temperatures []float64, low, high float64) float64 {
	outside := func(temperature float64) bool { return temperature < low || temperature > high }
	return float64(len(slices.DeleteFunc(slices.Clone(temperatures), outside))) / float64(len(temperatures))
}

func TestALadderBeginsWhereAShareOfTheMovesIsMade(t *testing.T) {
	if got := 0.75 * math.Exp(-10/NewLadder([]float64{10, 10, 10, 1e6}).top); math.Abs(got/hotShare-1) > 0.05 {
		t.Errorf("got a share of %g, want %g", got, hotShare)
	}
}

// Things that cost 100 melt at a temperature of 27 and freeze at 13. The sampled prices put the top far above that.
func TestRunsKeepToWhereTheWalkerTakesShape(t *testing.T) {
	for _, prices := range [][]float64{{1000}, {1000, 1000, 10}} {
		l := NewLadder(prices)
		var temperatures []float64
		for range 3 {
			temperatures = temperaturesOf(l, 0, Allowance{Moves: 10_000_000}, 100)
		}
		if share := shareBetween(temperatures, 10, 35); share < 0.55 {
			t.Errorf("%v: got %g of the time between 10 and 35, want most", prices, share)
		}
	}
}

func TestEachScaleOfCostGetsItsTime(t *testing.T) {
	l := NewLadder([]float64{1e6})
	var temperatures []float64
	for range 3 {
		temperatures = temperaturesOf(l, 0, Allowance{Moves: 10_000_000}, 1e6, 10)
	}
	if hot, cold := shareBetween(temperatures, 1e5, 4e5), shareBetween(temperatures, 1, 4); hot < 0.2 || cold < 0.03 {
		t.Errorf("got %g of the time for the large costs and %g for the small, want at least 0.2 and 0.03", hot, cold)
	}
}

func TestAnnealingCoolsWithinEitherLimit(t *testing.T) {
	for name, moves := range map[string]int64{"moves end first": 1_000_000, "time ends first": math.MaxInt64} {
		synctest.Test(t, func(t *testing.T) {
			l, began := NewLadder([]float64{8}), time.Now()
			temperatures := temperaturesOf(l, 0.5, Allowance{Moves: moves, Time: time.Second}, 8)
			first, last := temperatures[0], temperatures[len(temperatures)-1]
			if first > l.top/2 || first < l.top/8 || last > coldest {
				t.Errorf("%s: cooled from %g to %g", name, first, last)
			}
			if time.Since(began) > time.Second || l.Seen() > float64(moves) {
				t.Errorf("%s: took %v and %g moves", name, time.Since(began), l.Seen())
			}
			if slices.Reverse(temperatures); !slices.IsSorted(temperatures) {
				t.Errorf("%s: the temperature rose at times", name)
			}
		})
	}
}
