package sat

import (
	"context"
	"errors"
	"fmt"
	"time"

	"asgc/backends/internal/cnf"
	"asgc/backends/internal/dimacs"
	"asgc/backends/internal/ground"
	"asgc/backends/internal/run"
	"asgc/compile/eval"
)

// A prober runs the solver on a model's formula.
type prober struct {
	job      *run.Job
	form     *ground.Form
	encoding *cnf.Encoding
	solver   dimacs.Solver
	seed     uint64
}

// An outcome is how a probe ended.
type outcome uint8

const (
	found     outcome = iota // there is such an assignment, and it is on the board
	refuted                  // there is none
	overtaken                // another back end has answered the question
	timedOut
)

const (
	unlimited    = time.Duration(0)
	pollInterval = 20 * time.Millisecond // for the board
)

var errOvertaken, errTimedOut = errors.New("overtaken"), errors.New("timed out")

// probe solves the formula as it stands. It gives up after patience, or once
// settled holds of the board.
func (p *prober) probe(ctx context.Context, patience time.Duration, settled func(run.Standing) bool) (outcome, error) {
	limited, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go p.watch(limited, cancel, patience, settled)
	model, err := p.solver.Solve(limited, &p.encoding.Formula, p.seed)
	switch cause := context.Cause(limited); {
	case err == nil && model == nil:
		return refuted, nil
	case err == nil:
		return found, p.post(model)
	case errors.Is(cause, errOvertaken):
		return overtaken, nil
	case errors.Is(cause, errTimedOut):
		p.seed++ // so that the same question gets another search
		return timedOut, nil
	}
	return timedOut, err
}

func (p *prober) watch(ctx context.Context, cancel context.CancelCauseFunc, patience time.Duration, settled func(run.Standing) bool) {
	began, ticker := time.Now(), time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		if settled(p.job.Board.Standing()) {
			cancel(errOvertaken)
		} else if patience != unlimited && time.Since(began) > patience {
			cancel(errTimedOut)
		}
	}
}

// post checks a model against the evaluator, and offers its assignment.
func (p *prober) post(model cnf.Model) error {
	values := p.encoding.Values(model)
	assignment := p.form.Assignment(values)
	report := eval.Score(p.job.Model, assignment)
	if !report.Valid() {
		return errors.New("internal error: the SAT encoding allows an assignment that is not valid")
	}
	for level, objective := range p.form.Problem.Objectives {
		if cost := objective.Value(values); cost < report.Costs[level] {
			return fmt.Errorf("internal error: the SAT encoding puts level %d at %d, but it costs %d", level, cost, report.Costs[level])
		}
	}
	p.job.Board.Offer(run.Answer{Assignment: assignment, Costs: report.Costs, Backend: name})
	return nil
}
