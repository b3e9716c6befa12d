package cooling

import (
	"math"
	"testing"
	"testing/synctest"
	"time"
)

// switches is a thousand two-state things in equilibrium, each of which costs 1 when on.
type switches struct {
	pause        time.Duration // for each walk
	temperatures []float64
	forgot       int // after how many walks
}

const things = 1000

func (s *switches) Forget() { s.forgot = len(s.temperatures) }

func (s *switches) Walk(temperature float64, moves int64, budget *Budget) float64 {
	time.Sleep(s.pause)
	s.temperatures = append(s.temperatures, temperature)
	budget.Spend(moves, moves)
	return float64(moves) / (1 + math.Exp(1/temperature))
}

func TestARangeGivesTheSharesOfMovesThatAreMade(t *testing.T) {
	r := RangeOf([]float64{10, 10, 10, 1e6})
	for temperature, want := range map[float64]float64{r.Hot: hotShare, r.Cold: coldShare} {
		if got := 0.75 * math.Exp(-10/temperature); math.Abs(got/want-1) > 0.05 {
			t.Errorf("got a share of %g at %g, want %g", got, temperature, want)
		}
	}
}

// One switch in 25 is on at a temperature of 0.31, and one in 50,000 at 0.09.
func TestRunsNarrowTheRangeToWhereTheWalkerTakesShape(t *testing.T) {
	r := Range{Hot: 1000, Cold: 0.001}
	for range 5 {
		r = Anneal(&switches{}, r, things, NewMeter().Budget(Allowance{Work: 30_000_000}))
	}
	if r.Hot < 0.25 || r.Hot > 0.5 || r.Cold < 0.05 || r.Cold > 0.12 {
		t.Errorf("got %+v, want about 0.35 to 0.08", r)
	}
}

func TestAnnealingCoolsWithinEitherLimit(t *testing.T) {
	for name, moves := range map[string]int64{"moves end first": 1_000_000, "time ends first": math.MaxInt64} {
		synctest.Test(t, func(t *testing.T) {
			s, began := &switches{pause: time.Millisecond}, time.Now()
			budget := NewMeter().Budget(Allowance{Moves: moves, Time: time.Second})
			Anneal(s, Range{Hot: 8, Cold: 2}, things, budget)
			first, last := s.temperatures[0], s.temperatures[len(s.temperatures)-1]
			if math.Abs(first-8) > 1e-9 || last > 1 || time.Since(began) > time.Second || budget.Spent() > moves {
				t.Errorf("%s: cooled from %g to %g in %v and %d moves", name, first, last, time.Since(began), budget.Spent())
			}
			if s.forgot == 0 || s.forgot > len(s.temperatures)/10 {
				t.Errorf("%s: forgot the start after %d of %d walks", name, s.forgot, len(s.temperatures))
			}
		})
	}
}
