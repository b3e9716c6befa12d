package conflict

import (
	"context"
	"errors"
	"flag"
	"math"
	"slices"
	"testing"
	"time"

	"asgc/backends/internal/exact/exhaustive"
	"asgc/backends/internal/exact/sat"
	"asgc/backends/internal/explain/counting"
	"asgc/backends/internal/model/variant"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
	"asgc/backends/internal/search"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

var wanted = flag.Int("models", 40, "the number of random infeasible models")

// everywhere are the solvers that need nothing installed.
var everywhere = Solvers{Search: search.Method{}, Exhaustive: exhaustive.Backend{}, SAT: sat.Backend{}}

// forInfeasibleModels calls test with models that are small enough for brute force even without their sizes.
func forInfeasibleModels(t *testing.T, test func(ctx context.Context, m *ir.Model, source string)) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	for seed, found := uint64(0), 0; found < *wanted; seed++ {
		if m, source := modeltest.Random(t, seed, modeltest.Tiny); m.Pairs() <= 12 && !feasible(m) {
			test(ctx, m, source)
			found++
		}
	}
}

func feasible(m *ir.Model) bool {
	for a := range modeltest.Assignments(m) {
		if eval.Score(m, a).Valid() {
			return true
		}
	}
	return false
}

// smaller returns every way to leave one part, or one case, out of some parts.
func smaller(m *ir.Model, parts []variant.Part) (ways [][]variant.Part) {
	for i, part := range parts {
		ways = append(ways, slices.Delete(slices.Clone(parts), i, i+1))
		cases := part.Listed(m)
		for k := 0; k < len(cases) && len(cases) > 1; k++ {
			way := slices.Clone(parts)
			way[i].Cases = slices.Delete(slices.Clone(cases), k, k+1)
			ways = append(ways, way)
		}
	}
	return ways
}

func TestConflictsAreInfeasibleAndMinimal(t *testing.T) {
	withoutExhaustive := everywhere
	withoutExhaustive.Exhaustive = nil
	turns := 0
	forInfeasibleModels(t, func(ctx context.Context, m *ir.Model, source string) {
		turns++
		found, err := []Solvers{everywhere, withoutExhaustive}[turns%2].Find(ctx, m, nil)
		if err != nil {
			t.Fatalf("got %v for\n%s", err, source)
		}
		if found[0].Several { // the first of them was minimal
			first, err := everywhere.shrink(ctx, m, variant.Parts(m), counting.Check(ctx, m, variant.Parts(m)))
			if err != nil {
				t.Fatalf("got %v for\n%s", err, source)
			}
			checkConflict(t, m, first, source)
		}
		var blamed []variant.Part
		for _, c := range found {
			checkConflict(t, m, c, source)
			blamed = variant.Union(m, blamed, c.Parts)
		}
		rest := variant.Parts(m)
		for _, part := range blamed {
			rest = variant.Without(m, rest, part)
		}
		if !feasible(variant.Only(m, rest)) {
			t.Fatalf("%v has a conflict that was not found in\n%s", rest, source)
		}
	})
}

func checkConflict(t *testing.T, m *ir.Model, c *Conflict, source string) {
	t.Helper()
	if feasible(variant.Only(m, c.Parts)) {
		t.Fatalf("the conflict %v is feasible in\n%s", c.Parts, source)
	}
	if c.Several {
		for i, needed := range c.Needed {
			if needed != feasible(variant.Only(m, slices.Delete(slices.Clone(c.Parts), i, i+1))) {
				t.Fatalf("got %+v, which is wrong about part %d, for\n%s", c, i, source)
			}
		}
		return
	}
	if !c.Narrowest || slices.Contains(c.Needed, false) {
		t.Fatalf("got %+v for\n%s", c, source)
	}
	for _, parts := range smaller(m, c.Parts) {
		if !feasible(variant.Only(m, parts)) {
			t.Fatalf("the conflict %v could be %v in\n%s", c.Parts, parts, source)
		}
	}
}

func TestRelaxationsAreSmallest(t *testing.T) {
	forInfeasibleModels(t, func(ctx context.Context, m *ir.Model, source string) {
		m = variant.Only(m, variant.Parts(m))
		c, err := everywhere.Find(ctx, m, nil)
		if err != nil {
			t.Fatal(err)
		}
		soft := variant.Soften(m, variant.Parts(m), false)
		least, _, _ := modeltest.BruteForce(soft)
		r, err := everywhere.Relax(ctx, m, c)
		if err != nil || r == nil || !r.Smallest || r.Damage != least[0] || eval.Score(soft, r.Assignment).Costs[0] != least[0] {
			t.Fatalf("got %+v, %v, want a damage of %d for\n%s", r, err, least[0], source)
		}
	})
}

// quarrel is infeasible, but not by counting.
const quarrel = `entity Person for n in 1..3
entity Room for n in 1..2
assign Person to Room { Person.rooms: 1, Room.people: any }
forbid "quarrel" for a, b in pairs(Person): together(a, b)
forbid "bystander" for r in Room: count(r.people) == 3`

func TestNothingIsDroppedOrNeededWithoutProof(t *testing.T) {
	m := modeltest.Compile(t, quarrel)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	found, err := everywhere.Find(ended, m, nil)
	if c := found[0]; err != nil || len(found) != 1 || len(c.Parts) != 3 || c.Narrowest || slices.Contains(c.Needed, true) {
		t.Errorf("got %+v, %v once time was up", found[0], err)
	}
	// The empty assignment shows that the sizes are needed.
	found, err = Solvers{}.Find(t.Context(), m, nil)
	if c := found[0]; err != nil || len(found) != 1 || c.Narrowest || !slices.Equal(c.Needed, []bool{true, false, false}) {
		t.Errorf("got %+v, %v without solvers", c, err)
	}
}

type backendFunc func(context.Context, *run.Job) error

func (f backendFunc) Solve(ctx context.Context, job *run.Job) error { return f(ctx, job) }

func TestTheSentry(t *testing.T) {
	const banned = quarrel + "\nforbid \"ban\" for r in Person[\"1\"].rooms: true"
	refusal := errors.New("refused")
	refuses := backendFunc(func(context.Context, *run.Job) error { return refusal })
	endless := backendFunc(func(ctx context.Context, _ *run.Job) error { run.Pause(ctx, math.MaxInt64); return nil })
	for name, c := range map[string]struct {
		source     string
		backend    run.Backend
		exact      *Solvers
		infeasible bool
		err        error
	}{
		"ends a search":            {banned, endless, nil, true, nil},
		"outweighs a refusal":      {banned, refuses, nil, true, nil},
		"passes a refusal on":      {quarrel, refuses, nil, false, refusal},
		"asks the exact back ends": {quarrel, endless, &everywhere, true, nil},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		m := modeltest.Compile(t, c.source)
		job := &run.Job{Model: m, Board: run.NewBoard(m, run.NoBound, cancel, nil)}
		err := (&Sentry{Backend: c.backend, Model: m, Exact: c.exact}).Solve(ctx, job)
		if got := job.Board.Standing().Infeasible; got != c.infeasible || !errors.Is(err, c.err) {
			t.Errorf("it %s: got %v, %v", name, got, err)
		}
		cancel()
	}
}
