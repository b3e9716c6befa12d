package rotation

import (
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/random"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// golf has 14 players in groups of 4, 4, 3 and 3 on 12 days.
func golf(tb testing.TB, goal string) (*Problem, *ir.Model) {
	tb.Helper()
	m := modeltest.Compile(tb, `
		entity Player for n in 1..14
		entity Flight for day in 1..12, n in 1..4
		assign Player to Flight { Player.flights: 1 per day, Flight.players: if n <= 2 then 3 else 4 }
		`+goal)
	lifted, err := lift.Build(tb.Context(), m)
	if err != nil {
		tb.Fatal(err)
	}
	start := ir.NewAssignment(m)
	for day := range 12 {
		for player := range 14 {
			flight := &start[0][4*day+3-player%4]
			*flight = append(*flight, int32(player))
		}
	}
	return Relax(lifted, start), m
}

const uneven = `minimize "g" for a, b in pairs(Player): meetings(a, b)^3 - meetings(a, b)`

// Under every symmetry, the cost kept by orbits is that of the whole schedule.
func TestOrbitsCostWhatTheScheduleCosts(t *testing.T) {
	p, m := golf(t, uneven)
	if len(p.symmetries()) < 10 {
		t.Fatalf("got only the symmetries %v", p.symmetries())
	}
	for _, s := range p.symmetries() {
		w := newWalker(p.newBase(s), random.New(1, 0))
		w.walk(20*p.step, 500*w.swapWork(), cooling.NewMeter().Budget(cooling.Allowance{}))
		for cost, seats := range map[int64][][]int32{w.cost: w.seats, w.bestCost: w.best} {
			if report := eval.Score(m, w.schedule(seats)); !report.Valid() || report.Costs[0] != cost || cost < p.floor {
				t.Errorf("%+v: got cost %d over the floor %d, want %d; valid %t", s, cost, p.floor, report.Costs[0], report.Valid())
			}
		}
	}
}

func TestRulesThatTellPlayersApartAreLeftOut(t *testing.T) {
	if p, _ := golf(t, `minimize "g" for a, b in pairs(Player): (meetings(a, b) + a.n % 2)^2`); p != nil {
		t.Error("took a model in which no rule treats all pairs alike")
	}
	if p, _ := golf(t, uneven); p.Partial() {
		t.Error("left something out of a model of meetings alone")
	}
	if p, _ := golf(t, uneven+` forbid "r" for f in Flight, p in f.players: p.n == f.day + f.n`); p == nil || !p.Partial() {
		t.Errorf("got %+v, want a partial problem", p)
	}
}

func BenchmarkSwap(b *testing.B) {
	p, _ := golf(b, uneven)
	w := newWalker(p.newBase(symmetry{order: 3, fixed: 2, repeats: 1}), random.New(1, 0))
	budget := cooling.NewMeter().Budget(cooling.Allowance{})
	b.ReportAllocs()
	for b.Loop() {
		w.walk(p.step, 1, budget)
	}
}
