package ground

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"asgc/backends/internal/exact/mip/highs"
	"asgc/backends/internal/model/variant"
	"asgc/backends/internal/modeltest"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

func randomScope(m *ir.Model, around ir.Assignment, random *rand.Rand) *Scope {
	scope := &Scope{Open: ir.NewAssignment(m), Around: around}
	for i, assign := range m.Assigns {
		for group := range scope.Open[i] {
			for item := range int32(assign.Roles[ir.ItemSide].Owner.Len()) {
				if random.IntN(3) > 0 {
					scope.Open[i][group] = append(scope.Open[i][group], item)
				}
			}
		}
	}
	return scope
}

func (s *Scope) has(a ir.Assignment) bool {
	return !slices.ContainsFunc(variant.Changes(s.Around, a), func(c variant.Change) bool {
		return !slices.Contains(s.Open[c.Assign][c.Group], int32(c.Item))
	})
}

func TestAScopeHasJustItsValidAssignments(t *testing.T) {
	solver := findHiGHS(t)
	for seed := range uint64(150) {
		m, source := modeltest.Random(t, seed, modeltest.Tiny)
		all, random := everyAssignment(m), rand.New(rand.NewPCG(seed, 1))
		if len(all) == 0 {
			continue
		}
		scope := randomScope(m, all[random.IntN(len(all))], random)
		form := build(t, m, Options{Scope: scope})
		var costs []int64 // of the first level
		for _, a := range all {
			report := eval.Score(m, a)
			values, ok := form.Values(a)
			if want := report.Valid() && scope.has(a); ok != want || ok && len(variant.Changes(a, form.Assignment(values))) > 0 {
				t.Fatalf("got %v for %v in the scope %v, want %v, in\n%s", ok, a, scope, want, source)
			}
			for level, objective := range form.Problem.Objectives {
				if ok && objective.Value(values) != report.Costs[level] {
					t.Fatalf("got a cost of %d for %v, want %v, in\n%s", objective.Value(values), a, report.Costs, source)
				}
			}
			if ok {
				costs = append(costs, append(report.Costs, 0)[0])
			}
		}
		request := highs.Request{Problem: form.Problem}
		if len(m.Levels) > 0 {
			request.Objective = form.Problem.Objectives[0]
		}
		if len(m.Levels) > 0 && m.Levels[0].Den > 1000 { // too fine for one run of HiGHS
			continue
		}
		got, err := solver.Solve(t.Context(), request)
		if err != nil || (got.Status == highs.Infeasible) != (costs == nil) || costs != nil && got.Bound != slices.Min(costs) {
			t.Fatalf("got %+v, %v, want the least of %v, in the scope %v of\n%s", got, err, costs, scope, source)
		}
	}
}

func TestAScopeOfAHugeModelIsSmall(t *testing.T) {
	const size = 50_000 // all of its pairs would not fit in an atom
	m := modeltest.Compile(t, fmt.Sprintf(`
		entity Item for n in 1..%[1]d
		entity Group for n in 1..%[1]d
		assign Item to Group { Item.groups: 1, Group.items: 1 }
		minimize "cost" for g in Group, i in g.items: g.n * i.n`, size))
	scope := &Scope{Open: ir.NewAssignment(m), Around: ir.NewAssignment(m)}
	for group := range int32(size) {
		scope.Around[0][group] = []int32{group}
	}
	scope.Open[0][0], scope.Open[0][1] = []int32{0, 1}, []int32{0, 1}
	if got := len(build(t, m, Options{Scope: scope}).Problem.Variables); got != 4 {
		t.Errorf("got %d variables, want the 4 open pairs", got)
	}
}

func BenchmarkScope(b *testing.B) {
	const size = 20_000
	m := modeltest.Compile(b, fmt.Sprintf(`
		entity Item for n in 1..%[1]d
		entity Group for n in 1..%[1]d
		assign Item to Group { Item.groups: at most 4, Group.items: 3 }
		forbid "own" for g in Group, i in g.items: i.n %% 100 == (g.n + 50) %% 100
		require "lead" for g in Group: any(i.n %% 3 == 0 for i in g.items)
		require "mixed" for g in Group: distinct(i.n %% 7 for i in g.items) == count(g.items)
		minimize "cost" for g in Group, i in g.items: g.n * i.n %% 11`, size))
	scope := &Scope{Open: ir.NewAssignment(m), Around: ir.NewAssignment(m)}
	for group := range int32(size) {
		first := min(group, size-3)
		if scope.Around[0][group] = []int32{first, first + 1, first + 2}; group < 200 {
			scope.Open[0][group] = []int32{first, first + 1, first + 2, first + 3, first + 4, first + 5}
		}
	}
	for b.Loop() {
		if _, err := Build(b.Context(), m, Options{Scope: scope}); err != nil {
			b.Fatal(err)
		}
	}
}
