package sat

import (
	"context"
	"errors"
	"fmt"
	"time"

	"asgc/backends/internal/exact/ground"
	"asgc/backends/internal/exact/sat/cnf"
	"asgc/backends/internal/exact/sat/dimacs"
	"asgc/backends/internal/run"
	"asgc/compile/eval"
)

// maxTerms is the largest linear form that is encoded. A term takes several clauses.
const maxTerms = 5_000_000

// A prober runs the solver on one encoding of a model.
type prober struct {
	job      *run.Job
	solver   dimacs.Solver
	seed     uint64
	form     *ground.Form
	encoding *cnf.Encoding
	formula  *cnf.Formula
	costs    []cnf.Sum // for each level
	held     int       // the levels below this index are held at their optima

	// hint gives the variables that all probes share their values in the last
	// model, brought up to date with the answer hinted.
	hint   cnf.Model
	hinted *run.Answer
}

func newProber(ctx context.Context, job *run.Job, solver dimacs.Solver, keepSymmetry bool) (*prober, error) {
	form, err := ground.Build(ctx, job.Model, ground.Options{Backend: name, Limit: maxTerms, KeepSymmetry: keepSymmetry})
	if err != nil {
		return nil, err
	}
	encoding, err := cnf.Encode(ctx, form.Problem)
	if tooLarge, ok := errors.AsType[*cnf.SizeError](err); ok {
		return nil, refusal(fmt.Sprintf("%q", tooLarge.Origin))
	} else if err != nil {
		return nil, err
	}
	p := &prober{job: job, solver: solver, seed: job.Seed, form: form, encoding: encoding, formula: &encoding.Formula}
	for _, objective := range form.Problem.Objectives {
		p.costs = append(p.costs, encoding.Sum(objective))
	}
	p.hint = make(cnf.Model, p.formula.Size().Vars+1)
	return p, nil
}

func refusal(part string) error {
	return &run.TooLargeError{Backend: name, Part: part, Detail: new(cnf.SizeError).Error()}
}

// limit adds a limit on a level's cost.
func (p *prober) limit(level int, most int64) error {
	if p.formula.AtMost(p.costs[level], most) {
		return nil
	}
	return refusal(fmt.Sprintf("the sum of the goals of priority %d", p.job.Model.Levels[level].Priority))
}

// holdAbove holds the levels before this one at the best answer's costs, which are proved.
func (p *prober) holdAbove(level int) error {
	for ; p.held < level; p.held++ {
		if err := p.limit(p.held, p.job.Board.Standing().Best.Costs[p.held]); err != nil {
			return err
		}
	}
	return nil
}

// An outcome is how a probe ended.
type outcome uint8

const (
	found     outcome = iota // there is such an assignment, and it has been offered
	refuted                  // there is none
	overtaken                // another back end has answered the question
	timedOut
)

const (
	unlimited     = time.Duration(-1)
	pollInterval  = 20 * time.Millisecond // for the board
	timeForClause = 2 * time.Microsecond  // for the solver to read it; not counted against patience
)

var errOvertaken, errTimedOut = errors.New("overtaken"), errors.New("timed out")

// probe solves the formula as it stands. It gives up after patience, or once
// settled holds of the board.
func (p *prober) probe(ctx context.Context, patience time.Duration, settled func(run.Standing) bool) (outcome, error) {
	p.updateHint()
	limited, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	if patience != unlimited {
		patience += time.Duration(p.formula.Size().Clauses) * timeForClause
		defer time.AfterFunc(patience, func() { cancel(errTimedOut) }).Stop()
	}
	go p.watch(limited, func(s run.Standing) {
		if settled(s) {
			cancel(errOvertaken)
		}
	})
	model, err := p.solver.SolveNear(limited, p.formula, p.seed, p.hint)
	switch cause := context.Cause(limited); {
	case err == nil && model == nil:
		return refuted, nil
	case err == nil:
		copy(p.hint, model)
		return found, p.post(model)
	case errors.Is(cause, errOvertaken):
		return overtaken, nil
	case errors.Is(cause, errTimedOut):
		p.seed++ // so that the same question gets another search
		return timedOut, nil
	}
	return timedOut, err
}

// watch shows the board to look, again and again, until ctx ends.
func (p *prober) watch(ctx context.Context, look func(run.Standing)) {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			look(p.job.Board.Standing())
		}
	}
}

func (p *prober) updateHint() {
	if best := p.job.Board.Standing().Best; best != p.hinted {
		p.hinted = best
		if values, ok := p.form.Values(best.Assignment); ok {
			p.encoding.Assign(p.hint, values)
		}
	}
}

// post checks a model against the evaluator, and offers its assignment.
func (p *prober) post(model cnf.Model) error {
	assignment := p.form.Assignment(p.encoding.Values(model))
	report := eval.Score(p.job.Model, assignment)
	if !report.Valid() {
		return errors.New("internal error: the SAT encoding allows an assignment that is not valid")
	}
	for level, sum := range p.costs {
		if cost := sum.Value(model); cost < report.Costs[level] {
			return fmt.Errorf("internal error: the SAT encoding puts level %d at %d, but it costs %d", level, cost, report.Costs[level])
		}
	}
	p.job.Board.Offer(run.Answer{Assignment: assignment, Costs: report.Costs, Backend: name})
	return nil
}
