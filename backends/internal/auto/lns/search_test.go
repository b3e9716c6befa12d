package lns

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"testing"
	"time"

	"asgc/backends/internal/exact/ground"
	"asgc/backends/internal/exact/mip"
	"asgc/backends/internal/exact/mip/highs"
	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

func needHiGHS(t *testing.T) {
	t.Helper()
	if _, err := highs.Find(""); err == nil {
		t.Cleanup(highs.KeepWarm())
	} else if os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else {
		t.Skip(err)
	}
}

// improved runs a search from a valid start.
func improved(ctx context.Context, t *testing.T, m *ir.Model, start ir.Assignment, target int64) *run.Answer {
	t.Helper()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	job := &run.Job{Model: m, Seed: 1, Board: run.NewBoard(m, target, stop, nil)}
	job.Submit(start, "start")
	search := &Search{Improve: mip.Backend{}.Improver()}
	_, timed := ctx.Deadline()
	for again := true; again; again = timed && ctx.Err() == nil {
		if err := search.Solve(ctx, job); err != nil && ctx.Err() == nil {
			t.Fatal(err)
		}
	}
	return confirmed(t, m, job.Board)
}

// confirmed returns the best answer, and checks that the board claims only what the evaluator confirms.
func confirmed(t *testing.T, m *ir.Model, board *run.Board) *run.Answer {
	t.Helper()
	s := board.Standing()
	if report := eval.Score(m, s.Best.Assignment); !report.Valid() || !slices.Equal(report.Costs, s.Best.Costs) {
		t.Fatalf("got the costs %v for an assignment that scores %+v", s.Best.Costs, report)
	}
	if s.Infeasible || slices.ContainsFunc(s.Bounds, func(bound int64) bool { return bound != run.NoBound }) {
		t.Fatalf("got %+v, but a neighbourhood proves nothing", s)
	}
	return s.Best
}

// diagonal returns the assignment of each item to the group of its number.
func diagonal(m *ir.Model) ir.Assignment {
	a := ir.NewAssignment(m)
	for item := range int32(m.Assigns[0].Roles[ir.ItemSide].Owner.Len()) {
		group := &a[0][int(item)%len(a[0])]
		*group = append(*group, item)
	}
	return a
}

// scrambled is a matching whose one assignment of cost 0 has hardly a pair of the diagonal.
func scrambled(t *testing.T, size int) *ir.Model {
	return modeltest.Compile(t, fmt.Sprintf(`
		entity Item for n in 1..%[1]d
		entity Group for n in 1..%[1]d
		assign Item to Group { Item.groups: 1, Group.items: 1 }
		minimize "cost" for g in Group, i in g.items: (7 * i.n + 3 - g.n) %% %[1]d`, size))
}

func TestCandidatesLeadToTheOptimum(t *testing.T) {
	needHiGHS(t)
	timed, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	for size, ctx := range map[int]context.Context{500: t.Context(), 30: timed} {
		m := scrambled(t, size)
		if got := improved(ctx, t, m, diagonal(m), 0); got.Costs[0] != 0 || got.Method != method {
			t.Errorf("got %v by %q for %d items, want 0", got.Costs, got.Method, size)
		}
	}
}

func TestWithoutADeadlineOneSeedGivesOneAnswer(t *testing.T) {
	needHiGHS(t)
	m := modeltest.Compile(t, `
		entity Item for n in 1..200
		entity Group for n in 1..40
		assign Item to Group { Item.groups: 1, Group.items: 4..6 }
		minimize "far" priority 1 for g in Group, i in g.items: (i.n * i.n + g.n) % 8
		minimize "late" for g in Group, i in g.items: (i.n * g.n) % 3`)
	start := eval.Score(m, diagonal(m)).Costs
	first, second := improved(t.Context(), t, m, diagonal(m), run.NoBound), improved(t.Context(), t, m, diagonal(m), run.NoBound)
	if !reflect.DeepEqual(first, second) || first.Costs[0] >= start[0] || first.Costs[1] >= start[1] {
		t.Errorf("got %v and then %v, want one answer that beats %v at both levels", first, second, start)
	}
}

func TestEveryKindGivesOnlyValidAnswers(t *testing.T) {
	needHiGHS(t)
	gains := map[shape]int{}
	for seed := range uint64(100) {
		m, source := modeltest.Random(t, seed, modeltest.Tiny)
		job := &run.Job{Model: m, Seed: seed}
		var start ir.Assignment
		for a := range modeltest.Assignments(m) {
			if eval.Score(m, a).Valid() {
				start = a.Clone()
				break
			}
		}
		search := &Search{Improve: mip.Backend{}.Improver()}
		for i := 0; i < max(len(search.kinds), 1) && start != nil; i++ {
			job.Board = run.NewBoard(m, run.NoBound, func() {}, nil)
			job.Submit(start, "start")
			if err := search.prepare(t.Context(), job); err != nil {
				t.Fatal(err)
			}
			result, err := search.turn(t.Context(), job, search.kinds[i], highs.Limit{Time: time.Minute})
			if err != nil || !result.solved {
				t.Fatalf("got %+v, %v for\n%s", result, err, source)
			}
			if confirmed(t, m, job.Board); result.gained {
				gains[search.kinds[i].shape]++
			}
		}
	}
	if gains[cheapest] == 0 || gains[exchange] < 10 {
		t.Errorf("too few starts were improved: %v", gains)
	}
}

func TestCandidatesAreTheCheapestAdmissibleMembers(t *testing.T) {
	m := modeltest.Compile(t, `
		entity Item for n in 1..3
		entity Group for n in 1..100
		assign Item to Group { Item.groups: 1, Group.items: any }
		forbid "ban" for g in Group, i in g.items: g.n == 51
		minimize "first" priority 1 for g in Group, i in g.items: abs(g.n - 25 * i.n)
		maximize "second" for g in Group, i in g.items: g.n`)
	lifted, err := lift.Build(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	var got []int32
	for _, c := range findCandidates(t.Context(), lifted, 0, rand.New(rand.NewPCG(1, 1)))[ir.ItemSide][1] {
		got = append(got, c.member+1)
	}
	if want := []int32{50, 49, 52, 48, 53}; len(got) != mostCandidates || !slices.Equal(got[:len(want)], want) {
		t.Errorf("got the groups %v, want %d that begin with %v", got, mostCandidates, want)
	}
}

func TestOtherAnswersAreOpenedWhileThereIsRoom(t *testing.T) {
	scope := &ground.Scope{Open: ir.Assignment{{{1}, nil, nil}}, Around: ir.Assignment{{{0}, {1}, {2}}}}
	far, near := &run.Answer{Assignment: ir.Assignment{{{2}, {0}, {1}}}}, &run.Answer{Assignment: ir.Assignment{{{1}, {0}, {2}}}}
	openDifferences(scope, []*run.Answer{far, near}, 3)
	if want := (ir.Assignment{{{0, 1}, {0, 1}, nil}}); !reflect.DeepEqual(scope.Open, want) {
		t.Errorf("got %v, want %v", scope.Open, want)
	}
}
