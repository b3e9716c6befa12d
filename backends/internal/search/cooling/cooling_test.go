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
	uphill       int64
	forgot       int // after how many walks
}

const things = 1000

func (s *switches) Forget() { s.forgot = len(s.temperatures) }

func (s *switches) Walk(temperature float64, moves int64, budget *Budget) Outcome {
	time.Sleep(s.pause)
	on := 1 / (1 + math.Exp(1/temperature))
	outcome := Outcome{Uphill: int64(on * float64(moves)), Cost: on * things}
	s.temperatures, s.uphill = append(s.temperatures, temperature), s.uphill+outcome.Uphill
	budget.Spend(moves, moves)
	return outcome
}

func TestCalibrationFindsWhereTheCostFalls(t *testing.T) {
	s := &switches{}
	// It is cut short again and again, and each time goes on where it was.
	c := Calibration{Start: 1000, Work: 1_000_000, Items: things}
	for range 20 {
		c.Run(s, NewMeter().Budget(Allowance{Work: 3_000_000}))
	}
	r, finished := c.Range(0.35, 0), c.Done()
	if !finished || r.Hot < 0.5 || r.Hot > 1.5 || r.Cold < 0.1 || r.Cold > 0.25 {
		t.Errorf("got %+v, finished %t; want about 1 to 0.17", r, finished)
	}
	// Hot steps must end long before their million moves, half of which would be made.
	if s.uphill > 400*things {
		t.Errorf("made %d uphill moves", s.uphill)
	}
}

func TestAnnealingCoolsWithinEitherLimit(t *testing.T) {
	for name, moves := range map[string]int64{"moves end first": 1_000_000, "time ends first": math.MaxInt64} {
		synctest.Test(t, func(t *testing.T) {
			s, began := &switches{pause: time.Millisecond}, time.Now()
			budget := NewMeter().Budget(Allowance{Moves: moves, Time: time.Second})
			Anneal(s, Range{Hot: 8, Cold: 2}, budget)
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
