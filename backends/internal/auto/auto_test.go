package auto

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"asgc/backends/internal/modeltest"
	"asgc/backends/internal/run"
	"asgc/compile/ir"
)

type script func(ctx context.Context, job *run.Job) error

func (s script) Solve(ctx context.Context, job *run.Job) error { return s(ctx, job) }

func model(t *testing.T, items int, goal string) *ir.Model {
	return modeltest.Compile(t, fmt.Sprintf(`
entity Item for number in 1..%d
entity Group for number in 1..4
assign Item to Group { Item.groups: 1, Group.items: any }
%s`, items, goal))
}

const (
	aGoal    = `minimize "cost" for g in Group, i in g.items: g.number * i.number`
	products = `minimize "cost" for g in Group, a, b in pairs(g.items): a.number * b.number % 7`
)

// A trial runs auto on a simulated clock, with exact back ends that never finish.
type trial struct {
	model     *ir.Model
	limit     time.Duration
	stall     time.Duration // when the search ends, without a limit
	fruitless bool
	noMIP     bool
	maxMoves  int64
	mip       script
	nearby    script
	gaining   bool // the search improves its answer every second
}

// run returns a line for each exact back end that began and each warning, and when auto ended.
func (tr trial) run(t *testing.T) (events []string) {
	synctest.Test(t, func(t *testing.T) {
		began := time.Now()
		ctx, stop := context.WithCancel(t.Context())
		defer stop()
		if tr.limit > 0 {
			ctx, stop = context.WithTimeout(ctx, tr.limit)
			defer stop()
		}
		var mutex sync.Mutex
		note := func(event string) {
			mutex.Lock()
			defer mutex.Unlock()
			events = append(events, event)
		}
		exact := func(name string, then script) script {
			return func(ctx context.Context, job *run.Job) error {
				note(fmt.Sprintf("%s at %v", name, time.Since(began)))
				if name != "exhaustive" && (job.Start == nil) != tr.fruitless || job.Threads != 1 {
					t.Errorf("%s got %d threads and the start %v", name, job.Threads, job.Start)
				}
				if then != nil {
					return then(ctx, job)
				}
				<-ctx.Done()
				return ctx.Err()
			}
		}
		backend := Backend{
			Nearby: exact("nearby", tr.nearby), Search: script(tr.search), Exhaustive: exact("exhaustive", nil), MIP: exact("mip", tr.mip), SAT: exact("sat", nil),
			HasMIP: func() bool { return !tr.noMIP },
			Warn:   func(text string) { note(strings.SplitN(text, "\n", 2)[0]) },
		}
		job := &run.Job{Model: tr.model, Board: run.NewBoard(tr.model, run.NoBound, stop, nil), Threads: 8, MaxMoves: tr.maxMoves}
		if err := backend.Solve(ctx, job); err != nil {
			t.Error(err)
		}
		events = append(events, fmt.Sprintf("end at %v", time.Since(began)))
	})
	return events
}

func (tr trial) search(ctx context.Context, job *run.Job) error {
	if !tr.fruitless {
		job.Board.Offer(run.Answer{Assignment: ir.NewAssignment(job.Model), Costs: []int64{5}})
	}
	for cost := int64(4); tr.gaining && run.Pause(ctx, time.Second); cost-- {
		job.Board.Offer(run.Answer{Assignment: ir.NewAssignment(job.Model), Costs: []int64{cost}})
	}
	select {
	case <-ctx.Done():
	case <-time.After(max(tr.stall, tr.limit)):
	}
	return nil
}

