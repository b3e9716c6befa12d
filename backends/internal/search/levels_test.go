package search

import (
	"math"
	"testing"

	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

func TestABlendWeighsEachLevelAboveTheNext(t *testing.T) {
	m := modeltest.Compile(t, `
		entity Pupil for n in 1..24
		entity Class for n in 1..4
		assign Pupil to Class { Pupil.classes: 1, Class.pupils: 6 }
		minimize "uneven" priority k for k in 2..7: spread(sum(10^k * (p.n % k) for p in c.pupils) for c in Class)`)
	p, err := prepare(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	w := newWorker(t.Context(), newTeam(Method{}, &run.Job{Model: m, Threads: 1}, p), 0)
	w.load(nil, false)
	const first, last = 1, mostBlended
	w.aimAtBlend(first, last)
	weights, typical := w.state.Weights, w.penalties.typical
	for level := first; level < last; level++ {
		if ratio := weights[level] * typical[level] / (weights[level+1] * typical[level+1]); math.Abs(ratio-blendRatio) > 1e-9 {
			t.Errorf("level %d weighs %g times the next, want %d", level, ratio, blendRatio)
		}
	}
	for _, guide := range p.model.Guides {
		if got, want := weights[guide.Account] > 0, guide.Level >= first && guide.Level <= last; got != want {
			t.Errorf("the guide of level %d: got in use %t, want %t", guide.Level, got, want)
		}
	}
	if len(p.model.Guides) == 0 || len(w.penalties.limits) != first || weights[last+1] != 0 {
		t.Errorf("got %d guides, the limits %v and the weights %v; want only the first level held, and the last left out", len(p.model.Guides), w.penalties.limits, weights)
	}
	if w.aimAt(first, false); weights[first] != 1 || weights[first+1] != 0 {
		t.Errorf("got the weights %v after the blend, want one level alone", weights)
	}
}

func TestUnderALowerLevelEachValueThatPassesAMaximumCosts(t *testing.T) {
	m := modeltest.Compile(t, `
		entity Item for n in 1..8
		entity Group for n in 1..4
		assign Item to Group { Item.groups: 1, Group.items: any }
		minimize "heaviest" priority 1: max(sum(i.n for i in g.items) for g in Group)
		minimize "other" for g in Group, i in g.items: i.n * g.n`)
	p, err := prepare(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	w := newWorker(t.Context(), newTeam(Method{}, &run.Job{Model: m, Threads: 1}, p), 0)
	w.load(ir.Assignment{{{0, 7}, {1, 6}, {2, 5}, {3, 4}}}, false) // 9 in each
	w.aimAt(1, false)
	account := p.model.Guides[0].Account
	var excess []int64
	for _, move := range []state.Move{
		{state.OpOn(0, 0, 0, -1), state.OpOn(0, 0, 1, 1), state.OpOn(0, 1, 1, -1), state.OpOn(0, 1, 0, 1)},
		{state.OpOn(0, 2, 2, -1), state.OpOn(0, 2, 3, 1), state.OpOn(0, 3, 3, -1), state.OpOn(0, 3, 2, 1)},
	} {
		w.state.Apply(move)
		w.survey(0)
		excess = append(excess, w.state.Amounts[account])
	}
	if w.state.Weights[account] == 0 || excess[0] == 0 || excess[1] != 2*excess[0] || w.state.Costs()[0] != 10 {
		t.Errorf("got the excesses %v with one and two groups at 10, want the second twice the first", excess)
	}
}
