package moves

import (
	"math"
	"slices"

	"asgc/backends/internal/search/state"
)

const (
	// A closure takes from fewestSteps to mostSteps steps, and each is the best of fewestSamples to mostSamples.
	fewestSteps, mostSteps     = 3, 96
	fewestSamples, mostSamples = 6, 48
	// Once in nearOdds a sample takes any place and not a near one, and as often one that the trial has freed.
	nearOdds = 4
	// tieNoise breaks ties between places where there is no other noise.
	tieNoise = 1e-3
	// A place with room still has a mover displaced once in displaceOdds, since a rule may limit it too.
	displaceOdds = 3
)

// kick builds the operator's move, whatever it costs.
func (g *Generator) kick(o *Operator) bool {
	limit := g.Limit
	g.Limit = math.Inf(1)
	ok := g.result(g.build(o)) != nil
	g.Limit = limit
	return ok
}

// close extends the move in hand. While a rule is more broken than before, it makes the
// cheapest of some small moves that the rule points at, in any assign. No step is taken back.
func (g *Generator) close() bool {
	t := &g.trial
	g.begin()
	g.try(g.move)
	t.lock(g.move)
	samples := g.drawSize(fewestSamples, mostSamples)
	steps := g.drawSize(fewestSteps, mostSteps) + len(g.move)/2
	for ; steps > 0 && t.price > g.Limit && g.chooseRemedy(samples); steps-- {
		g.try(t.best.step)
		t.lock(t.best.step)
	}
	return g.end(true)
}

// chooseRemedy looks for a step against the latest breach that it can do something about.
func (g *Generator) chooseRemedy(samples int) bool {
	t := &g.trial
	t.best.reset()
	for i := len(t.raised) - 1; i >= 0 && len(t.best.step) == 0; i-- {
		rise := t.raised[i]
		if g.state.Amounts[rise.Account] <= rise.From {
			continue
		}
		g.listSuspects(rise.Account, samples)
		for sample := 0; sample < samples && len(t.suspects) > 0 && !g.Halt.Load(); sample++ {
			if g.sampleWith(t.suspects[sample%len(t.suspects)], sample < len(t.suspects)) {
				g.weigh(&t.best)
			}
		}
	}
	return len(t.best.step) > 0
}

// listSuspects lists up to about so many ops that may lessen a breach and that are not locked.
func (g *Generator) listSuspects(account int32, most int) {
	t := &g.trial
	t.suspects = t.suspects[:0]
	if fault, ok := g.state.BreachOf(account); ok && fault.Node >= 0 {
		for range most {
			if op, ok := g.Remedy(fault); ok && !t.isLocked(op) && !slices.Contains(t.suspects, op) {
				t.suspects = append(t.suspects, op)
			}
		}
		return
	}
	for i := len(t.ops) - 1; i >= 0 && len(t.suspects) < most; i-- {
		if op := t.ops[i]; op.Sign > 0 {
			t.suspects = g.state.Crowders(op, account, g.state.Clashes(op, t.suspects))
			t.suspects = slices.DeleteFunc(t.suspects, t.isLocked)
		}
	}
}

// sampleWith makes a small move that contains an op the move in hand. A mover that has to leave
// tries the places that the trial has freed, near places and any. With first, it tries the last that was freed.
func (g *Generator) sampleWith(op state.Op, first bool) bool {
	v := g.views[g.state.Model.MoverRole(int(op.Assign))]
	s := v.startOf(op)
	g.aimNear(v)
	switch {
	case op.Sign > 0:
	case v.movers.Takes(s.mover, s.home, -1) && v.places.Takes(s.home, s.mover, -1) && g.random.OneIn(keepsHome):
		g.move = append(g.move[:0], op)
		return g.isFree()
	case first || g.random.OneIn(nearOdds):
		s.place = v.freedPlace(first)
	default:
		s = v.cheapestPlace(s)
	}
	// One that has to leave that place anyway is the best to displace.
	for _, other := range g.trial.suspects {
		own := v.startOf(other)
		if other.Assign == op.Assign && other.Sign < 0 && own.home == s.place && g.random.OneIn(2) {
			s.other = own.mover
		}
	}
	return v.sampleFrom(s)
}

func (g *Generator) aimNear(v *view) {
	if g.target = &targets[anyPlace]; len(v.near) > 0 && !g.random.OneIn(nearOdds) {
		g.target = &targets[nearPlace]
	}
}

// cheapestPlace draws a place by the mover's row, where the rules on pairs give it one, or else by the aim in hand.
func (v *view) cheapestPlace(s start) start {
	rows := v.state.Rows(v.role)
	if rows == nil || v.random.OneIn(2) {
		return v.target.draw(v, s)
	}
	least := math.Inf(1)
	for place, price := range rows.Shifts(s.mover)[:rows.None] {
		if own := float64(price) - (v.Noise+tieNoise)*v.random.Exponential(); own < least {
			s.place, least = int32(place), own
		}
	}
	return s
}

// freedPlace returns a place that a mover has left in the trial, or none.
func (v *view) freedPlace(latest bool) int32 {
	ops := v.trial.ops
	if !latest {
		ops = ops[:1+v.random.Below(len(ops))]
	}
	for _, op := range slices.Backward(ops) {
		if op.Sign < 0 && int(op.Assign) == v.role.Assign() {
			return op.Ends[v.role&1^1]
		}
	}
	return none
}

// sampleFrom makes a shift, a swap or a short chain from a start the move in hand.
func (v *view) sampleFrom(s start) bool {
	v.move = v.move[:0]
	v.state.Work += proposalWork
	if s.place == none || !v.isOpen(s.mover, s.place) {
		return false
	}
	if s.home == none {
		s.home = v.holder(v.movers, s.mover, s.place)
	}
	links, closed := 1, !v.elastic || v.random.OneIn(2)
	mayShift := v.places.Takes(s.place, s.mover, 1) && (s.home == none || v.places.Takes(s.home, s.mover, -1))
	if mayShift && (len(v.places.Members[s.place]) == 0 || !v.random.OneIn(displaceOdds)) {
		links = 0
	}
	return v.chain(s, links, closed) && v.isFree()
}

// isFree reports whether the move in hand changes no pair that is locked or pinned.
func (g *Generator) isFree() bool {
	return !slices.ContainsFunc(g.move, g.trial.isLocked) && g.result(true) != nil
}