func TestWhatRunsWhen(t *testing.T) {
	tiny, small, large, bare := model(t, 3, aGoal), model(t, 50, aGoal), model(t, 30_000, aGoal), model(t, 50, "")
	const quick, second = 5 * time.Millisecond, time.Second
	proving := func(_ context.Context, job *run.Job) error { job.Board.Bound(0, 5); return nil }
	dying := func(context.Context, *run.Job) error { return errors.New("it died") }
	huge := model(t, 300_000, aGoal)
	gain := func(job *run.Job) {
		best := *job.Board.Standing().Best
		best.Costs, best.Backend = []int64{best.Costs[0] - 1}, "mip"
		job.Board.Offer(best)
	}
	briefly := func(then func(*run.Job)) script {
		return func(ctx context.Context, job *run.Job) error {
			if run.Pause(ctx, second) && then != nil {
				then(job)
			}
			return nil
		}
	}
	for name, test := range map[string]struct {
		trial
		want []string
	}{
		"a tiny model is enumerated":  {trial{model: tiny, stall: quick}, []string{"exhaustive at 0s", "end at 35ms"}},
		"a quick answer stays quick":  {trial{model: small, stall: quick}, []string{"end at 5ms"}},
		"a solver outlasts a search":  {trial{model: small, stall: 3 * second}, []string{"mip at 150ms", "end at 6s"}},
		"but not for ever":            {trial{model: small, stall: 60 * second}, []string{"mip at 150ms", "end at 1m10s"}},
		"a failed search is followed": {trial{model: small, stall: quick, fruitless: true}, []string{"mip at 5ms", "sat at 6.005s", "end at 30.005s"}},
		"a proof ends the search":     {trial{model: small, limit: 9 * second, mip: proving}, []string{"mip at 150ms", "end at 150ms"}},
		"without HiGHS":               {trial{model: small, limit: 9 * second, noMIP: true}, []string{"sat at 150ms", "end at 9s"}},
		"too large for the time":      {trial{model: large, limit: second}, []string{"end at 1s"}},
		"too many products":           {trial{model: model(t, 200, products), limit: 60 * second}, []string{"nearby at 2.15s", "end at 1m0s"}},
		"neighbourhoods rest ever longer": {
			trial{model: huge, limit: 30 * second, nearby: briefly(nil)},
			[]string{"nearby at 2.15s", "nearby at 5.15s", "nearby at 10.15s", "nearby at 19.15s", "nearby at 28.15s", "end at 30s"},
		},
		"but not while they gain": {
			trial{model: huge, limit: 3150 * time.Millisecond, nearby: briefly(gain)},
			[]string{"nearby at 750ms", "nearby at 1.75s", "nearby at 2.75s", "end at 3.15s"},
		},
		"and only briefly if the search overtakes them": {
			trial{model: huge, limit: 3150 * time.Millisecond, nearby: briefly(func(job *run.Job) {
				gain(job)
				best := *job.Board.Standing().Best
				best.Costs, best.Backend = []int64{best.Costs[0] - 1}, "tabu"
				job.Board.Offer(best)
				job.Board.Bound(0, -1000) // beside this gap, such gains are slight
			})},
			[]string{"nearby at 750ms", "nearby at 2.25s", "end at 3.15s"},
		},
		"nor do they begin while the search is in full flight": {trial{model: huge, limit: 9 * second, gaining: true}, []string{"end at 9s"}},
		"they need an answer":                    {trial{model: huge, limit: 9 * second, fruitless: true}, []string{"end at 9s"}},
		"and HiGHS":                              {trial{model: huge, limit: 9 * second, noMIP: true}, []string{"end at 9s"}},
		"without a limit they follow the search": {trial{model: huge, stall: 3 * second, nearby: briefly(nil)}, []string{"nearby at 3s", "end at 4s"}},
		"and end":                                {trial{model: huge, stall: 3 * second}, []string{"nearby at 3s", "end at 33s"}},
		"a move budget":                          {trial{model: tiny, stall: second, maxMoves: 1}, []string{"end at 1s"}},
		"clauses are tried if nothing is valid, even on products": {
			trial{model: model(t, 200, products), limit: 20150 * time.Millisecond, fruitless: true},
			[]string{"sat at 4.15s", "end at 20.15s"},
		},
		"no goals": {
			trial{model: bare, limit: 4150 * time.Millisecond, fruitless: true},
			[]string{"sat at 150ms", "mip at 2.15s", "end at 4.15s"},
		},
		"a failure is a warning": {
			trial{model: small, limit: 9 * second, mip: dying},
			[]string{"mip at 150ms", "the mip back end failed beside the search: it died", "sat at 150ms", "nearby at 1.92s", "end at 9s"},
		},
		"and so is a panic": {
			trial{model: small, limit: 9 * second, mip: func(context.Context, *run.Job) error { panic("oops") }},
			[]string{"mip at 150ms", "the mip back end failed beside the search: oops", "sat at 150ms", "nearby at 1.92s", "end at 9s"},
		},
	} {
		if got := test.run(t); !slices.Equal(got, test.want) {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}

func TestARescueEndsOnceTheSearchHasAnAnswer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m, began := model(t, 50, aGoal), time.Now()
		job := &run.Job{Model: m, Board: run.NewBoard(m, run.NoBound, func() {}, nil)}
		time.AfterFunc(3*time.Second, func() { job.Board.Offer(run.Answer{Assignment: ir.NewAssignment(m), Costs: []int64{5}}) })
		endless := func(ctx context.Context, _ *run.Job) error { <-ctx.Done(); return nil }
		Backend{SAT: script(endless)}.rescue(t.Context(), job, time.Second)
		if took := time.Since(began); took < 3*time.Second || took > 3*time.Second+pacePoll {
			t.Errorf("got a rescue of %v, want it to end with the answer at 3s", took)
		}
	})
}

func TestASolverIsGivenUpOnlyIfItHoldsTheSearchBack(t *testing.T) {
	const limit = 20150 * time.Millisecond
	for name, test := range map[string]struct {
		gaining bool
		closing int64 // by how much the bound rises each second
		want    time.Duration
	}{
		"the search gains and the gap stays": {true, 0, 10 * time.Second},
		"the gap closes slowly":              {true, 10, 10 * time.Second},
		"the gap closes fast":                {true, 80, 20 * time.Second},
		"the search has stalled":             {false, 0, 20 * time.Second},
	} {
		var ran time.Duration
		mip := func(ctx context.Context, job *run.Job) error {
			began := time.Now()
			for bound := int64(-1000); run.Pause(ctx, 900*time.Millisecond); bound += test.closing {
				job.Board.Bound(0, min(bound, -20))
			}
			ran = time.Since(began)
			return nil
		}
		events := trial{model: model(t, 50, aGoal), limit: limit, gaining: test.gaining, mip: mip}.run(t)
		if ran != test.want || slices.ContainsFunc(events, func(event string) bool { return strings.HasPrefix(event, "sat") }) {
			t.Errorf("%s: mip ran for %v among %q, want %v and no sat", name, ran, events, test.want)
		}
	}
}
