package highs

import (
	"bufio"
	"context"
	_ "embed" // for worker.js
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"asgc/backends/internal/exact/child"
	"asgc/backends/internal/exact/linear"
)

//go:embed worker.js
var workerScript string

// A worker is a Node process that runs worker.js. All goes through its pipes.
type worker struct {
	process *child.Process
	replies *bufio.Reader
}

func (s Solver) startWorker() (*worker, error) {
	process, err := child.Start(child.Command{Name: s.String(), Path: s.program, Args: []string{"-e", workerScript, s.module}})
	if err != nil {
		return nil, err
	}
	return &worker{process: process, replies: bufio.NewReaderSize(process.Output, 1<<16)}, nil
}

func (s Solver) solveUnderNode(ctx context.Context, t *task) (err error) {
	w := idle.take(s)
	if w == nil {
		if w, err = s.startWorker(); err != nil {
			return err
		}
	}
	unbind, reusable := w.process.Bind(ctx), false
	defer func() {
		if !unbind() || !reusable || !idle.keep(s, w) {
			w.process.Close()
		}
	}()
	// A worker that stops reading has failed, and its output tells why.
	_ = writeRequest(w.process.Input, t)
	err = w.follow(t)
	reusable = err == nil
	return err
}

// probe solves a problem of one variable, to show that the solver works.
func (s Solver) probe(ctx context.Context) error {
	result, err := s.Solve(ctx, Request{Problem: &linear.Problem{Variables: []linear.Variable{{High: 1}}}})
	if err == nil && result.Status != Optimal {
		err = errors.New("HiGHS did not solve a trivial problem")
	}
	return err
}

// A message is one line of a worker's reply.
type message struct {
	Values []float64
	Bound  *float64
	Status string
	Error  string
}

// follow passes the worker's messages to the task, up to the last.
func (w *worker) follow(t *task) error {
	for {
		line, err := w.replies.ReadBytes('\n')
		if err != nil {
			return w.process.Failure("")
		}
		var m message
		if json.Unmarshal(line, &m) != nil {
			return fmt.Errorf("cannot read the answer of HiGHS: got %.80q", line)
		}
		switch {
		case m.Error != "":
			return fmt.Errorf("HiGHS failed under Node: %s; `asgc setup highs` repairs a broken copy, and a model that needs over 2 GiB needs a native highs", m.Error)
		case m.Status == "optimal":
			return t.optimal(m.Values)
		case m.Status == "infeasible" || m.Status == "unboundedOrInfeasible": // every variable is bounded
			return t.infeasible()
		case m.Status == "timeLimit" && t.Limit.Time > 0 || m.Status == "solutionLimit" && t.Limit.Root:
			return nil
		case m.Status != "":
			return fmt.Errorf("HiGHS gave up, with the status %q", m.Status)
		case m.Bound != nil:
			t.bound(*m.Bound)
		default:
			if err := t.improve(m.Values); err != nil {
				return err
			}
		}
	}
}

// requestHeader is the JSON that opens a request. The options bear HiGHS's names.
type requestHeader struct {
	Columns int  `json:"numCols"`
	Rows    int  `json:"numRows"`
	Entries int  `json:"entries"`
	Warm    bool `json:"warm"`
	Options struct {
		Gap       float64 `json:"mip_rel_gap"`
		Tolerance float64 `json:"mip_feasibility_tolerance"`
		Seed      uint64  `json:"random_seed"`
		Presolve  string  `json:"presolve"`
		Jump      bool    `json:"mip_heuristic_run_feasibility_jump"` // it only looks for a first solution
		Seconds   float64 `json:"time_limit,omitzero"`
		Nodes     int     `json:"mip_max_nodes"`

		// These heuristics branch in problems of their own, whatever the limit on nodes.
		RINS        bool `json:"mip_heuristic_run_rins"`
		RENS        bool `json:"mip_heuristic_run_rens"`
		ReducedCost bool `json:"mip_heuristic_run_root_reduced_cost"`
	} `json:"options"`
}

// writeRequest writes what readRequest in worker.js reads. Arrays spare Node
// the parsing of LP text, which is slow and aborts on any fault.
func writeRequest(w io.Writer, t *task) error {
	p := t.Problem
	header := requestHeader{Columns: len(p.Variables), Rows: len(p.Rows), Warm: t.Start != nil}
	header.Options.Tolerance, header.Options.Seed, header.Options.Presolve = t.tolerance(), t.seed(), t.presolve()
	header.Options.Seconds, header.Options.Nodes, header.Options.Jump = t.Limit.Time.Seconds(), t.nodes(), !header.Warm
	header.Options.RINS, header.Options.RENS, header.Options.ReducedCost = !t.Limit.Root, !t.Limit.Root, !t.Limit.Root
	starts := []int32{0}
	for _, row := range p.Rows {
		header.Entries += len(row.Terms)
		starts = append(starts, int32(header.Entries))
	}
	text, err := json.Marshal(header)
	if err != nil {
		return err
	}
	costs := make([]float64, len(p.Variables))
	for _, term := range t.reduced.Terms {
		costs[term.Var] = float64(term.Coefficient)
	}
	out := bufio.NewWriterSize(w, 1<<16)
	putEach(out, []int{len(text)}, func(n int) int32 { return int32(n) })
	out.Write(text)
	putEach(out, costs, func(cost float64) float64 { return cost })
	putEach(out, p.Variables, func(v linear.Variable) float64 { return float64(v.Low) })
	putEach(out, p.Variables, func(v linear.Variable) float64 { return float64(v.High) })
	putEach(out, p.Variables, integrality)
	putEach(out, p.Rows, func(row linear.Row) float64 { return rowLimit(row.Low) })
	putEach(out, p.Rows, func(row linear.Row) float64 { return rowLimit(row.High) })
	putEach(out, starts, func(start int32) int32 { return start })
	for _, row := range p.Rows {
		putEach(out, row.Terms, func(term linear.Term) int32 { return int32(term.Var) })
	}
	for _, row := range p.Rows {
		putEach(out, row.Terms, func(term linear.Term) float64 { return float64(term.Coefficient) })
	}
	putEach(out, t.Start, func(value int64) float64 { return float64(value) })
	return out.Flush()
}

// putEach writes a number for each element. The writer's Flush reports any error.
func putEach[E any, N int32 | float64](out *bufio.Writer, elements []E, number func(E) N) {
	numbers := make([]N, len(elements))
	for i, element := range elements {
		numbers[i] = number(element)
	}
	_ = binary.Write(out, binary.NativeEndian, numbers)
}

func integrality(v linear.Variable) int32 {
	if v.Continuous {
		return 0
	}
	return 1
}

func rowLimit(limit int64) float64 {
	switch limit {
	case linear.NoLow:
		return math.Inf(-1)
	case linear.NoHigh:
		return math.Inf(1)
	}
	return float64(limit)
}
