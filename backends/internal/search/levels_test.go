package search

import (
	"math"
	"testing"

	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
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
