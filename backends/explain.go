package backends

import (
	"context"
	"errors"
	"time"

	"asgc/backends/internal/explain/conflict"
	"asgc/compile"
	"asgc/compile/eval"
)

// explainingTime is how long Explain works on an infeasible model, or on a
// question, without a time limit.
const explainingTime = 20 * time.Second

// ExplainOptions say what to explain.
type ExplainOptions struct {
	Options
	// Solution is the assignment to explain. If it is nil, the model is solved first.
	Solution compile.Assignments

	// Why is an item's id. With Not, a group's id, it asks what it would take to
	// put the item there. Alone, it asks what it would take to move the item out
	// of the groups that it is in, or into one if it is in none.
	Why, Not string
	// Assign names the assign that Why is about, such as "Match.panel". It is
	// needed only if the ids fit more than one.
	Assign string
}

// An Explanation says why a result is what it is.
type Explanation struct {
	// Result is that of Solve, or of Check if a solution was given.
	Result *Result
	// Relaxation comes with a Conflict, unless none was found in time.
	Relaxation *Relaxation

	// The rest is about the result's assignment, if it has one.

	Goals    []GoalDetail // in the order written
	Meetings []Meetings
	// Question is Why and Not in words, such as "judge Ann in match M7", and
	// Alternative the best assignment in which that is so. Ties go to the one
	// with the fewest Changes that was found. If there can be none, it has a Conflict.
	Question    string
	Alternative *Result
}

// A Relaxation is an assignment for an infeasible model that breaks little.
type Relaxation struct {
	Result *Result // as from Check: the assignment, its goals, and what it breaks
	// Exceptions counts each broken case of a rule, and each place by which a size is missed.
	Exceptions int
	Smallest   bool // proved: no assignment needs fewer
}

// Explain says why a model has no valid assignment, or what an assignment's
// goals are made of and what an alternative would cost. Given a Solution and no
// Why it runs no back end. It treats time and errors as Solve does.
func Explain(ctx context.Context, model *compile.Model, options ExplainOptions) (*Explanation, error) {
	entry, err := lookUp(options.Backend)
	if err != nil {
		return nil, err
	}
	p, err := newProblem(model, options.Options)
	if err != nil {
		return nil, err
	}
	q, err := newQuestion(model.Checked(), options)
	if err != nil {
		return nil, err
	}
	ctx, cancel := withLimit(ctx, options.TimeLimit)
	defer cancel()
	x := &Explanation{}
	var failure error
	if options.Solution != nil {
		x.Result, failure = Check(model, options.Solution)
	} else {
		failure = x.solve(ctx, entry, p, q != nil)
	}
	if x.Result == nil {
		return nil, failure
	} else if x.Result.Assignments == nil {
		return x, failure
	}
	a, err := model.Resolve(x.Result.Assignments)
	if err != nil {
		return nil, err
	}
	x.Goals, x.Meetings = goalDetails(model.Checked(), a, x.Result.Goals), meetings(model.Checked(), a)
	if q == nil || failure != nil {
		return x, failure
	}
	if x.Question, x.Alternative, failure = q.answer(ctx, entry, *p, a); x.Alternative == nil {
		return nil, failure
	}
	return x, failure
}

// solve finds the result, and explains it if it is Infeasible. If a question is
// to follow, it leaves that half of the time.
func (x *Explanation) solve(ctx context.Context, e entry, p *problem, question bool) error {
	var share time.Duration
	if question {
		share = timeLeft(ctx, 0) / 2
	}
	first, stop := withLimit(ctx, share)
	defer stop()
	result, proof, failure := e.solveProblem(first, p)
	if x.Result = result; result == nil || result.Status != Infeasible {
		return failure
	}
	ctx, cancel := within(ctx, timeLeft(ctx, explainingTime))
	defer cancel()
	return errors.Join(failure, x.relax(ctx, p, p.blame(ctx, result, proof, timeLeft(ctx, 0)*2/3)))
}

// timeLeft returns the time until the deadline, or otherwise if there is none.
func timeLeft(ctx context.Context, otherwise time.Duration) time.Duration {
	if deadline, limited := ctx.Deadline(); limited {
		return time.Until(deadline)
	}
	return otherwise
}

func (x *Explanation) relax(ctx context.Context, p *problem, found []*conflict.Conflict) error {
	relaxed, err := solvers(p.options).Relax(ctx, p.pinned, found)
	if err != nil {
		return internalError("%w", err)
	} else if relaxed == nil {
		return nil
	}
	result := &Result{Status: Infeasible, Backend: "check"}
	report := eval.Score(p.pinned, relaxed.Assignment)
	result.setScore(p.model, relaxed.Assignment, report)
	result.Broken = breaches(p.pinned, relaxed.Assignment, report)
	x.Relaxation = &Relaxation{Result: result, Exceptions: int(relaxed.Damage), Smallest: relaxed.Smallest}
	return nil
}
