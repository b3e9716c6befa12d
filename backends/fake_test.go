package backends

import (
	"context"
	"testing"

	"asgc/backends/internal/run"
	"asgc/compile"
	"asgc/compile/ir"
	"asgc/lang"
)

// pickOne puts one of three things in a box. The first is forbidden, and the
// others cost 2 and 3.
const pickOne = `
entity Thing for price in 1..3
entity Box for number in 1..1
assign Thing to Box { Thing.boxes: any, Box.things: 1 }
forbid "too cheap" for b in Box, t in b.things: t.price == 1
minimize "price" for b in Box, t in b.things: t.price
`

func compiled(t *testing.T, source string) *compile.Model {
	t.Helper()
	file, err := lang.Parse("test.asg", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	model, err := compile.Compile(t.Context(), file, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// A script is a back end that does what a test needs, faults included.
type script func(ctx context.Context, job *run.Job) error

func (s script) Solve(ctx context.Context, job *run.Job) error { return s(ctx, job) }

func (s script) named(name string) entry {
	return entry{name: name, build: func(Options, func(string)) run.Backend { return s }}
}

// posting returns a script that posts on the board and ends.
func posting(post func(*run.Board)) script {
	return func(_ context.Context, job *run.Job) error {
		post(job.Board)
		return nil
	}
}

// picking returns the assignment of pickOne that takes the things of these prices.
func picking(prices ...int32) ir.Assignment {
	var things []int32
	for _, price := range prices {
		things = append(things, price-1)
	}
	return ir.Assignment{{things}}
}

// answer claims that the thing of this price is valid and costs its price.
func answer(price int32) run.Answer {
	return run.Answer{Assignment: picking(price), Costs: []int64{int64(price)}, Backend: "fake"}
}
